local domains = require("domains")

local LAMP_PLAN = "│ Shortest plan: 1 step\n│ 1. press  +lit"

--- Runs a lens by its number in Neovim's menu.
---@param editor Editor
---@param keys string
local function run_lens(editor, keys)
  editor:sees("Find plan")
  editor:type("Ggrx" .. keys)
end

---@param test fun(name: string, body: fun(editor: Editor))
return function(test)
  test("the lens draws the plan below the goal, and clear removes it", function(editor)
    editor:open("a lamp [é].act", domains.LAMP)
    run_lens(editor, "1<CR>")
    editor:sees("Deep check\n" .. LAMP_PLAN)
    editor:type(":Actlang clear<CR>")
    editor:sees_no("│")
  end)

  test("lenses follow the goal", function(editor)
    editor:open("lamp.act", domains.LAMP)
    editor:sees("goal(lit). Find plan")
    editor:type("GddggOgoal(neg(lit)).<Esc>")
    editor:sees("goal(neg(lit)). Find plan")
  end)

  test("a length comes from the lens or the command", function(editor)
    editor:open("lamp.act", domains.LAMP)
    run_lens(editor, "2<CR>3<CR>")
    editor:sees("Deep check\n│ Plan of 3 steps")
    editor:type(":Actlang plan 2<CR>")
    editor:sees("Deep check\n│ Plan of 2 steps")
    editor:sees_no("3 steps")
    editor:type(":Actlang plan -1<CR>")
    editor:is_told("must be a number of steps")
  end)

  test("an edit makes the plan stale, and undo makes it current", function(editor)
    editor:open("lamp.act", domains.LAMP)
    editor:type(":Actlang plan<CR>")
    editor:sees(LAMP_PLAN)
    editor:type("ggOp(1).<Esc>")
    editor:sees("Deep check\n│ (stale) Shortest plan: 1 step")
    editor:type("u")
    editor:sees("Deep check\n" .. LAMP_PLAN)
  end)

  test("planning the unsaved text replaces the plan of a goal that has moved", function(editor)
    editor:open("counter.act", domains.counter(5))
    editor:type(":Actlang plan<CR>")
    editor:sees("Shortest plan: 5 steps")
    editor:type("GddggOgoal(count eq 2).<Esc>:Actlang plan<CR>")
    editor:sees("Deep check\n│ Shortest plan: 2 steps")
    editor:sees_no("5 steps")
  end)

  test("a change to an included file makes the plan stale", function(editor)
    editor:write("domain.act", (domains.LAMP:gsub("goal.*", "")))
    editor:open("problem.act", ":- include('domain.act').\ngoal(lit).")
    editor:type(":Actlang plan<CR>")
    editor:sees(LAMP_PLAN)
    editor:type(":split domain.act<CR>Gofluent(hot).<Esc>")
    editor:sees("(stale) Shortest plan")
  end)

  test("a long plan below the last line is in view, and opens in full", function(editor)
    editor:open("counter.act", ("%\n"):rep(80) .. domains.counter(127))
    editor:type("G:Actlang plan<CR>")
    editor:sees("│ Shortest plan: 127 steps\n│   1. tick  count = 1")
    editor:sees("116 more lines (:Actlang show)")
    editor:sees("│ 127. tick  count = 127")
    editor:type(":Actlang show<CR>/ 64\\.<CR>")
    editor:sees(" 64. tick  count = 64")
    editor:expect("vim.fn.line('$')", 128)
    editor:type(":Actlang plan 3<CR>")
    editor:has_text("no plan of exactly 3 steps")
    editor:type(":Actlang clear<CR>")
    editor:expect("vim.fn.winnr('$')", 1)
  end)

  test("a search shows progress, and can be cancelled after an edit", function(editor)
    editor:start({ options = { server = editor.server, settings = { timeout = 3600, engine = "asp" } } })
    editor:open("pigeons.act", domains.ENDLESS)
    editor:sees("Find plan")
    editor:type(":Actlang plan 40<CR>")
    editor:sees("Deep check\n│ Searching… ")
    editor:sees_no("│ Searching… (:Actlang cancel)")
    editor:type("ggOp(1).<CR>p(2).<Esc>:Actlang cancel<CR>")
    editor:sees("Deep check\n│ (stale) Cancelled")
    editor:sees_no("│ Searching")
    editor:type("ggOaction(wait(1)).<Esc>:Actlang plan 0<CR>")
    editor:sees_no("Cancelled")
  end)

  test("settings reach the server at its start and later", function(editor)
    editor:start({ options = { server = editor.server, settings = { maxLength = 2 } } })
    editor:open("counter.act", domains.counter(5))
    editor:type(":Actlang plan<CR>")
    editor:sees("at most 2 steps")
    editor:lua("require('actlang').setup({ settings = { maxLength = 9 } })")
    editor:type(":Actlang plan<CR>")
    editor:sees("Shortest plan: 5 steps")
  end)

  test("an error in the file is the result", function(editor)
    editor:open("lamp.act", domains.LAMP .. "fluent(")
    editor:type(":Actlang plan<CR>")
    editor:sees("│ Cannot plan: lamp.act:8")
  end)

  test("results for different ranges stand side by side", function(editor)
    editor:open("lamp.act", domains.LAMP)
    local notify = [[
      local row, summary = ...
      local at = { line = row, character = 0 }
      vim.lsp.get_clients()[1].handlers["actlang/result"](nil, {
        uri = vim.uri_from_bufnr(0), version = 0, range = { start = at, ["end"] = at },
        result = vim.empty_dict(), summary = summary, lines = {}, stale = false,
      })
    ]]
    editor:lua(notify, 1, "First")
    editor:lua(notify, 2, "Second")
    editor:lua(notify, 1, "Third")
    editor:sees("fluent(lit).\n│ Third\naction(press).\n│ Second")
    editor:type(":Actlang clear<CR>")
    editor:sees_no("│")
  end)

  test("a provisional plan is drawn while the search goes on", function(editor)
    editor:start({ options = { server = editor.server, settings = { timeout = 3600, engine = "asp" } } })
    editor:open("pigeons.act", domains.ENDLESS)
    editor:type(":Actlang plan 40<CR>")
    editor:sees("│ Searching")
    editor:lua([[
      local at = { line = 9, character = 0 }
      vim.lsp.get_clients()[1].handlers["actlang/result"](nil, {
        uri = vim.uri_from_bufnr(0), version = 0, range = { start = at, ["end"] = at },
        result = { outcome = "plan" }, summary = "So far", lines = {}, stale = false, provisional = true,
      })
    ]])
    editor:sees("│ So far")
    editor:sees("│ Searching")
  end)

  test("reloading or closing a file during a search leaves nothing behind", function(editor)
    editor:start({ options = { server = editor.server, settings = { timeout = 3600, engine = "asp" } } })
    editor:open("pigeons.act", domains.ENDLESS)
    for _, keys in ipairs({ ":edit<CR>", ":bwipeout<CR>" }) do
      editor:sees("Find plan")
      editor:type(":Actlang plan 40<CR>")
      editor:sees("│ Searching")
      editor:type(keys)
      editor:sees_no("│ Searching")
    end
    editor:open("lamp.act", domains.LAMP)
    editor:type(":Actlang plan<CR>")
    editor:sees(LAMP_PLAN)
  end)

  test("the command completes, and explains misuse", function(editor)
    editor:start()
    editor:expect("vim.fn.getcompletion('Actlang p', 'cmdline')", { "plan", "preview" })
    editor:expect("vim.fn.getcompletion('Actlang preview a', 'cmdline')", { "asp" })
    editor:type(":Actlang fly<CR>")
    editor:is_told("Use :Actlang cancel | check | clear | plan [length]")
    editor:type(":Actlang plan<CR>")
    editor:is_told("This is not an actlang file")
    editor:type(":set filetype=actlang<CR>:Actlang plan<CR>")
    editor:is_told("needs a file name")
    editor:open("lamp.act", domains.LAMP)
    editor:type(":Actlang show<CR>")
    editor:is_told("no result to show")
  end)
end
