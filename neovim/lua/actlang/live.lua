-- :Actlang live, which switches the server's setting `liveResults`.
local message = require("actlang.message")
local options = require("actlang.options")

local M = {}

---@return string[]
function M.choices()
  return { "off", "on" }
end

---@param choice? string Without one, it toggles.
function M.switch(_, choice)
  if choice and not vim.list_contains(M.choices(), choice) then
    return message.warn(("Use :Actlang live on or off, not `%s`."):format(choice))
  end
  local is_on = choice == "on" or not choice and not options.current.settings.liveResults
  require("actlang").setup({ settings = { liveResults = is_on } })
  message.echo(is_on and "Live results are on: what is shown follows your edits" or "Live results are off")
end

return M
