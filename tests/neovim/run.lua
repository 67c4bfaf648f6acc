-- Runs each test of *_test.lua in a Neovim of its own. Start it with scripts/test-neovim.
local folder = vim.fs.dirname(vim.uv.fs_realpath(arg[0]))
package.path = folder .. "/?.lua;" .. package.path
local Editor = require("editor")

local passed, failed = 0, 0

---@param name string
---@param body fun(editor: Editor)
local function test(name, body)
  if not name:find(arg[1] or "", 1, true) then
    return
  end
  local editor = Editor.new()
  local is_ok, failure = xpcall(function()
    body(editor)
    editor:assert_no_errors()
  end, debug.traceback)
  if is_ok then
    passed = passed + 1
    io.write("ok    ", name, "\n")
  else
    failed = failed + 1
    io.write("FAIL  ", name, "\n", tostring(failure), "\n", select(2, pcall(editor.describe, editor)), "\n")
  end
  io.flush()
  editor:quit()
end

for _, file in ipairs(vim.fn.glob(folder .. "/*_test.lua", true, true)) do
  dofile(file)(test)
end
io.write(("%d passed, %d failed\n"):format(passed, failed))
vim.cmd.cquit({ count = (failed == 0 and passed > 0) and 0 or 1 })
