-- The split that shows a walk, and its keys.
local StatePane = require("actlang.state_pane")
local Walk = require("actlang.walk")
local lenses = require("actlang.lenses")
local message = require("actlang.message")
local remarks = require("actlang.remarks")
local rows = require("actlang.rows")
local scratch = require("actlang.scratch")
local search = require("actlang.search")
local server = require("actlang.server")
local trajectory = require("actlang.trajectory")
local walk_rows = require("actlang.walk_rows")
local why = require("actlang.why")

local M = {}

M.COMMAND = "actlang.stepThrough"
M.KIND = "stepper"

--- Both by source buffer.
local walks = {} ---@type table<integer, actlang.Walk>
local panes = {} ---@type table<integer, actlang.StatePane>

---@param window integer
---@param all actlang.Row[]
local function make_folds(window, all)
  vim.api.nvim_win_call(window, function()
    vim.cmd("silent! normal! zE")
    for line, row in ipairs(all) do
      if row.folded then
        vim.cmd.fold({ range = { line, line + row.folded } })
      end
    end
  end)
end

--- Shows the last steps above the cursor, and some choices below it.
---@param window integer
local function scroll(window)
  vim.api.nvim_win_call(window, function()
    vim.cmd("normal! zz")
  end)
end

---@param walk actlang.Walk
---@param keeps_cursor? boolean
local function draw(walk, keeps_cursor)
  local buffer = assert(scratch.find(walk.source, M.KIND))
  local shown_in = scratch.window_of(buffer)
  local all, first_choice = walk_rows.of(walk, shown_in and vim.api.nvim_win_get_width(shown_in))
  rows.draw(buffer, all)
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    make_folds(window, all)
    if not keeps_cursor then
      vim.api.nvim_win_set_cursor(window, { first_choice, 2 })
    end
  end
  panes[walk.source]:refresh()
  if not keeps_cursor then
    vim.iter(vim.fn.win_findbuf(buffer)):each(scroll)
  end
end

---@param walk actlang.Walk
local function activate(walk)
  local row = rows.at_cursor()
  if row.remark then
    remarks.go_to(walk.source, row.remark)
  elseif row.folded or vim.fn.foldclosed(".") ~= -1 then
    vim.cmd("silent! normal! za")
  elseif row.takes_ticked or row.is_tickable and #walk:ticked_parts() > 0 then
    walk:take(walk:ticked_step())
  elseif row.action and row.action.executable then
    walk:take(row.action.step)
  elseif row.action then
    remarks.list(walk.source, ("Why %s is not executable"):format(row.action.action), row.action.reasons)
  elseif row.state then
    why.explain(walk.source, assert(rows.position()))
  end
end

---@param walk actlang.Walk
local function tick(walk)
  local row = rows.at_cursor()
  if row.is_tickable then
    walk:tick(row.action)
    draw(walk, true)
  end
end

---@param walk actlang.Walk
local function step_from_here(walk)
  walk:go(trajectory.prefix(walk.timeline.plan, rows.at_cursor().state))
end

---@param walk actlang.Walk
local function plan_from_here(walk)
  server.execute(walk.source, search.COMMAND, { after = trajectory.prefix(walk.timeline.plan), query = walk.query })
end

---@param source integer
---@param act fun(walk: actlang.Walk)
---@return fun()
local function when_ready(source, act)
  return function()
    local walk = walks[source]
    -- While an answer is awaited, the lines are those of the state before.
    if walk and not walk.cancel_request and (walk.timeline or act == activate) then
      act(walk)
    end
  end
end

---@param source integer
local function forget_walk(source)
  if walks[source] then
    walks[source]:cancel()
    walks[source] = nil
  end
end

---@param source integer
---@param buffer integer
local function set_up(source, buffer)
  scratch.map(buffer, {
    ["<CR>"] = { "Take the action, explain the value or go to the reason", when_ready(source, activate) },
    x = { "Tick the action", when_ready(source, tick) },
  })
  panes[source] = StatePane.attach(buffer, "above", {
    u = { "Undo the last step", when_ready(source, Walk.undo) },
    o = { "Go to the next outcome of the last step", when_ready(source, Walk.next_outcome) },
    s = { "Drop the steps after this state", when_ready(source, step_from_here) },
    p = { "Plan from here", when_ready(source, plan_from_here) },
  })
  scratch.on_close(buffer, function()
    forget_walk(source)
    panes[source] = nil
  end)
end

---@param walk actlang.Walk
local function show(walk)
  local buffer, window = scratch.open(walk.source, M.KIND, "right", -1)
  scratch.make_plain(window)
  for name, value in pairs({ cursorline = true, foldenable = true, foldmethod = "manual", foldtext = "", foldlevel = 0 }) do
    vim.wo[window][0][name] = value
  end
  scratch.set_title(buffer, "<CR> take  u undo  p plan  ]] [[ states  P play  q close", "ActlangMuted")
  if not panes[walk.source] then
    set_up(walk.source, buffer)
  end
  vim.api.nvim_set_current_win(window)
  vim.opt_local.fillchars:append({ fold = " " })
  draw(walk)
end

---@param source integer
---@param start { plan?: actlang.Trajectory, query?: string|integer } Without a plan, the initial state.
function M.open(source, start)
  forget_walk(source)
  local walk
  walk = Walk.new(source, start, function()
    if scratch.find(source, M.KIND) then
      draw(walk)
    elseif walk.is_unsupported then
      forget_walk(source)
      message.warn(table.concat(vim.tbl_map(remarks.text, walk.problems), "\n"))
    else
      show(walk)
    end
  end)
  walks[source] = walk
  -- Where no lens offers the stepper the server may refuse, so no window opens before it has answered.
  if scratch.find(source, M.KIND) or lenses.first(source, M.COMMAND) then
    show(walk)
  end
  walk:replay()
end

---@param source integer
---@return actlang.Timeline?
function M.timeline(source)
  return walks[source] and walks[source].timeline
end

--- All of them, since the file that changed may be included by any.
function M.refresh()
  for source, walk in pairs(walks) do
    if server.client(source) then
      walk:replay()
    end
  end
end

return M
