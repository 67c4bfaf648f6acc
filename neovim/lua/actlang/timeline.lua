-- A trajectory as it is shown: its steps in words, and the pictures and goals of its states.
local pictures = require("actlang.pictures")
local rows = require("actlang.rows")
local server = require("actlang.server")
local trajectory = require("actlang.trajectory")
local variables = require("actlang.variables")

---@class actlang.Display
---@field steps string[]
---@field variables actlang.Variable[]
---@field pictures actlang.Picture[]
---@field hidden string[]

---@class actlang.Plan: actlang.Trajectory
---@field display actlang.Display

---@class actlang.Goals
---@field goals actlang.Remark[]
---@field unmet integer[][] For each state, positions in `goals`, from 0.

---@class actlang.Timeline
---@field source integer
---@field query? string|integer
---@field plan actlang.Plan
---@field last integer The number of its last state.
---@field is_stale? boolean Whether the text has changed, so that its goals may be others.
---@field drawings? table<integer, string[]> By state, once the server has drawn them.
---@field goals? actlang.Goals
---@field asked_at? integer When the last request was sent, by the clock of `vim.uv.now`.
---@field private requests table<string, { cancel?: fun() }> Those that have been sent, by method.
local Timeline = {}
Timeline.__index = Timeline

local MOST_CHANGES_ON_A_LINE = 12
local WIDEST_ALIGNED_STEP = 32

---@param source integer
---@param plan actlang.Plan
---@param query? string|integer
---@return actlang.Timeline
function Timeline.new(source, plan, query)
  return setmetatable({ source = source, query = query, plan = plan, last = #plan.steps, requests = {} }, Timeline)
end

---@param state? integer By default the last.
---@param fluent? string
---@return actlang.Position
function Timeline:position(state, fluent)
  local plan = trajectory.prefix(self.plan, state)
  return { plan = plan, query = self.query, variables = self.plan.display.variables, fluent = fluent }
end

--- Those of `actlang/export`.
---@param format "plan"|"svg"|"text"
---@return table
function Timeline:export_params(format)
  return { format = format, plan = trajectory.prefix(self.plan), hidden = self.plan.display.hidden }
end

---@private
---@param method string
---@param params fun(): table
---@param done fun(answer: table)
function Timeline:ask_once(method, params, done)
  if not self.requests[method] then
    local request = {}
    self.requests[method], self.asked_at = request, vim.uv.now()
    request.cancel = server.ask(self.source, method, params(), function(answer)
      request.cancel = nil
      done(answer)
    end)
  end
end

--- Asks for the pictures and goals of all states at once, so that going through them needs no server.
---@param changed fun()
function Timeline:fetch(changed)
  if #self.plan.display.pictures > 0 then
    self:ask_once("actlang/export", function()
      return self:export_params("text")
    end, function(answer)
      self.drawings = pictures.by_state(answer.text or "")
      changed()
    end)
  end
  if not self.is_stale then
    self:ask_once("actlang/goals", function()
      return { plan = trajectory.prefix(self.plan), query = self.query }
    end, function(answer)
      self.goals = answer.goals and answer or { goals = {}, unmet = {} }
      changed()
    end)
  end
end

---@return boolean
function Timeline:is_waiting()
  return vim.iter(pairs(self.requests)):any(function(_, request)
    return request.cancel ~= nil
  end)
end

--- Stops what `fetch` still waits for.
function Timeline:cancel()
  for method, request in pairs(self.requests) do
    if request.cancel then
      request.cancel()
      self.requests[method] = nil
    end
  end
end

---@param row actlang.Row
---@param gap string
---@param facts actlang.Fact[]
---@param width? integer
local function append_changes(row, gap, facts, width)
  local are_signed = vim.iter(facts):all(function(fact)
    return fact.text:find("^[+-]") ~= nil
  end)
  for index, fact in ipairs(facts) do
    local before = index == 1 and gap or are_signed and " " or ", "
    local rest = index < #facts and " …" or ""
    if
      index > MOST_CHANGES_ON_A_LINE
      or width and vim.api.nvim_strwidth(row.text .. before .. fact.text .. rest) > width
    then
      return rows.append(row, " ", { text = "…", group = "ActlangMuted" })
    end
    rows.append(row, before, fact)
  end
end

--- For each state the step to it, with what that changed. State 0 has a row only if a value was chosen in it.
---@param indent string
---@param width? integer The changes that would make a row wider are left out.
---@return table<integer, actlang.Row>
function Timeline:step_rows(indent, width)
  local steps, changes = self.plan.display.steps, variables.changes(self.plan.display.variables)
  local widths, widest = vim.tbl_map(vim.api.nvim_strwidth, steps), 0
  for _, step_width in ipairs(widths) do
    widest = math.max(widest, math.min(step_width, WIDEST_ALIGNED_STEP))
  end
  local all, format = {}, ("%s%%%dd. %%s"):format(indent, #tostring(#steps))
  if changes[0] then
    all[0] = { text = indent .. "Chosen initially:", timeline = self, state = 0 }
    append_changes(all[0], " ", changes[0], width)
  end
  for state, step in ipairs(steps) do
    all[state] = { text = format:format(state, step), timeline = self, state = state }
    append_changes(all[state], (" "):rep(math.max(widest - widths[state], 0) + 2), changes[state] or {}, width)
  end
  return all
end

return Timeline
