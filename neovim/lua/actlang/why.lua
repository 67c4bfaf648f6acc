-- Asks why a fluent has its value, and lists the reasons.
local message = require("actlang.message")
local remarks = require("actlang.remarks")
local server = require("actlang.server")
local variables = require("actlang.variables")

local M = {}

--- A state of a trajectory that the user points at.
---@class actlang.Position
---@field plan actlang.Trajectory As far as that state.
---@field query? string|integer
---@field variables? actlang.Variable[]
---@field fluent? string

---@param source integer
---@param position actlang.Position
---@param fluent string
local function ask(source, position, fluent)
  local params = { plan = position.plan, step = #position.plan.steps, fluent = fluent, query = position.query }
  server.ask(source, "actlang/why", params, function(answer)
    local reasons = remarks.of(answer)
    if #reasons == 0 and answer.outcome ~= "ok" then
      message.warn(answer.message or "There is no answer.")
    else
      remarks.list(source, answer.message or fluent, reasons)
    end
  end)
end

--- Lets the user choose the fluent unless the position has one.
---@param source integer
---@param position actlang.Position
function M.explain(source, position)
  if position.fluent then
    return ask(source, position, position.fluent)
  end
  local state = #position.plan.steps
  vim.ui.select(variables.by_interest(position.variables or {}, state), {
    prompt = state == 0 and "Why, initially:" or ("Why, after step %d:"):format(state),
    format_item = function(fact)
      return fact.text
    end,
  }, function(fact)
    if fact then
      ask(source, position, fact.fluent)
    end
  end)
end

return M
