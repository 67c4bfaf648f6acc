-- Starts searches.
local lenses = require("actlang.lenses")
local message = require("actlang.message")
local server = require("actlang.server")

local M = {}

M.COMMAND = "actlang.findPlan"

--- Those of the lenses that ask a file's questions.
M.COMMANDS = { M.COMMAND, "actlang.showModels", "actlang.runQuery" }

---@param buffer integer
---@param arguments table
---@param length string As the user typed it.
local function start_with_length(buffer, arguments, length)
  local steps = tonumber(length:match("^%s*(%d+)%s*$"))
  if not steps then
    return message.warn(("The length must be a number of steps, such as 10, not `%s`."):format(length))
  end
  server.execute(buffer, M.COMMAND, vim.tbl_extend("force", arguments, { length = steps }))
end

--- The label of the C+ query that the cursor is on.
---@param buffer integer
---@return string?
function M.query_at_cursor(buffer)
  local lens, is_at_cursor = lenses.find(buffer, { M.COMMAND })
  return lens and is_at_cursor and lens.command.arguments[1].query or nil
end

--- The label of the C+ query that is meant where none is named.
---@param buffer integer
---@return string?
function M.first_query(buffer)
  local lens = lenses.first(buffer, M.COMMAND)
  return lens and lens.command.arguments[1].query
end

--- Asks what the lens on the cursor's line asks, or else the file's own question.
---@param buffer integer
---@param length? string
function M.start(buffer, length)
  local lens, is_at_cursor = lenses.find(buffer, M.COMMANDS)
  local command = lens and is_at_cursor and lens.command.command or M.COMMAND
  local arguments = lens and is_at_cursor and lens.command.arguments[1] or {} --[[@as table]]
  if length then
    start_with_length(buffer, arguments, length)
  else
    server.execute(buffer, command, arguments)
  end
end

---@param buffer integer
---@param arguments table Of the lens.
function M.ask_for_length(buffer, arguments)
  if arguments.length then
    return server.execute(buffer, M.COMMAND, arguments)
  end
  vim.ui.input({ prompt = "Number of steps: " }, function(answer)
    if answer and answer ~= "" then
      start_with_length(buffer, arguments, answer)
    end
  end)
end

return M
