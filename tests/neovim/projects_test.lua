local domains = require("domains")

local DIAGNOSTICS = "vim.tbl_map(function(found) return found.code .. ':' .. found.lnum + 1 end, vim.diagnostic.get(0))"

---@param editor Editor
local function write_corridor(editor)
  editor:write("corridor.act", domains.CORRIDOR)
  editor:write("far.act", domains.walk_to(3))
  editor:write("near.act", domains.walk_to(2))
end

---@param test fun(name: string, body: fun(editor: Editor))
return function(test)
  test("projects: a problem names its domain and sets a constant", function(editor)
    editor:write(
      "count.cp",
      [[
:- sorts number.
:- objects 0..top :: number.
:- variables N :: number.
:- constants count :: inertialFluent(number); tick :: exogenousAction.
tick causes count = N + 1 if count = N where N < top.]]
    )
    editor:open(
      "three.cp",
      "%! with count.cp\n%! set top = 3\n:- query maxstep :: 0..9; 0: count = 0; maxstep: count = top."
    )
    editor:type(":Actlang plan<CR>")
    editor:sees("3 steps")
    editor:type(":2s/3/4/<CR>:Actlang plan<CR>")
    editor:sees("4 steps")
  end)

  test("projects: a forgotten domain is one diagnostic, with a fix", function(editor)
    editor:write("corridor.act", domains.CORRIDOR)
    editor:open("far.act", (domains.walk_to(3):gsub("^.-\n", "")))
    editor:expect("vim.tbl_map(function(found) return found.code end, vim.diagnostic.get(0))", { "missing-domain" })
    editor:will_choose("with corridor.act")
    editor:lua("vim.diagnostic.jump({ diagnostic = vim.diagnostic.get(0)[1] })")
    editor:type("gra")
    editor:has_text("%! with corridor.act\n")
    editor:expect(DIAGNOSTICS, {})
  end)

  test("projects: a domain's problem is named, and changed by the lens or the command", function(editor)
    write_corridor(editor)
    editor:open("corridor.act", domains.CORRIDOR)
    editor:sees("Find plan (far.act) | Change problem…")
    editor:expect("vim.fn.getcompletion('Actlang problem ', 'cmdline')", { "far.act", "near.act" })
    editor:type(":Actlang problem near.act<CR>")
    editor:sees("Find plan (near.act)")
    editor:type(":Actlang plan<CR>")
    editor:sees("near.act: Shortest plan: 1 step")
    editor:lua([[vim.ui.select = function(items, options, done)
      vim.g.menu = vim.tbl_map(options.format_item, items)
      done(items[options.kind == "codelens" and 2 or 1])
    end]])
    editor:type("gggrx")
    editor:sees("Find plan (far.act)")
    editor:expect("vim.g.menu", { "far.act", "near.act (in use)" })
  end)

  test("plan files: each step has its changes, and the failing one a diagnostic", function(editor)
    write_corridor(editor)
    editor:open("way.plan", "%! with far.act\ngo(2)\ngo(3)")
    editor:expect(
      "{ vim.bo.filetype, vim.fn.synIDattr(vim.fn.synID(1, 4, 0), 'name') }",
      { "actlang-plan", "actlangPlanAnnotation" }
    )
    editor:sees("go(3) +at(3) -at(2)")
    editor:type("2Ggcc")
    editor:expect("vim.fn.getline(2)", "% go(2)")
    editor:expect(DIAGNOSTICS, { "invalid-plan:3" })
    editor:type("u")
    editor:sees("go(3) +at(3) -at(2)")
    editor:type(":split corridor.act<CR>")
    editor:expect("vim.bo.filetype", "actlang")
    editor:type("Gofluent(far). initially(neg(far)). causes(go(3), far, []).<Esc>")
    editor:sees("+far")
  end)

  test("plan files: the next step is completed, and the plan is validated and stepped through", function(editor)
    write_corridor(editor)
    editor:open("way.plan", "%! with far.act\ngo(2)")
    editor:sees("Step through")
    editor:type("Go<C-x><C-o>")
    editor:expect(
      "vim.tbl_map(function(item) return item.abbr end, vim.fn.complete_info().items)",
      { "go(1)", "go(3)" }
    )
    editor:type("<C-n><C-y><Esc>")
    editor:sees("go(3) +at(3)")
    editor:type(":Actlang validate<CR>")
    editor:sees("│ The plan is valid")
    editor:type(":Actlang step<CR>")
    editor:has_text("Stepping: after step 2. The goal holds")
  end)

  test("plan files: one that names no problem is a plan for the file in view", function(editor)
    editor:open("door.act", domains.DOOR)
    editor:type(":split<CR>")
    editor:open("bare.plan", "unlock")
    editor:type(":Actlang validate<CR>")
    editor:sees("│ door.act:7")
    editor:expect(DIAGNOSTICS, {})
  end)

  test("plan files: one for PDDL has its comments, and its problem keeps its filetype", function(editor)
    for _, name in ipairs({ "domain", "problem" }) do
      editor:write(
        name .. ".pddl",
        table.concat(vim.fn.readfile(("%s/tests/fixtures/post/%s.pddl"):format(editor.root, name)), "\n")
      )
    end
    editor:open("way.plan", ";! with problem.pddl\n(drive red-van depot york)")
    editor:sees("+(at red-van york)")
    editor:expect("vim.bo.commentstring", "; %s")
    editor:type(":edit problem.pddl<CR>")
    editor:expect("vim.bo.filetype", "actlang.pddl")
  end)
end
