-- Messages to the user.
local M = {}

---@param text string
function M.warn(text)
  vim.notify("actlang: " .. text, vim.log.levels.WARN)
end

--- For a problem that every file would report. Deferred, so that opening the file does not overwrite it.
---@param text string
function M.warn_once(text)
  vim.schedule(function()
    vim.notify_once("actlang: " .. text, vim.log.levels.WARN)
  end)
end

--- Cut to fit, since a longer message would stop the user with "Press ENTER".
---@param text string
---@param group? string
function M.echo(text, group)
  vim.api.nvim_echo({ { vim.fn.strcharpart(text, 0, vim.v.echospace), group } }, false, {})
end

return M
