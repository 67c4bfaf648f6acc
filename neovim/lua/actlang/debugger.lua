-- :Actlang why, step and graph, which act on what the cursor is on.
local diagram = require("actlang.diagram")
local grammars = require("actlang.grammars")
local inline = require("actlang.inline")
local lenses = require("actlang.lenses")
local message = require("actlang.message")
local remarks = require("actlang.remarks")
local results = require("actlang.results")
local rows = require("actlang.rows")
local search = require("actlang.search")
local stepper = require("actlang.stepper")
local why = require("actlang.why")

local M = {}

---@param source integer
---@return actlang.Shown?
local function result_at_cursor(source)
  return rows.at_cursor().result or results.latest(source)
end

--- Explains a value, or else lists the reasons of the result.
---@param source integer
---@param fluent? string
function M.why(source, fluent)
  local row, result = rows.at_cursor(), result_at_cursor(source)
  local position = (row.state or not row.result) and rows.position() or nil
  local reasons = result and remarks.of(result.result) or {}
  if not position and not fluent and result and #reasons > 0 then
    return remarks.list(source, (inline.heading(result)), reasons)
  end
  position = position or result and results.position(result)
  if not position then
    return message.warn("There is no plan to explain. Use :Actlang plan")
  end
  position.fluent = fluent or position.fluent
  why.explain(source, position)
end

--- The fluents that `why` can be asked about.
---@param source integer
---@return string[]
function M.fluents(source)
  local result = result_at_cursor(source)
  local position = rows.position() or result and results.position(result)
  return position and vim.fn.sort(vim.tbl_keys(position.plan.states[#position.plan.states])) or {}
end

---@param source integer
---@param step? string As the user typed it.
function M.step(source, step)
  if not step then
    -- In a plan file, the lens has the file's steps.
    local lens = vim.bo[source].filetype == grammars.PLAN_FILETYPE and lenses.first(source, stepper.COMMAND)
    local start = lens and lens.command.arguments[1] or { query = search.query_at_cursor(source) }
    return stepper.open(source, rows.position() or diagram.position(source) or start)
  end
  local result, state = result_at_cursor(source), tonumber(step:match("^%d+$"))
  local position = result and state and results.position(result, state)
  if not position then
    return message.warn(("There is no plan with a step `%s`."):format(step))
  end
  stepper.open(source, position)
end

---@param source integer
---@param states? string The most to list, as the user typed it.
function M.graph(source, states)
  local most = states and tonumber(states:match("^[1-9]%d?%d?%d?%d?%d?$"))
  if states and not most then
    return message.warn(("The limit must be a number of states, such as 200, not `%s`."):format(states))
  end
  diagram.open(source, { query = search.query_at_cursor(source), most_states = most })
end

return M
