-- Indentation while typing. It reads lines, because an unfinished statement has no useful tree.
local M = {}

local KEEP = -1

---@param line string
---@return string
local function without_comment(line)
  return vim.trim((line:gsub("/%*.-%*/", ""):gsub("%b''", "''"):gsub("%%.*", "")))
end

---@param number integer
---@return integer columns
function M.of_line(number)
  for above = number - 1, 1, -1 do
    local code = without_comment(vim.fn.getline(above))
    if vim.endswith(code, ".") or vim.endswith(code, "*/") then
      return 0
    elseif code ~= "" then
      local continues_first_line = vim.fn.indent(above) == 0 and not vim.startswith(code, "/*")
      return continues_first_line and vim.fn.shiftwidth() or KEEP
    end
  end
  return 0
end

return M
