-- :Actlang why, step and witness, which act on what the cursor is on.
local inline = require("actlang.inline")
local listing = require("actlang.listing")
local message = require("actlang.message")
local remarks = require("actlang.remarks")
local results = require("actlang.results")
local search = require("actlang.search")
local stepper = require("actlang.stepper")
local why = require("actlang.why")

local M = {}

--- Explains a value, or else lists the reasons of the result.
---@param source integer
---@param fluent? string
function M.why(source, fluent)
  local position = stepper.position(source) or listing.position(source)
  local result = listing.result(source) or results.latest(source)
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
  local result = listing.result(source) or results.latest(source)
  local position = stepper.position(source) or result and results.position(result)
  return position and vim.fn.sort(vim.tbl_keys(position.plan.states[#position.plan.states])) or {}
end

---@param source integer
---@param step? string As the user typed it.
function M.step(source, step)
  if not step then
    local initial = { plan = { steps = {}, states = {} }, query = search.query_at_cursor(source) }
    return stepper.open(source, stepper.position(source) or listing.position(source) or initial)
  end
  local result, state = listing.result(source) or results.latest(source), tonumber(step:match("^%d+$"))
  local position = result and state and results.position(result, state)
  if not position then
    return message.warn(("There is no plan with a step `%s`."):format(step))
  end
  stepper.open(source, position)
end

--- Steps from the end of a witness: the one for the cursor's line, or else one that the user chooses.
---@param source integer
function M.witness(source)
  local all, here = {}, {}
  for _, result in ipairs(results.of(source)) do
    for _, remark in ipairs(remarks.of(result.result)) do
      if remark.witness then
        local choice = { plan = remark.witness, query = result.query, text = remarks.text(remark) }
        local is_here = remark.line == vim.fn.line(".") and remarks.buffer_of(remark) == vim.api.nvim_get_current_buf()
        table.insert(all, choice)
        if is_here then
          table.insert(here, choice)
        end
      end
    end
  end
  local choices = #here > 0 and here or all
  if #choices == 0 then
    return message.warn("There is no witness. Use :Actlang check")
  elseif #choices == 1 then
    return stepper.open(source, choices[1])
  end
  vim.ui.select(choices, {
    prompt = "Witness of:",
    format_item = function(choice)
      return choice.text
    end,
  }, function(choice)
    if choice then
      stepper.open(source, choice)
    end
  end)
end

return M
