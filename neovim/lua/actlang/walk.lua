-- A trajectory that the user makes one action at a time.
local remarks = require("actlang.remarks")
local server = require("actlang.server")
local trajectory = require("actlang.trajectory")

---@class actlang.Walk
---@field source integer
---@field query? string|integer
---@field changed fun()
---@field wanted actlang.Trajectory It outlives an edit that makes it impossible, so that the next can bring it back.
---@field plan? actlang.Trajectory Where the walk is.
---@field outcomes actlang.Trajectory[] One for each state that the last step can lead to.
---@field outcome? integer Which of them the walk is in, from 1.
---@field actions actlang.Action[]
---@field are_all_listed? boolean
---@field notation? actlang.Notation
---@field is_at_goal boolean
---@field problems actlang.Remark[]
---@field cancel_request? fun() Set while an answer is awaited.
local Walk = {}
Walk.__index = Walk

---@param source integer
---@param start? actlang.Position
---@param changed fun()
---@return actlang.Walk
function Walk.new(source, start, changed)
  return setmetatable({
    source = source,
    query = start and start.query,
    changed = changed,
    wanted = start and start.plan or { steps = {}, states = {} },
    outcomes = {},
    actions = {},
    is_at_goal = false,
    problems = {},
  }, Walk)
end

function Walk:cancel()
  if self.cancel_request then
    self.cancel_request()
    self.cancel_request = nil
  end
end

--- Has the server follow the wanted trajectory as far as it can.
function Walk:replay()
  self:cancel()
  local params = { plan = self.wanted, query = self.query }
  self.cancel_request = server.ask(self.source, "actlang/walk", params, function(walk)
    self.cancel_request = nil
    local position = walk.position
    if position then
      self.outcomes, self.outcome = position.outcomes, position.index + 1
      self.plan = self.outcomes[self.outcome]
      self.actions, self.is_at_goal, self.are_all_listed = position.actions, position.goal, position.allListed
      self.notation = position.notation
    end
    -- If the request itself has failed, that is the answer.
    local failure = walk.outcome and walk or walk.failure
    if failure then
      self.problems = vim.list_extend(failure.message and { { message = failure.message } } or {}, remarks.of(failure))
    else
      self.wanted, self.problems = self.plan, {}
    end
    self.changed()
  end)
end

---@param wanted actlang.Trajectory
function Walk:go(wanted)
  self.wanted = wanted
  self:replay()
end

---@param action actlang.Action
function Walk:take(action)
  local wanted = trajectory.prefix(self.plan)
  table.insert(wanted.steps, action.step)
  self:go(wanted)
end

function Walk:undo()
  self:go(trajectory.prefix(self.plan, math.max(#self.plan.steps - 1, 0)))
end

function Walk:next_outcome()
  self:go(self.outcomes[self.outcome % #self.outcomes + 1])
end

return Walk
