-- A trajectory that the user makes one action at a time.
local Timeline = require("actlang.timeline")
local remarks = require("actlang.remarks")
local server = require("actlang.server")
local trajectory = require("actlang.trajectory")

---@class actlang.BlockedActions
---@field summary string
---@field reasons actlang.Remark[]
---@field actions integer[] Positions in the walk's `actions`, from 0.

---@class actlang.Walk
---@field source integer
---@field query? string|integer
---@field changed fun()
---@field wanted actlang.Trajectory It outlives an edit that makes it impossible, so that the next can bring it back.
---@field timeline? actlang.Timeline The way to where the walk is.
---@field outcomes actlang.Plan[] One for each state that the last step can lead to.
---@field outcome? integer Which of them the walk is in, from 1.
---@field actions actlang.Action[]
---@field blocked actlang.BlockedActions[]
---@field parts? actlang.Action[] The single actions, where a step may hold several.
---@field ticked table<string, boolean?> Of the parts, by their words.
---@field are_all_listed? boolean
---@field is_unsupported? boolean Whether the debugger does not apply to the program at all.
---@field is_at_goal boolean
---@field problems actlang.Remark[]
---@field cancel_request? fun() Set while an answer is awaited.
local Walk = {}
Walk.__index = Walk

---@param source integer
---@param start { plan?: actlang.Trajectory, query?: string|integer }
---@param changed fun()
---@return actlang.Walk
function Walk.new(source, start, changed)
  return setmetatable({
    source = source,
    query = start.query,
    changed = changed,
    wanted = start.plan or { steps = {}, states = {} },
    outcomes = {},
    actions = {},
    blocked = {},
    ticked = {},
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

---@private
---@param position table The `position` of `actlang/walk`.
function Walk:arrive(position)
  local plan = position.outcomes[position.index + 1]
  if self.timeline and self.timeline.last ~= #plan.steps then
    self.ticked = {}
  end
  self.outcomes, self.outcome = position.outcomes, position.index + 1
  self.timeline = Timeline.new(self.source, plan, self.query)
  self.actions, self.blocked = position.actions, position.blocked
  self.is_at_goal, self.are_all_listed = position.goal, position.allListed
  self.parts = position.parts
    and vim.tbl_map(function(part)
      return position.actions[part + 1]
    end, position.parts)
end

--- Has the server follow the wanted trajectory as far as it can.
function Walk:replay()
  self:cancel()
  local params = { plan = self.wanted, query = self.query }
  self.cancel_request = server.ask(self.source, "actlang/walk", params, function(walk)
    self.cancel_request = nil
    if walk.position then
      self:arrive(walk.position)
    end
    -- If the request itself has failed, that is the answer.
    local failure = walk.outcome and walk or walk.failure
    if failure then
      self.problems = vim.list_extend(failure.message and { { message = failure.message } } or {}, remarks.of(failure))
      self.is_unsupported = vim.iter(self.problems):any(function(problem)
        return problem.code == "unsupported"
      end)
    else
      self.wanted, self.problems = trajectory.prefix(self.timeline.plan), {}
    end
    self.changed()
  end)
end

---@param wanted actlang.Trajectory
function Walk:go(wanted)
  self.wanted = wanted
  self:replay()
end

---@param step actlang.Assignment
function Walk:take(step)
  local wanted = trajectory.prefix(self.timeline.plan)
  table.insert(wanted.steps, step)
  self:go(wanted)
end

---@return actlang.Action[]
function Walk:ticked_parts()
  return vim.tbl_filter(function(part)
    return self.ticked[part.action] == true
  end, self.parts or {})
end

---@return actlang.Assignment
function Walk:ticked_step()
  local step = vim.empty_dict()
  for _, part in ipairs(self:ticked_parts()) do
    for name, value in pairs(part.step) do
      step[name] = value
    end
  end
  return step
end

--- Ticks a part or unticks it. An action has one value in a step, so its other values are unticked.
---@param part actlang.Action
function Walk:tick(part)
  for _, other in ipairs(self:ticked_parts()) do
    for name, value in pairs(other.step) do
      if part.step[name] ~= nil and part.step[name] ~= value then
        self.ticked[other.action] = nil
      end
    end
  end
  self.ticked[part.action] = not self.ticked[part.action]
end

function Walk:undo()
  self:go(trajectory.prefix(self.timeline.plan, math.max(self.timeline.last - 1, 0)))
end

function Walk:next_outcome()
  self:go(trajectory.prefix(self.outcomes[self.outcome % #self.outcomes + 1]))
end

return Walk
