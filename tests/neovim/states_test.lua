local domains = require("domains")

local PANE = "results/state"
local STACKS = domains.BLOCKS .. "%! view stacks on(Top, Below)"

--- The labels are also the numbers of rows and columns, and the two pieces that are called 1 are different ones.
local BOARD = [[
cell(R, C) :- between(1, 2, R), between(1, 3, C).
fluent(at(L, R, C)) :- cell(R, C), member(L, [1, 2]).
action(push).
executable(push, []).
causes(push, at(2, 2, 2), []).
causes(push, neg(at(2, 2, 1)), []).
starts(at(1, 1, 1)). starts(at(1, 1, 3)). starts(at(2, 2, 1)).
initially(F) :- starts(F).
initially(neg(F)) :- fluent(F), \+ starts(F).
goal(at(2, 2, 2)).
%! view grid at(Label, Row, Column)
]]

---@param editor Editor
---@param text string
local function show_plan(editor, text)
  editor:open("domain.act", text)
  editor:type(":Actlang plan<CR>")
  editor:expect("#require('actlang.results').of(vim.fn.bufnr())", 1)
  editor:type(":Actlang show<CR>")
end

---@param editor Editor
---@param fluent string
local function explains(editor, fluent)
  editor:expect(("vim.fn.getloclist(0, { title = true }).title:find(%q, 1, true) ~= nil"):format(fluent), true)
end

