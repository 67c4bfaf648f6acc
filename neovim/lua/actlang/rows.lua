-- The lines of a split, each with what it stands for.
local scratch = require("actlang.scratch")

local M = {}

--- A few words within a row.
---@class actlang.Item
---@field text string
---@field group? string
---@field fluent? string What to ask `actlang/why` about.
---@field remark? actlang.Remark

---@class actlang.Span
---@field first integer In bytes, from 0.
---@field after integer
---@field item actlang.Item

---@class actlang.Row
---@field text string
---@field group? string
---@field spans? actlang.Span[]
---@field timeline? actlang.Timeline
---@field state? integer Of the timeline. Without it, the row is about the last.
---@field remark? actlang.Remark
---@field result? actlang.Shown
---@field action? actlang.Action
---@field is_tickable? boolean
---@field takes_ticked? boolean
---@field folded? integer How many of the next rows are folded into this one.
---@field node? integer A position in a diagram's `states`, from 0.
---@field transition? actlang.DiagramTransition

local INDENT = "  "
local namespace = vim.api.nvim_create_namespace("actlang.rows")

---@type table<integer, actlang.Row[]>
local by_buffer = {}

---@param row actlang.Row
---@param gap string
---@param item actlang.Item
function M.append(row, gap, item)
  local first = #row.text + #gap
  row.text, row.spans = row.text .. gap .. item.text, row.spans or {}
  table.insert(row.spans, { first = first, after = #row.text, item = item })
end

--- Adds the items to `rows`, in as many columns as fit.
---@param rows actlang.Row[]
---@param items actlang.Item[]
---@param width integer
---@param group? string
function M.add_in_columns(rows, items, width, group)
  local widths, widest = {}, 0
  for index, item in ipairs(items) do
    widths[index] = vim.api.nvim_strwidth(item.text)
    widest = math.max(widest, widths[index])
  end
  local columns = math.max(math.floor(width / (widest + #INDENT)), 1)
  for index, item in ipairs(items) do
    local starts_row = (index - 1) % columns == 0
    if starts_row then
      table.insert(rows, { text = "", group = group })
    end
    M.append(rows[#rows], INDENT .. (" "):rep(starts_row and 0 or widest - widths[index - 1]), item)
  end
end

--- Adds a title to `rows`.
---@param rows actlang.Row[]
---@param title string
---@param group? string
function M.add_title(rows, title, group)
  if #rows > 0 then
    table.insert(rows, { text = "" })
  end
  table.insert(rows, { text = title, group = group or "ActlangTitle" })
end

---@param buffer integer
---@param rows actlang.Row[]
function M.draw(buffer, rows)
  if not by_buffer[buffer] then
    scratch.on_close(buffer, function()
      by_buffer[buffer] = nil
    end)
  end
  by_buffer[buffer] = rows
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  scratch.fill(
    buffer,
    vim.tbl_map(function(row)
      return (row.text:gsub("\n", " "))
    end, rows)
  )
  for line, row in ipairs(rows) do
    if row.group then
      local mark = { end_col = #row.text, hl_group = row.group, priority = 100 }
      vim.api.nvim_buf_set_extmark(buffer, namespace, line - 1, 0, mark)
    end
    for _, span in ipairs(row.spans or {}) do
      if span.item.group then
        local mark = { end_col = span.after, hl_group = span.item.group }
        vim.api.nvim_buf_set_extmark(buffer, namespace, line - 1, span.first, mark)
      end
    end
  end
end

---@param buffer integer
---@return actlang.Row[]
function M.of(buffer)
  return by_buffer[buffer] or {}
end

--- Outside the plugin's splits, the row is an empty one.
---@param window? integer By default the current one.
---@return actlang.Row
---@return actlang.Item?
function M.at_cursor(window)
  local line, column = unpack(vim.api.nvim_win_get_cursor(window or 0))
  local row = M.of(vim.api.nvim_win_get_buf(window or 0))[line] or { text = "" }
  for _, span in ipairs(row.spans or {}) do
    -- The indentation counts as a part of what follows it.
    if column < span.after and (span.first <= column or not row.text:sub(1, span.first):find("%S")) then
      return row, span.item
    end
  end
  return row, nil
end

--- The state, and perhaps the fluent, that the cursor is on.
---@return actlang.Position?
function M.position()
  local row, item = M.at_cursor()
  return row.timeline and row.timeline:position(row.state, item and item.fluent)
end

return M
