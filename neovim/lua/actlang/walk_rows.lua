-- A walk as the stepper lists it: the steps so far, what can be done next, and why the rest cannot.
local remarks = require("actlang.remarks")
local rows = require("actlang.rows")

local M = {}

--- Of the actions that share a reason, so many are named before their fold is opened.
local NAMES_IN_A_SUMMARY = 3

---@param all actlang.Row[]
---@param walk actlang.Walk
---@param width? integer
local function add_steps(all, walk, width)
  local steps = walk.timeline:step_rows("  ", width)
  rows.add_title(all, "Steps")
  table.insert(all, steps[0] or { text = "  Initially", group = "ActlangMuted", state = 0 })
  vim.list_extend(all, steps)
  if #walk.outcomes > 1 then
    local kind = walk.timeline.last == 0 and "Initial state" or "Outcome"
    local text = ("  %s %d of %d   o next"):format(kind, walk.outcome, #walk.outcomes)
    table.insert(all, { text = text, group = "ActlangFailure" })
  end
end

---@param all actlang.Row[]
---@param walk actlang.Walk
local function add_problems(all, walk)
  if #walk.problems > 0 then
    table.insert(all, { text = "" })
  end
  for _, problem in ipairs(walk.problems) do
    table.insert(all, { text = remarks.text(problem), group = "ActlangFailure", remark = problem })
  end
end

---@param all actlang.Row[]
---@param walk actlang.Walk
---@return integer first_choice Its line.
local function add_executable(all, walk)
  rows.add_title(all, "Executable")
  local first = #all + 1
  for _, action in ipairs(walk.actions) do
    if action.executable then
      table.insert(all, { text = "  " .. action.action, action = action })
    end
  end
  if #all < first then
    table.insert(all, { text = "  (none)", group = "ActlangMuted" })
  end
  if not walk.are_all_listed then
    table.insert(all, { text = "  (more steps of several actions are possible)", group = "ActlangMuted" })
  end
  return first
end

---@param walk actlang.Walk
---@return actlang.Row
local function ticked_row(walk)
  local step, names = walk:ticked_step(), {}
  for index, part in ipairs(walk:ticked_parts()) do
    names[index] = part.action
  end
  local is_listed = vim.iter(walk.actions):any(function(action)
    return action.executable and vim.deep_equal(action.step, step)
  end)
  local row = { text = "  Take: " .. (#names > 0 and table.concat(names, ", ") or "(nothing)"), takes_ticked = true }
  if walk.are_all_listed and not is_listed then
    rows.append(row, "  ", { text = "(not executable; <CR> tells why)", group = "ActlangFailure" })
  end
  return row
end

--- In a fold, for when it is hard to guess which actions go together.
---@param all actlang.Row[]
---@param walk actlang.Walk
local function add_whole_steps(all, walk)
  local steps = vim.tbl_filter(function(action)
    return action.executable
  end, walk.actions)
  if #steps > 0 then
    local text = walk.are_all_listed and "  All that can be done (%d)" or "  Some of what can be done (%d)"
    table.insert(all, { text = text:format(#steps), folded = #steps })
  end
  for _, action in ipairs(steps) do
    table.insert(all, { text = "    " .. action.action, action = action })
  end
end

---@param all actlang.Row[]
---@param walk actlang.Walk
---@return integer first_choice Its line.
local function add_parts(all, walk)
  rows.add_title(all, "Executable together")
  rows.append(all[#all], "   ", { text = "x tick  <CR> take", group = "ActlangMuted" })
  table.insert(all, ticked_row(walk))
  local first = #all + 1
  for _, part in ipairs(walk.parts) do
    local is_ticked = walk.ticked[part.action]
    local text = ("  [%s] %s"):format(is_ticked and "x" or " ", part.action)
    table.insert(all, { text = text, group = is_ticked and "ActlangAdded" or nil, action = part, is_tickable = true })
    if not part.executable then
      rows.append(all[#all], "  ", { text = "(only with others)", group = "ActlangMuted" })
    end
  end
  first = math.min(first, #all)
  add_whole_steps(all, walk)
  return first
end

---@param all actlang.Row[]
---@param walk actlang.Walk
---@param group actlang.BlockedActions
local function add_blocked(all, walk, group)
  local actions, names = {}, {}
  for index, position in ipairs(group.actions) do
    actions[index] = walk.actions[position + 1]
    if index <= NAMES_IN_A_SUMMARY + 1 then
      names[index] = index <= NAMES_IN_A_SUMMARY and actions[index].action or "…"
    end
  end
  if #actions == 1 then
    table.insert(all, { text = "  " .. names[1], action = actions[1] })
  else
    table.insert(all, { text = ("  %s: %s"):format(group.summary, table.concat(names, ", ")), folded = #actions })
    for _, action in ipairs(actions) do
      table.insert(all, { text = "    " .. action.action, action = action })
    end
  end
  for _, reason in ipairs(group.reasons) do
    table.insert(all, { text = "    " .. remarks.text(reason), group = "ActlangMuted", remark = reason })
  end
end

---@param walk actlang.Walk
---@param width? integer Of the window.
---@return actlang.Row[] rows
---@return integer first_choice Its line.
function M.of(walk, width)
  local steps = walk.timeline and walk.timeline.last
  local where = not steps and "" or steps == 0 and ": the initial state" or (": after step %d"):format(steps)
  local all =
    { { text = "Stepping" .. where .. (walk.is_at_goal and ". The goal holds" or ""), group = "ActlangSummary" } }
  if not walk.timeline then
    add_problems(all, walk)
    return all, 1
  end
  add_steps(all, walk, width)
  add_problems(all, walk)
  local first_choice = walk.parts and add_parts(all, walk) or add_executable(all, walk)
  if #walk.blocked > 0 then
    rows.add_title(all, "Not executable")
  end
  for _, group in ipairs(walk.blocked) do
    add_blocked(all, walk, group)
  end
  for _, row in ipairs(all) do
    row.timeline = walk.timeline
  end
  return all, first_choice
end

return M
