-- The user's options.
local M = {}

--- Passed to the server, which has the defaults and checks the values.
---@class actlang.Settings
---@field maxLength? integer The longest plan to look for.
---@field timeout? number Seconds for one search.
---@field memory? integer MiB for one search.
---@field engine? "auto"|"search"|"asp"|"smt"
---@field z3? string The path of Z3.
---@field evaluationLimit? integer Prolog steps for expanding one statement.
---@field liveResults? boolean Whether shown plans and verdicts are worked out again after each pause in typing.

---@class actlang.Options
---@field server? string The path of the `actlang` program.
---@field inline_lines? integer The most lines of a result to draw in the source.
---@field play_interval? integer Milliseconds for each state of a plan that is played.
---@field settings? actlang.Settings

local TYPES = { server = "string", inline_lines = "number", play_interval = "number", settings = "table" }

---@type actlang.Options
M.current = { inline_lines = 12, play_interval = 600, settings = {} }

---@param options actlang.Options
function M.update(options)
  local warn = require("actlang.message").warn
  for name, value in pairs(options) do
    if not TYPES[name] then
      warn(("There is no option `%s`. See :help actlang-options"):format(name))
    elseif type(value) ~= TYPES[name] then
      warn(("The option `%s` must be a %s."):format(name, TYPES[name]))
    else
      M.current = vim.tbl_deep_extend("force", M.current, { [name] = value })
    end
  end
end

return M
