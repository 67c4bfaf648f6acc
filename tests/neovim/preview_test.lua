local domains = require("domains")

--- An expression for the marked lines of a window.
---@param window integer
---@return string
local function marked(window)
  return ([[(function(buffer)
    local lines = {}
    for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, -1, 0, -1, { details = true })) do
      if mark[4].hl_group == "ActlangMatch" then
        vim.list_extend(lines, vim.api.nvim_buf_get_lines(buffer, mark[2], mark[4].end_row, false))
      end
    end
    return table.concat(lines, "\n")
  end)(vim.fn.winbufnr(%d))]]):format(window)
end

---@param test fun(name: string, body: fun(editor: Editor))
return function(test)
  test("the lens opens a preview that follows edits", function(editor)
    editor:open("lamp.act", domains.LAMP)
    editor:sees("Show ASP")
    editor:type("Ggrx3<CR>")
    editor:sees("lamp.act as ASP")
    editor:sees("goal(lit). Find plan")
    editor:type("ggOaction(A) :- member(A, [kick]).<Esc>")
    editor:sees("action(kick).")
    editor:type(":Actlang preview asp<CR><C-w>l")
    editor:expect("{ vim.fn.winnr(), vim.fn.winnr('$') }", { 2, 2 })
    editor:expect("vim.fn.synIDattr(vim.fn.synID(1, 1, 1), 'name')", "actlangEncodingComment")
  end)

  test("the cursor marks the matching lines both ways", function(editor)
    editor:open("lamp.act", domains.LAMP)
    editor:type("6G:Actlang preview<CR>")
    editor:expect(marked(2) .. ":find(':- holds(lit,0).', 1, true) ~= nil", true)
    editor:type("gg")
    editor:expect(marked(2), "")
    editor:type("<C-w>l/^action(press)<CR>")
    editor:expect(marked(1), "action(press).")
    editor:type("<CR>")
    editor:expect("{ vim.fn.winnr(), vim.fn.line('.') }", { 1, 3 })
    editor:type("<C-w>ljkq")
    editor:expect("vim.fn.winnr('$')", 1)
    editor:expect(marked(1), "")
    editor:type("Gdd")
    editor:sees_no("goal")
  end)

  test("the preview scrolls to the match", function(editor)
    editor:open("lamp.act", "action(wait(N)) :- between(1, 200, N).\n" .. domains.LAMP)
    editor:type(":Actlang preview<CR>")
    editor:sees("action(wait(1)).")
    editor:type("7G")
    editor:sees(":- holds(lit,0).")
  end)

  test("an unknown target is refused, and an open preview stays", function(editor)
    editor:open("lamp.act", domains.LAMP)
    editor:type(":Actlang preview cobol<CR>")
    editor:is_told("Cannot show the encoding")
    editor:expect("vim.fn.winnr('$')", 1)
    editor:type(":Actlang preview<CR>")
    editor:sees("lamp.act as ASP")
    editor:type(":Actlang preview basic<CR>")
    editor:is_told("basic")
    editor:sees("lamp.act as ASP")
  end)

  test("the preview outlives a reload and goes with its source", function(editor)
    editor:open("lamp.act", domains.LAMP)
    editor:type(":Actlang preview<CR>")
    editor:sees("lamp.act as ASP")
    editor:write("lamp.act", "action(A) :- member(A, [kick]).\n" .. domains.LAMP)
    editor:type(":edit!<CR>")
    editor:sees("action(kick).")
    editor:type(":bwipeout<CR>")
    editor:sees_no("action(kick).")
  end)
end
