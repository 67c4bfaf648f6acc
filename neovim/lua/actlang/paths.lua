-- File names as the user types them.
local M = {}

--- `%` and its modifiers stand for the source, also in a split of the plugin.
---@param source integer
---@param name string
---@return string absolute
function M.resolve(source, name)
  if vim.startswith(name, "%") then
    name = vim.api.nvim_buf_call(source, function()
      return vim.fn.expandcmd(name)
    end)
  end
  return vim.fs.normalize(vim.fs.abspath(vim.fs.normalize(name)), { expand_env = false })
end

--- As Neovim shows a file's name.
---@param path string
---@return string
function M.short(path)
  return vim.fn.fnamemodify(path, ":~:.")
end

return M
