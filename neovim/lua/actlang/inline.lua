-- Virtual lines below a line of the source.
local options = require("actlang.options")
local remarks = require("actlang.remarks")

local M = {}

---@alias actlang.VirtualLine [string, string][] Pieces of text, each with its highlight group.

local namespace = vim.api.nvim_create_namespace("actlang.inline")

--- Virtual lines are cut at the window's edge, and a summary can be a long sentence.
local SUMMARY_WIDTH = 72

--- The outcomes that are not failures.
local FOUND = { plan = true, models = true, valid = true, ok = true }

---@param text string
---@return string[]
local function wrap(text)
  local lines = {}
  for word in text:gmatch("%S+") do
    if #lines > 0 and vim.fn.strwidth(lines[#lines] .. word) < SUMMARY_WIDTH then
      lines[#lines] = lines[#lines] .. " " .. word
    else
      table.insert(lines, word)
    end
  end
  return lines
end

---@param text string
---@param group string
---@return actlang.VirtualLine
function M.line(text, group)
  return { { "│ ", "ActlangMuted" }, { text, group } }
end

---@param result actlang.Result
---@return string text
---@return string group
function M.heading(result)
  if result.stale then
    return "(stale) " .. result.summary, "ActlangStale"
  end
  local answer = result.result
  -- Such a plan only assumes that the goal holds.
  local is_assumed = answer.length == 0 and #(answer.open or {}) > 0
  local is_good = not answer.outcome or FOUND[answer.outcome] and #remarks.of(answer) == 0 and not is_assumed
  return result.summary, is_good and "ActlangSummary" or "ActlangFailure"
end

--- Of a long result only both ends are drawn: the cursor cannot move through virtual lines.
---@param result actlang.Result
---@return actlang.VirtualLine[]
function M.of_result(result)
  local heading, heading_group = M.heading(result)
  local drawn = vim.tbl_map(function(text)
    return M.line(text, heading_group)
  end, wrap(heading))

  local room = math.max(math.floor(options.current.inline_lines), 1)
  local hidden = #result.lines > room and #result.lines - room + 1 or 0
  local head = math.ceil((room - 1) * 2 / 3)
  for index, text in ipairs(result.lines) do
    if index <= head or index > head + hidden then
      table.insert(drawn, M.line(text, result.stale and "ActlangStale" or "ActlangLine"))
    elseif index == head + 1 then
      table.insert(drawn, M.line(("… %d more lines (:Actlang show)"):format(hidden), "ActlangMuted"))
    end
  end
  if #remarks.of(result.result) > 0 and result.result.outcome ~= "invalid-input" then
    table.insert(drawn, M.line("(:Actlang why leads to the lines)", "ActlangMuted"))
  end
  return drawn
end

--- Makes a mark, or redraws one. Without a row, the mark stays where edits have moved it.
---@param buffer integer
---@param lines actlang.VirtualLine[]
---@param place { mark?: integer, row?: integer }
---@return integer mark
function M.draw(buffer, lines, place)
  local row = place.row or vim.api.nvim_buf_get_extmark_by_id(buffer, namespace, place.mark, {})[1] or 0
  row = math.min(row, vim.api.nvim_buf_line_count(buffer) - 1)
  -- At the end of the line and leaning left, so that neither splitting the line nor opening one takes it away.
  local column = #vim.api.nvim_buf_get_lines(buffer, row, row + 1, true)[1]
  local mark = { id = place.mark, virt_lines = lines, right_gravity = false }
  return vim.api.nvim_buf_set_extmark(buffer, namespace, row, column, mark)
end

---@param buffer integer
---@param mark integer
function M.erase(buffer, mark)
  vim.api.nvim_buf_del_extmark(buffer, namespace, mark)
end

--- Scrolls the current window until the lines below a row fit, but never moves the cursor.
--- Neovim does not do so itself, and a goal is usually the last line.
---@param buffer integer
---@param row integer
---@return boolean is_in_view
function M.reveal(buffer, row)
  local line = math.min(row + 1, vim.api.nvim_buf_line_count(buffer))
  if buffer ~= vim.api.nvim_get_current_buf() or line < vim.fn.line("w0") or line > vim.fn.line("w$") then
    return false
  end
  -- Neovim counts virtual lines with the line below them, or with the end of the buffer.
  local next_row = line < vim.fn.line("$") and line or nil
  local top, lowest_top = vim.fn.line("w0"), math.min(line, vim.fn.line(".") - vim.o.scrolloff)
  while
    top < lowest_top
    and vim.api.nvim_win_text_height(0, { start_row = top - 1, end_row = next_row }).all > vim.fn.winheight(0)
  do
    top = top + 1
  end
  vim.fn.winrestview({ topline = top })
  return true
end

return M
