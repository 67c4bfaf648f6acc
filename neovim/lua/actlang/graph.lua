-- A transition diagram as data: the ways to its states, and its listing.
local M = {}

---@class actlang.DiagramState
---@field values actlang.Assignment
---@field initial boolean
---@field cut boolean Whether it has successors that are not listed.
---@field via? integer The last transition of a way to it.
---@field line integer Its place in `lines`.

---@class actlang.DiagramTransition
---@field from integer
---@field to integer
---@field step actlang.Assignment
---@field label string
---@field laws actlang.Remark[] Only their places.
---@field onPlan boolean

--- All positions in it count from 0.
---@class actlang.Diagram
---@field states actlang.DiagramState[]
---@field transitions actlang.DiagramTransition[]
---@field lines string[]
---@field svg? string

local MARKS = {
  initial = "ActlangInitial",
  goal = "ActlangGoal",
  ["dead end"] = "ActlangDeadEnd",
  cut = "ActlangCut",
  ["on plan"] = "ActlangOnPlan",
}

---@param list actlang.Assignment[]
---@return actlang.Assignment[]
local function reversed(list)
  local backwards = {}
  for index, item in ipairs(list) do
    backwards[#list + 1 - index] = item
  end
  return backwards
end

---@param diagram actlang.Diagram
---@param node integer
---@return actlang.Trajectory
function M.way_to(diagram, node)
  local state = diagram.states[node + 1]
  local way = { steps = {}, states = { state.values } }
  while state.via do
    local transition = diagram.transitions[state.via + 1]
    state = diagram.states[transition.from + 1]
    table.insert(way.steps, transition.step)
    table.insert(way.states, state.values)
  end
  return { steps = reversed(way.steps), states = reversed(way.states) }
end

---@param one actlang.Assignment
---@param other actlang.Assignment
---@return boolean
local function agree(one, other)
  return vim.iter(pairs(one)):all(function(name, value)
    return other[name] == nil or other[name] == value
  end)
end

--- Follows a way from an earlier diagram, whose states had other numbers, as far as it still goes.
---@param diagram actlang.Diagram
---@param way actlang.Trajectory
---@return integer? node
function M.end_of(diagram, way)
  local node = vim.iter(ipairs(diagram.states)):find(function(_, state)
    return state.initial and agree(state.values, way.states[1])
  end)
  node = node and node - 1
  local outgoing = {}
  for _, transition in ipairs(diagram.transitions) do
    outgoing[transition.from] = outgoing[transition.from] or {}
    table.insert(outgoing[transition.from], transition)
  end
  for index, step in ipairs(way.steps) do
    local taken = vim.iter(outgoing[node] or {}):find(function(transition)
      return vim.deep_equal(transition.step, step)
        and agree(diagram.states[transition.to + 1].values, way.states[index + 1])
    end)
    if not taken then
      break
    end
    node = taken.to
  end
  return node
end

--- A line such as `s3 (goal, on plan): lit`.
---@param text string
---@param node integer
---@return actlang.Row
local function state_row(text, node)
  local name, marks = text:match("^%w*"), text:match("^%w+ %((.-)%):")
  local spans = { { first = 0, after = #name, item = { text = name, group = "ActlangTitle" } } }
  for first, mark in (marks or ""):gmatch("()(%a[^,]*)") do
    local start = #name + #" (" + first - 1
    table.insert(spans, { first = start, after = start + #mark, item = { text = mark, group = MARKS[mark] } })
  end
  return { text = text, spans = spans, node = node }
end

--- One for each of the diagram's `lines`, where a state has its transitions below it.
---@param diagram actlang.Diagram
---@return actlang.Row[]
function M.rows(diagram)
  local all, last_line = {}, {}
  for position, state in ipairs(diagram.states) do
    all[state.line + 1] = state_row(diagram.lines[state.line + 1], position - 1)
    last_line[position - 1] = state.line + 1
  end
  for _, transition in ipairs(diagram.transitions) do
    local line = last_line[transition.from] + 1
    local group = transition.onPlan and "ActlangOnPlan" or nil
    all[line] = { text = diagram.lines[line], group = group, node = transition.from, transition = transition }
    last_line[transition.from] = line
  end
  return all
end

return M
