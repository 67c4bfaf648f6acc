-- The window beside a list of steps, which shows the state that the list's cursor is on. Also the keys that move it.
local options = require("actlang.options")
local remarks = require("actlang.remarks")
local rows = require("actlang.rows")
local scratch = require("actlang.scratch")
local state_rows = require("actlang.state_rows")
local why = require("actlang.why")

---@class actlang.StatePane
---@field source integer
---@field list integer The buffer with the steps.
---@field kind string
---@field split "right"|"above"
---@field keys actlang.Keys
---@field timeline? actlang.Timeline
---@field state? integer
---@field playing? table Stands for the present run of `play`.
local StatePane = {}
StatePane.__index = StatePane

--- So long the last state stays while the pictures and goals of the next are awaited, so that the rows do not jump.
local PATIENCE_MS = 250

function StatePane:draw()
  local buffer = scratch.find(self.source, self.kind)
  local window, timeline, state = buffer and scratch.window_of(buffer), self.timeline, self.state
  if not (buffer and window and timeline and state) then
    return
  end
  local function draw_again()
    if self.timeline == timeline then
      self:draw()
    end
  end
  timeline:fetch(draw_again)
  local wait = timeline:is_waiting() and timeline.asked_at + PATIENCE_MS - vim.uv.now() or 0
  if wait > 0 then
    vim.defer_fn(draw_again, wait)
    return
  end
  local where = state == 0 and "Initially"
    or ("After step %d of %d: %s"):format(state, timeline.last, timeline.plan.display.steps[state])
  local marks = (self.playing and "▶ " or "") .. (timeline.is_stale and "(stale) " or "")
  scratch.set_title(buffer, marks .. where, "WinBar")
  rows.draw(buffer, state_rows.of(timeline, state, vim.api.nvim_win_get_width(window)))
end

local function explain_or_go_to()
  local row, item = rows.at_cursor()
  if row.timeline and item and item.remark then
    remarks.go_to(row.timeline.source, item.remark)
  elseif row.timeline then
    why.explain(row.timeline.source, assert(rows.position()))
  end
end

--- Opens the window, unless it is open or there is no room for it.
function StatePane:open()
  local list_window = vim.fn.bufwinid(self.list)
  local shown = scratch.find(self.source, self.kind)
  if shown and scratch.window_of(shown) or list_window == -1 then
    return
  end
  local has_room, buffer, window = pcall(scratch.open, self.source, self.kind, self.split, list_window)
  if not has_room then
    return self:close()
  end
  scratch.make_plain(window)
  vim.wo[window][0].wrap = false
  scratch.map(buffer, self.keys)
  scratch.map(buffer, {
    ["<CR>"] = { "Explain the value or the piece, or go to the goal", explain_or_go_to },
    q = { "Close", vim.schedule_wrap(function()
      scratch.close(self.list)
    end) },
  })
  vim.api.nvim_create_autocmd("WinResized", {
    callback = function()
      if vim.list_contains(vim.v.event.windows or {}, window) then
        self:draw()
      end
      return not vim.api.nvim_buf_is_valid(buffer)
    end,
  })
end

function StatePane:close()
  scratch.close(scratch.find(self.source, self.kind))
end

--- Selects the state at the list's cursor.
---@return boolean has_changed
function StatePane:select_at_cursor()
  local window = vim.fn.bufwinid(self.list)
  local row = window ~= -1 and rows.at_cursor(window) or {}
  local state = row.timeline and (row.state or row.timeline.last)
  if not row.timeline or row.timeline == self.timeline and state == self.state then
    return false
  end
  if self.timeline and self.timeline ~= row.timeline then
    self.timeline:cancel()
  end
  self.timeline, self.state = row.timeline, state
  return true
end

--- For when the list has been drawn anew.
function StatePane:refresh()
  local was_open = self.timeline ~= nil
  local has_changed = self:select_at_cursor()
  local is_listed = vim.iter(rows.of(self.list)):any(function(row)
    return row.timeline ~= nil and row.timeline == self.timeline
  end)
  self.playing = not has_changed and self.playing or nil
  if not is_listed then
    self.timeline = nil
    return self:close()
  elseif not was_open then
    self:open()
  end
  self:draw()
end

--- Puts the list's cursor on the step to a state.
---@param state integer
---@return boolean has_such_a_step
function StatePane:go_to(state)
  local window = vim.fn.bufwinid(self.list)
  for line, row in ipairs(window ~= -1 and rows.of(self.list) or {}) do
    if row.state == state and row.timeline == self.timeline then
      vim.api.nvim_win_set_cursor(window, { line, 0 })
      self.state = state
      self:open()
      self:draw()
      return true
    end
  end
  return false
end

---@param steps integer
function StatePane:move(steps)
  self:select_at_cursor()
  self.playing = nil
  if self.timeline then
    self:go_to(math.max(math.min(self.state + steps, self.timeline.last), 0))
  end
end

function StatePane:play_or_pause()
  self:select_at_cursor()
  if self.playing or not self.timeline then
    self.playing = nil
    return self:draw()
  end
  local run = {}
  local function show(state)
    self.playing = state < self.timeline.last and run or nil
    if not self:go_to(state) then
      self.playing = nil
      return self:draw()
    end
    vim.defer_fn(function()
      if self.playing == run and self.timeline then
        show(state + 1)
      end
    end, options.current.play_interval)
  end
  show(self.state < self.timeline.last and self.state + 1 or 0)
end

--- The window opens once the list has states, and closes with the list.
---@param list integer A split of the plugin.
---@param split "right"|"above"
---@param keys actlang.Keys Those of the list that work in the pane too.
---@return actlang.StatePane
function StatePane.attach(list, split, keys)
  local self = setmetatable({ source = scratch.source_of(list), list = list, split = split }, StatePane)
  self.keys = vim.tbl_extend("error", keys, {
    ["]]"] = {
      "Show the next state",
      function()
        self:move(vim.v.count1)
      end,
    },
    ["[["] = {
      "Show the state before",
      function()
        self:move(-vim.v.count1)
      end,
    },
    P = {
      "Play or pause",
      function()
        self:play_or_pause()
      end,
    },
  })
  scratch.map(list, self.keys)
  vim.api.nvim_create_autocmd("CursorMoved", {
    buffer = list,
    callback = function()
      local was_open = self.timeline ~= nil
      if self:select_at_cursor() then
        self.playing = nil
        if not was_open then
          self:open()
        end
        self:draw()
      end
    end,
  })
  self.kind = scratch.kind_of(list) .. "/state"
  scratch.on_close(list, function()
    if self.timeline then
      self.timeline:cancel()
    end
    self.timeline, self.playing = nil, nil
    local pane = scratch.find(self.source, self.kind)
    if pane then
      scratch.close_soon(pane)
    end
  end)
  return self
end

return StatePane
