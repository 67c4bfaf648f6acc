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
---@field actions actlang.Action[]
---@field are_all_listed? boolean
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

---@private
---@param plan actlang.Trajectory
---@param done fun(answer: actlang.Answer)
function Walk:ask(plan, done)
  self:cancel()
  self.cancel_request = server.ask(self.source, "actlang/step", { plan = plan, query = self.query }, function(answer)
    self.cancel_request = nil
    done(answer)
  end)
end

--- Asks with the last state left open, to learn what else it could be.
---@private
---@param wanted actlang.Trajectory
---@param done fun(answer: actlang.Answer)
function Walk:visit(wanted, done)
  self:ask({ steps = wanted.steps, states = vim.list_slice(wanted.states, 1, #wanted.steps) }, function(open)
    local function arrive(answer)
      self.plan, self.actions, self.is_at_goal = answer.plans[1], answer.actions, answer.goal
      self.are_all_listed = answer.allListed
      self.outcomes = open.plans
      if not self:outcome() then
        table.insert(self.outcomes, 1, self.plan)
      end
      done(answer)
    end
    if open.outcome ~= "ok" then
      done(open)
    elseif #wanted.states <= #wanted.steps or trajectory.ends_like(wanted, open.plans[1]) then
      arrive(open)
    else
      self:ask(wanted, function(exact)
        arrive(exact.outcome == "ok" and exact or open)
      end)
    end
  end)
end

--- Goes to the end of the trajectory, or as far as it can be followed.
---@private
---@param wanted actlang.Trajectory
---@param fallback? actlang.Trajectory
function Walk:settle(wanted, fallback)
  self:visit(wanted, function(answer)
    if answer.outcome == "ok" then
      self.wanted, self.problems = self.plan, {}
      return self.changed()
    elseif answer.outcome == "invalid-plan" and fallback then
      return self:settle(fallback)
    end
    self.problems = vim.list_extend(answer.message and { { message = answer.message } } or {}, remarks.of(answer))
    local reached = answer.plans and answer.plans[1]
    if reached then
      self:visit(trajectory.prefix(reached), self.changed)
    else
      self.changed()
    end
  end)
end

--- The states on the way may have changed with the laws, in which case only the steps are kept.
function Walk:replay()
  self:settle(self.wanted, { steps = self.wanted.steps, states = {} })
end

---@param wanted actlang.Trajectory
function Walk:go(wanted)
  self.wanted = wanted
  self:settle(wanted)
end

--- Which of the outcomes the walk is in, from 1.
---@return integer?
function Walk:outcome()
  for index, outcome in ipairs(self.outcomes) do
    if trajectory.ends_like(outcome, self.plan) then
      return index
    end
  end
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
  self:go(self.outcomes[self:outcome() % #self.outcomes + 1])
end

return Walk
