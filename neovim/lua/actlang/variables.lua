-- The variables into which the server folds the fluents of a trajectory, in words.
local M = {}

---@class actlang.VariableValue
---@field from integer The first state that has it.
---@field value? boolean|number|string
---@field fluent string

---@class actlang.Variable
---@field name string
---@field group string
---@field folded boolean Whether it stands for several Boolean fluents that exclude each other.
---@field chosen boolean Whether the plan chose its initial value.
---@field values actlang.VariableValue[] One for state 0, and one for each change.

---@class actlang.Fact: actlang.Item
---@field variable actlang.Variable
---@field holds boolean False for what is false or has no value.
---@field is_new boolean Whether the last step changed it, or the plan chose it.

---@param values { from: integer }[] In order, and the first from state 0.
---@param state integer
---@return table entry The one that is in force in the state.
function M.in_force(values, state)
  local low, high = 1, #values
  while low < high do
    local middle = math.ceil((low + high) / 2)
    if values[middle].from <= state then
      low = middle
    else
      high = middle - 1
    end
  end
  return values[low]
end

---@param variable actlang.Variable
---@param value? boolean|number|string
---@return string text
---@return boolean holds
local function in_words(variable, value)
  if value == nil or value == vim.NIL then
    return (variable.folded and "-%s" or "unknown(%s)"):format(variable.name), false
  elseif type(value) == "boolean" then
    return (value and "+" or "-") .. variable.name, value
  end
  local is_tuple = variable.folded and tostring(value):find(", ", 1, true)
  return (is_tuple and "%s = (%s)" or "%s = %s"):format(variable.name, M.value_text(value)), true
end

--- The fluent of a folded variable that is true, or was last. The server has `on(a,b)` for PDDL's `(on a b)` too.
---@param fact actlang.Fact
---@return string
local function written_fluent(fact)
  local is_pddl = vim.startswith(fact.variable.name, ("(%s "):format(fact.variable.group))
  return is_pddl and ("(%s)"):format((fact.fluent:gsub("%)$", ""):gsub("[(,]", " "))) or fact.fluent
end

--- Lua would write a large whole number with an exponent.
---@param value boolean|number|string
---@return string
function M.value_text(value)
  return type(value) == "number" and value % 1 == 0 and ("%.0f"):format(value) or tostring(value)
end

---@param variable actlang.Variable
---@param state integer
---@return actlang.Fact
function M.fact(variable, state)
  local entry = M.in_force(variable.values, state)
  local text, holds = in_words(variable, entry.value)
  local group
  if state == 0 then
    group = variable.chosen and "ActlangChosen" or nil
  elseif entry.from == state then
    group = holds and "ActlangAdded" or "ActlangRemoved"
  end
  return { text = text, group = group, fluent = entry.fluent, variable = variable, holds = holds, is_new = group ~= nil }
end

--- For each state from 0, what the step to it changed, or what was chosen. What holds comes first.
--- Of a folded variable it names one fluent, which is shorter than the variable with its value.
---@param variables actlang.Variable[]
---@return table<integer, actlang.Fact[]?>
function M.changes(variables)
  local gained, lost = {}, {}
  for _, variable in ipairs(variables) do
    for index = variable.chosen and 1 or 2, #variable.values do
      local state = variable.values[index].from
      local fact = M.fact(variable, state)
      if variable.folded and (fact.holds or state > 0) then
        fact.text = (fact.holds and "+" or "-") .. written_fluent(fact)
      end
      gained[state], lost[state] = gained[state] or {}, lost[state] or {}
      table.insert(fact.holds and gained[state] or lost[state], fact)
    end
  end
  for state, facts in pairs(gained) do
    vim.list_extend(facts, lost[state])
  end
  return gained
end

--- First those that are new, last those that stay false.
---@param variables actlang.Variable[]
---@param state integer
---@return actlang.Fact[]
function M.by_interest(variables, state)
  local new, kept, idle = {}, {}, {}
  for _, variable in ipairs(variables) do
    local fact = M.fact(variable, state)
    table.insert(fact.is_new and new or fact.holds and kept or idle, fact)
  end
  return vim.list_extend(vim.list_extend(new, kept), idle)
end

return M
