-- The split that shows a walk, and its keys.
local Walk = require("actlang.walk")
local remarks = require("actlang.remarks")
local scratch = require("actlang.scratch")
local search = require("actlang.search")
local server = require("actlang.server")
local trajectory = require("actlang.trajectory")
local why = require("actlang.why")

local M = {}

--- A line of the split, and what it stands for.
---@class actlang.Row
---@field text string
---@field group? string
---@field state? integer
---@field fluent? string
---@field action? actlang.Action
---@field remark? actlang.Remark

local KIND = "stepper"
local namespace = vim.api.nvim_create_namespace("actlang.stepper")

--- By source buffer.
---@type table<integer, { walk: actlang.Walk, rows: actlang.Row[] }>
local steppers = {}

---@param walk actlang.Walk
---@return actlang.Row[]
local function heading_rows(walk)
  local steps = walk.plan and #walk.plan.steps
  local where = not steps and "" or steps == 0 and ": the initial state" or (": after step %d"):format(steps)
  local rows = {
    { text = "Stepping" .. where .. (walk.is_at_goal and ". The goal holds" or ""), group = "ActlangSummary" },
    { text = "<CR> take, explain or go to   u undo   p plan from here   q close", group = "ActlangMuted" },
  }
  if #walk.outcomes > 1 then
    local text = ("%s %d of %d   o next"):format(
      steps == 0 and "Initial state" or "Outcome",
      walk.outcome,
      #walk.outcomes
    )
    table.insert(rows, { text = text, group = "ActlangFailure" })
  end
  for _, problem in ipairs(walk.problems) do
    table.insert(rows, { text = remarks.text(problem), group = "ActlangFailure", remark = problem })
  end
  return rows
end

---@param walk actlang.Walk
---@return actlang.Row[] rows
---@return integer? first_action Its line.
local function rows_of(walk)
  local rows = heading_rows(walk)
  if not walk.plan then
    return rows
  end
  ---@param title string
  ---@param body actlang.Row[]
  local function section(title, body)
    if #body > 0 then
      vim.list_extend(vim.list_extend(rows, { { text = "" }, { text = title, group = "Title" } }), body)
    end
  end

  local steps, held, idle, possible, impossible = {}, {}, {}, {}, {}
  for number, step in ipairs(walk.plan.steps) do
    steps[number] = { text = ("  %d. %s"):format(number, trajectory.step_text(step, walk.notation)), state = number }
  end
  for _, fluent in ipairs(trajectory.fluents(walk.plan, #steps, walk.notation)) do
    local group = fluent.has_changed and "ActlangLine" or fluent.is_idle and "ActlangMuted" or nil
    table.insert(fluent.is_idle and idle or held, { text = "  " .. fluent.text, group = group, fluent = fluent.name })
  end
  for _, action in ipairs(walk.actions) do
    table.insert(action.executable and possible or impossible, { text = "  " .. action.action, action = action })
    for _, reason in ipairs(action.executable and {} or action.reasons) do
      table.insert(impossible, { text = "    " .. remarks.text(reason), group = "ActlangMuted", remark = reason })
    end
  end
  section("Steps", steps)
  section("State", held)
  section("Executable", #possible > 0 and possible or { { text = "  (none)", group = "ActlangMuted" } })
  local first_action = #rows - math.max(#possible, 1) + 1
  if not walk.are_all_listed then
    table.insert(rows, { text = "  (more steps of several actions are possible)", group = "ActlangMuted" })
  end
  section("Not executable", impossible)
  section("False as before", idle)
  return rows, first_action
end

---@param source integer
local function draw(source)
  local buffer, stepper = scratch.find(source, KIND), steppers[source]
  if not buffer then
    return
  end
  local rows, first_action = rows_of(stepper.walk)
  stepper.rows = rows
  scratch.fill(
    buffer,
    vim.tbl_map(function(row)
      return (row.text:gsub("\n", " "))
    end, rows)
  )
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for line, row in ipairs(rows) do
    if row.group then
      vim.api.nvim_buf_set_extmark(buffer, namespace, line - 1, 0, { line_hl_group = row.group })
    end
  end
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.api.nvim_win_set_cursor(window, { first_action or 1, 2 })
  end
end

--- What the cursor is on, if it is in the stepper.
---@param source integer
---@return actlang.Position?
function M.position(source)
  local stepper = scratch.find(source, KIND) == vim.api.nvim_get_current_buf() and steppers[source]
  if stepper and stepper.walk.plan then
    local row = stepper.rows[vim.fn.line(".")]
    local plan = trajectory.prefix(stepper.walk.plan, row.state)
    return { plan = plan, query = stepper.walk.query, notation = stepper.walk.notation, fluent = row.fluent }
  end
end

---@param walk actlang.Walk
---@param row actlang.Row
local function activate(walk, row)
  if row.remark then
    remarks.go_to(walk.source, row.remark)
  elseif row.action and row.action.executable then
    walk:take(row.action)
  elseif row.action then
    remarks.list(walk.source, ("Why %s is not executable"):format(row.action.action), row.action.reasons)
  elseif row.fluent or row.state then
    why.explain(walk.source, assert(M.position(walk.source)))
  end
end

---@param walk actlang.Walk
local function plan_from_here(walk)
  server.execute(walk.source, search.COMMAND, { after = trajectory.prefix(walk.plan), query = walk.query })
end

---@type table<string, [string, fun(walk: actlang.Walk, row: actlang.Row)]>
local KEYS = {
  ["<CR>"] = { "Take the action, explain the value or go to the reason", activate },
  u = { "Undo the last step", Walk.undo },
  o = { "Go to the next outcome of the last step", Walk.next_outcome },
  p = { "Plan from here", plan_from_here },
}

---@param source integer
local function forget(source)
  if steppers[source] then
    steppers[source].walk:cancel()
    steppers[source] = nil
  end
end

---@param source integer
---@param start? actlang.Position By default the initial state.
function M.open(source, start)
  forget(source)
  local buffer, window = scratch.open(source, KIND, "right")
  vim.wo[window][0].number = false
  vim.wo[window][0].relativenumber = false
  vim.wo[window][0].linebreak = true
  local stepper = { rows = {} }
  stepper.walk = Walk.new(source, start, function()
    draw(source)
  end)
  steppers[source] = stepper
  for key, binding in pairs(KEYS) do
    vim.keymap.set("n", key, function()
      local row = stepper.rows[vim.fn.line(".")]
      -- While an answer is awaited, the lines are those of the state before.
      if (stepper.walk.plan or row.remark and key == "<CR>") and not stepper.walk.cancel_request then
        binding[2](stepper.walk, row)
      end
    end, { buffer = buffer, nowait = true, desc = binding[1] })
  end
  vim.api.nvim_create_autocmd("BufWipeout", {
    buffer = buffer,
    callback = function()
      forget(source)
    end,
  })
  vim.api.nvim_set_current_win(window)
  draw(source)
  stepper.walk:replay()
end

--- All of them, since the file that changed may be included by any.
function M.refresh()
  for source, stepper in pairs(steppers) do
    if server.client(source) then
      stepper.walk:replay()
    end
  end
end

return M
