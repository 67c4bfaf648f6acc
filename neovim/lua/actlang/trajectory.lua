-- Trajectories as the server takes them.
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

return M