---@param test fun(name: string, body: fun(editor: Editor))
return function(test)
  test("states: a step names what it changed, and the state at the cursor is folded", function(editor)
    show_plan(editor, domains.BLOCKS)
    editor:has_text("1. move(a,table)  +on(a,table)\n2. move(b,a)      +on(b,a)")
    editor:split_has(PANE, "Goals that remain: 2 of 2")
    editor:split_has(PANE, "on(a, _) = b")
    editor:type("j")
    editor:sees("After step 1 of 2: move(a,table)")
    editor:split_has(PANE, "Goals that remain: 1 of 2\n  on(b,a)")
    editor:type("<C-w>l]]")
    editor:split_has(PANE, "The goal holds")
    editor:highlights("ActlangAdded", { "on(b, _) = a" })
    editor:type("/on(b, _)/e<CR><CR>")
    explains(editor, "on(b,a)")
  end)

  test("states: a goal that remains leads to its line, and the pane closes with the list", function(editor)
    show_plan(editor, domains.BLOCKS)
    editor:split_has(PANE, "Goals that remain")
    editor:type("<C-w>l/on(b,a)<CR><CR>")
    editor:expect("{ vim.fn.expand('%'), vim.fn.line('.') }", { "domain.act", 13 })
    editor:type(":Actlang show<CR>q:Actlang show<CR>")
    editor:split_has(PANE, "State")
    editor:type("<C-w>lq")
    editor:expect("vim.fn.winnr('$')", 1)
  end)

  test("states: only what was chosen is marked so", function(editor)
    show_plan(editor, domains.LAMP .. "fluent(fused).\ngoal(fused).")
    editor:has_text("Chosen initially: +fused\n1. press")
    editor:type("<C-w>l")
    editor:highlights("ActlangChosen", { "+fused (chosen)" })
    editor:has_text("False\n  -lit")
  end)

  test("states: hidden fluents are left out", function(editor)
    editor:open(
      "lamp.cp",
      [[
:- constants press :: exogenousAction; lit, warm :: inertialFluent.
press causes lit & warm.
:- hide warm.
:- query maxstep :: 1; 0: -lit & -warm; 1: lit.]]
    )
    editor:type(":Actlang plan<CR>")
    editor:sees("1. press")
    editor:type(":Actlang show<CR>j")
    editor:split_has(PANE, "State\n  +lit")
    editor:sees_no("+warm")
  end)

  test("states: a plan is played and paused", function(editor)
    editor:start({ options = { server = editor.server, play_interval = 1 } })
    show_plan(editor, domains.counter(9))
    editor:type("P")
    editor:sees("After step 9 of 9")
    editor:lua("require('actlang').setup({ play_interval = 3600000 })")
    editor:type("P")
    editor:sees("▶ Initially")
    editor:type("P")
    editor:sees_no("▶")
    editor:type("4]][[")
    editor:sees("After step 3 of 9")
  end)

  test("states: a view is drawn as text, and a piece tells why it is there", function(editor)
    show_plan(editor, STACKS)
    editor:split_has(PANE, "[a]")
    editor:type("G<C-w>l")
    editor:highlights("ActlangMoved", { "b" })
    editor:type("gg0fb<CR>")
    explains(editor, "on(b,a)")
  end)

  test("states: on a board, headings are no pieces, and pieces of one name are told apart", function(editor)
    show_plan(editor, BOARD)
    editor:split_has(PANE, "1 │ 1 · 1\n  2 │ 2 · ·")
    editor:type("<C-w>l")
    editor:highlights("ActlangPiece", { "1", "1", "2" })
    editor:type("3G$<CR>")
    explains(editor, "at(1,1,3)")
  end)

  test("states: the stepper draws the view", function(editor)
    editor:open("board.act", BOARD)
    editor:type(":Actlang step<CR>")
    editor:split_has("stepper/state", "2 │ 2 · ·")
    editor:type("<CR>")
    editor:split_has("stepper/state", "2 │ · 2 ·")
  end)

  test("states: a code action offers a view", function(editor)
    editor:open("blocks.act", domains.BLOCKS)
    editor:type("3G0fo")
    editor:take_action("Draw `on")
    editor:has_text("%! view stacks on(Top, Below)")
  end)

  test("states: thousands of fluents and steps are all there", function(editor)
    show_plan(editor, domains.LAMP .. "fluent(f(N)) :- between(1, 5000, N).\ninitially(f(N)) :- between(1, 5000, N).")
    editor:split_has(PANE, "+f(5000)")
    editor:type("q:bwipeout<CR>")
    show_plan(editor, domains.counter(5000))
    editor:type("G[[")
    editor:split_has(PANE, "count = 4999")
    editor:type("s")
    editor:has_text("4999. tick  count = 4999\n\nExecutable")
  end)

  test("states: models are a table", function(editor)
    editor:open("hamilton.act", table.concat(vim.fn.readfile(editor.root .. "/examples/functional/hamilton.act"), "\n"))
    editor:type(":Actlang plan<CR>")
    editor:expect("#require('actlang.results').of(vim.fn.bufnr())", 1)
    editor:type(":Actlang show<CR>")
    editor:expect("vim.split(vim.fn.getline(2), ' +')", { "Model", "1", "2", "3", "4", "5", "6" })
    editor:expect("#vim.split(vim.fn.getline(3), '  +')", 7)
  end)

  test("states: a plan of no steps on chosen values is a warning", function(editor)
    show_plan(editor, (domains.LAMP:gsub("initially%b().", "")))
    editor:has_text("Chosen initially: +lit")
    editor:highlights("ActlangFailure", { editor:lua("return vim.fn.getline(1)") })
  end)

  test("saving: a plan becomes a plan file, and nothing is overwritten without a bang", function(editor)
    editor:open("door.act", domains.DOOR)
    editor:type(":Actlang save best.plan<CR>")
    editor:is_told("There is no plan to save")
    editor:type(":Actlang plan<CR>")
    editor:sees("Shortest plan")
    editor:write("my plans/best.plan", "precious")
    editor:type(":Actlang save my\\ plans/best.plan<CR>")
    editor:is_told("my plans/best.plan exists")
    editor:type(":Actlang! save door.act<CR>")
    editor:is_told("ends in .plan or .svg")
    editor:type(":Actlang save nowhere/best.plan<CR>")
    editor:is_told("Cannot write nowhere/best.plan")
    assert(editor:read("my plans/best.plan") == "precious")
    editor:type(":Actlang! save my\\ plans/best.plan<CR>")
    editor:expect("vim.fn.readfile('my plans/best.plan')", { "%! with ../door.act", "take_key", "unlock" })
  end)

  test("saving: a picture is of what the window shows, or of what is named", function(editor)
    local function saved(arguments, name)
      editor:type((":Actlang save %s<CR>"):format(arguments))
      editor:expect(("vim.fn.getfsize(%q) > 0"):format(name), true)
      assert(editor:read(name):find("<svg"))
      return editor:read(name)
    end
    show_plan(editor, domains.counter(3))
    assert(saved("%:r.svg", "domain.svg"):find("After 3. tick"))
    editor:type("jj<C-w>l")
    editor:has_text("count = 2")
    local state = saved("state.svg", "state.svg")
    assert(state:find("count = 2") and not state:find("tick"))
    assert(saved("diagram all.svg", "all.svg"):find('class="state initial'))
  end)
end
