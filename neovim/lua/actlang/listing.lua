-- The results of a buffer in full, in a split where they can be scrolled, searched, copied and asked about.
local inline = require("actlang.inline")
local message = require("actlang.message")
local remarks = require("actlang.remarks")
local results = require("actlang.results")
local scratch = require("actlang.scratch")
local stepper = require("actlang.stepper")
local trajectory = require("actlang.trajectory")
local why = require("actlang.why")

local M = {}

local KIND = "results"
local namespace = vim.api.nvim_create_namespace("actlang.listing")

---@param source integer
---@return string[] lines
---@return table<integer, actlang.Shown> headings By line, from 1.
local function lay_out(source)
  local lines, headings = {}, {}
  for _, result in ipairs(results.of(source)) do
    if #lines > 0 then
      table.insert(lines, "")
    end
    headings[#lines + 1] = result
    for _, text in ipairs(vim.list_extend({ (inline.heading(result)) }, result.lines)) do
      vim.list_extend(lines, vim.split(text, "\n"))
    end
  end
  return lines, headings
end

--- Does nothing unless the listing is open.
---@param source integer
function M.refresh(source)
  local buffer = scratch.find(source, KIND)
  if not buffer then
    return
  elseif #results.of(source) == 0 then
    return vim.api.nvim_buf_delete(buffer, { force = true })
  end
  local lines, headings = lay_out(source)
  scratch.fill(buffer, lines)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for line, result in pairs(headings) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, line - 1, 0, { line_hl_group = select(2, inline.heading(result)) })
  end
end

--- The result that the cursor is in, if it is in the listing.
---@param source integer
---@return actlang.Shown?
function M.result(source)
  if scratch.find(source, KIND) == vim.api.nvim_get_current_buf() then
    local _, headings = lay_out(source)
    for line = vim.fn.line("."), 1, -1 do
      if headings[line] then
        return headings[line]
      end
    end
  end
end

--- The name that the cursor is on, as the changes of a step are written: `+name`, `-name` or `name = value`.
---@param state actlang.Assignment
---@return string?
local function fluent_at_cursor(state)
  local word = vim.fn.expand("<cWORD>"):gsub("^[+-]", ""):gsub(",$", "")
  return state[word] ~= nil and word or nil
end

--- The same for `+(on a b)`, which has spaces in it.
---@param state actlang.Assignment
---@return string?
local function atom_at_cursor(state)
  local column = vim.fn.col(".")
  for start, atom, after in vim.api.nvim_get_current_line():gmatch("()[+-](%b())()") do
    if start <= column and column < after then
      return vim.iter(vim.tbl_keys(state)):find(function(name)
        return trajectory.written(name, "pddl") == atom
      end)
    end
  end
end

--- The state after the step that the cursor is on. The heading stands for the initial state.
---@param source integer
---@return actlang.Position?
function M.position(source)
  local result, text = M.result(source), vim.api.nvim_get_current_line()
  if not result then
    return nil
  end
  local is_start = text == inline.heading(result) or vim.startswith(text, "Chosen initially")
  local state = is_start and 0 or tonumber(text:match("^%s*(%d+)%. "))
  local position = state and results.position(result, state)
  if position then
    local at_cursor = position.notation == "pddl" and atom_at_cursor or fluent_at_cursor
    position.fluent = at_cursor(position.plan.states[state + 1])
  end
  return position
end

--- The remark that the cursor's line quotes.
---@param result actlang.Result
---@return actlang.Remark?
local function remark_at_cursor(result)
  local text = vim.api.nvim_get_current_line()
  return vim.iter(remarks.of(result.result)):find(function(remark)
    local place = remarks.place(remark)
    return place and text:find(vim.pesc(place) .. "%f[%D]") ~= nil
  end)
end

---@param source integer
local function activate(source)
  local remark, position = remark_at_cursor(assert(M.result(source))), M.position(source)
  if remark then
    remarks.go_to(source, remark)
  elseif position then
    why.explain(source, position)
  end
end

---@param source integer
function M.open(source)
  if #results.of(source) == 0 then
    return message.warn("There is no result to show. Use :Actlang plan")
  end
  local buffer, window = scratch.open(source, KIND, "below")
  -- Steps have their own numbers.
  vim.wo[window][0].number = false
  vim.wo[window][0].relativenumber = false
  vim.wo[window][0].winbar = "%#ActlangMuted#<CR> explain or go to   s step from here   q close"
  vim.keymap.set("n", "<CR>", function()
    activate(source)
  end, { buffer = buffer, desc = "Explain the value or go to the reason" })
  vim.keymap.set("n", "s", function()
    stepper.open(source, M.position(source))
  end, { buffer = buffer, nowait = true, desc = "Step from here" })
  M.refresh(source)
  vim.api.nvim_set_current_win(window)
end

return M
