-- Trajectories and their states, in words.
local M = {}

--- As far as a state, by default the last. State 0 is the initial one.
---@param trajectory actlang.Trajectory
---@param state? integer
---@return actlang.Trajectory
function M.prefix(trajectory, state)
  state = state or #trajectory.states - 1
  return {
    steps = vim.list_slice(trajectory.steps, 1, state),
    states = vim.list_slice(trajectory.states, 1, state + 1),
  }
end

--- Absent for the languages that write names as the JSON does.
---@alias actlang.Notation "pddl"

--- A fluent or an action as its language writes it. The JSON has `move(a,b)` for PDDL's `(move a b)` too.
---@param name string
---@param notation? actlang.Notation
---@return string
function M.written(name, notation)
  return notation == "pddl" and ("(%s)"):format((name:gsub("%)$", ""):gsub("[(,]", " "))) or name
end

---@param name string
---@param value boolean|number|string
---@return string
function M.value_text(name, value)
  if type(value) == "boolean" then
    return (value and "+" or "-") .. name
  end
  return ("%s = %s"):format(name, value)
end

---@param step actlang.Assignment
---@param notation? actlang.Notation
---@return string
function M.step_text(step, notation)
  local actions = {}
  for name, value in vim.spairs(step) do
    local action = M.written(name, notation)
    table.insert(actions, value == true and action or M.value_text(action, value))
  end
  return #actions > 0 and table.concat(actions, ", ") or "(nothing)"
end

--- The fluents of a state: first those that have just changed, last those that stay false.
---@param trajectory actlang.Trajectory
---@param state integer
---@param notation? actlang.Notation
---@return { name: string, text: string, has_changed: boolean, is_idle: boolean }[]
function M.fluents(trajectory, state, notation)
  local before, changed, kept, idle = trajectory.states[state], {}, {}, {}
  for name, value in vim.spairs(trajectory.states[state + 1]) do
    local has_changed = before ~= nil and before[name] ~= value
    local is_idle = not has_changed and value == false
    local text = M.value_text(M.written(name, notation), value)
    local fluent = { name = name, text = text, has_changed = has_changed, is_idle = is_idle }
    table.insert(has_changed and changed or is_idle and idle or kept, fluent)
  end
  return vim.list_extend(vim.list_extend(changed, kept), idle)
end

return M
