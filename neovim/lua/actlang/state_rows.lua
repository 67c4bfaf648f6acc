-- One state in full: its pictures, the goals that remain, and its values by name.
local pictures = require("actlang.pictures")
local rows = require("actlang.rows")
local variables = require("actlang.variables")

local M = {}

---@param all actlang.Row[]
---@param known? actlang.Goals
---@param state integer
---@param width integer
local function add_goals(all, known, state, width)
  local unmet = known and #known.goals > 0 and known.unmet[state + 1]
  if not (known and unmet) then
    return
  elseif #unmet == 0 then
    return rows.add_title(all, "The goal holds", "ActlangSummary")
  end
  rows.add_title(all, ("Goals that remain: %d of %d"):format(#unmet, #known.goals))
  local items = vim.tbl_map(function(position)
    local goal = known.goals[position + 1]
    return { text = goal.message:match("^`(.*)`$") or goal.message, remark = goal }
  end, unmet)
  rows.add_in_columns(all, items, width)
end

--- Each name starts a new row, except that the fluents without arguments stand together.
---@param all actlang.Row[]
---@param title string
---@param facts actlang.Fact[]
---@param width integer
---@param highlight? string
local function add_facts(all, title, facts, width, highlight)
  local plain, groups = {}, {}
  for _, fact in ipairs(facts) do
    local name, last = fact.variable.group, groups[#groups]
    if fact.variable.name == name or fact.variable.name == ("(%s)"):format(name) then
      table.insert(plain, fact)
    elseif last and last[1].variable.group == name then
      table.insert(last, fact)
    else
      table.insert(groups, { fact })
    end
  end
  if #facts > 0 then
    rows.add_title(all, title)
  end
  for _, group in ipairs(vim.list_extend({ plain }, groups)) do
    rows.add_in_columns(all, group, width, highlight)
  end
end

---@param timeline actlang.Timeline
---@param state integer
---@param width integer
---@return actlang.Row[]
function M.of(timeline, state, width)
  local display = timeline.plan.display
  local all = pictures.rows(display.pictures, timeline.drawings and timeline.drawings[state] or {}, state)
  add_goals(all, timeline.goals, state, width)
  local held, idle = {}, {}
  for _, variable in ipairs(display.variables) do
    local fact = variables.fact(variable, state)
    if state == 0 and variable.chosen then
      fact.text = fact.text .. " (chosen)"
    end
    table.insert((fact.holds or fact.is_new) and held or idle, fact)
  end
  add_facts(all, "State", held, width)
  add_facts(all, state == 0 and "False" or "False as before", idle, width, "ActlangMuted")
  for _, row in ipairs(all) do
    row.timeline, row.state = timeline, state
  end
  return all
end

return M
