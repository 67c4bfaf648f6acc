-- The results of a buffer in full, in a split where they can be scrolled, searched, copied and asked about.
local StatePane = require("actlang.state_pane")
local inline = require("actlang.inline")
local lenses = require("actlang.lenses")
local message = require("actlang.message")
local models = require("actlang.models")
local remarks = require("actlang.remarks")
local results = require("actlang.results")
local rows = require("actlang.rows")
local scratch = require("actlang.scratch")
local stepper = require("actlang.stepper")
local why = require("actlang.why")

local M = {}

local KIND = "results"

--- By source buffer.
---@type table<integer, actlang.StatePane>
local panes = {}

--- The server's lines, in which those of the plan give way to rows that know their variables.
---@param result actlang.Shown
---@return actlang.Row[]
local function body_of(result)
  local steps = result.timeline and result.timeline:step_rows("") or {}
  local body = {}
  for _, text in ipairs(result.lines) do
    local state = vim.startswith(text, "Chosen initially") and 0 or tonumber(text:match("^%s*(%d+)%. "))
    if state and steps[state] then
      table.insert(body, steps[state])
      steps[state] = nil
    else
      for line in vim.gsplit(text, "\n") do
        table.insert(body, { text = line })
      end
    end
  end
  return body
end

--- A heading stands for the initial state.
---@param source integer
---@return actlang.Row[]
local function lay_out(source)
  local all = {}
  for _, result in ipairs(results.of(source)) do
    rows.add_title(all, inline.heading(result))
    local first = #all
    all[first].state = result.timeline and 0
    vim.list_extend(all, #(result.result.models or {}) > 1 and models.rows(result.result) or body_of(result))
    for line = first, #all do
      all[line].result, all[line].timeline = result, result.timeline
    end
  end
  return all
end

--- Does nothing unless the listing is open.
---@param source integer
function M.refresh(source)
  local buffer = scratch.find(source, KIND)
  if not buffer then
    return
  elseif #results.of(source) == 0 then
    return scratch.close(buffer)
  end
  rows.draw(buffer, lay_out(source))
  local has_plan = vim.iter(results.of(source)):any(function(result)
    return result.timeline ~= nil
  end)
  local keys = not has_plan and "<CR> go to"
    or lenses.rule_out_stepper(source) and "]] [[ states  P play"
    or "<CR> why  ]] [[ states  P play  s step from here"
  scratch.set_title(buffer, keys .. "  q close", "ActlangMuted")
  -- Sentences must be read to their end, while wrapping would spoil the columns of steps and models.
  local answer = assert(results.latest(source)).result
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.wo[window][0].wrap = not (answer.plans or answer.models) or answer.message ~= nil or #remarks.of(answer) > 0
  end
  panes[source]:refresh()
end

--- The remark that a row quotes.
---@param row actlang.Row
---@return actlang.Remark?
local function quoted(row)
  return vim.iter(row.result and remarks.of(row.result.result) or {}):find(function(remark)
    local place = remarks.place(remark)
    return place and row.text:find(vim.pesc(place) .. "%f[%D]") ~= nil
  end)
end

---@param source integer
local function activate(source)
  local row = rows.at_cursor()
  local remark = quoted(row)
  if remark then
    remarks.go_to(source, remark)
  elseif row.state then
    why.explain(source, assert(rows.position()))
  end
end

---@param source integer
---@param buffer integer
local function set_up(source, buffer)
  scratch.map(buffer, {
    ["<CR>"] = {
      "Explain the value or go to the reason",
      function()
        activate(source)
      end,
    },
  })
  panes[source] = StatePane.attach(buffer, "right", {
    s = {
      "Step from here",
      function()
        stepper.open(source, rows.position() or {})
      end,
    },
  })
  scratch.on_close(buffer, function()
    panes[source] = nil
  end)
end

---@param source integer
function M.open(source)
  if #results.of(source) == 0 then
    return message.warn("There is no result to show. Use :Actlang plan")
  end
  local buffer, window = scratch.open(source, KIND, "below", scratch.window_of(source))
  scratch.make_plain(window)
  vim.wo[window][0].cursorline = true
  if not panes[source] then
    set_up(source, buffer)
  end
  M.refresh(source)
  vim.api.nvim_set_current_win(window)
end

return M
