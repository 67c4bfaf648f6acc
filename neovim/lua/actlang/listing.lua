-- The results of a buffer in full, in a split where they can be scrolled, searched and copied.
local inline = require("actlang.inline")
local message = require("actlang.message")
local results = require("actlang.results")
local scratch = require("actlang.scratch")

local M = {}

local KIND = "results"
local namespace = vim.api.nvim_create_namespace("actlang.listing")

--- Does nothing unless the listing is open.
---@param source integer
function M.refresh(source)
  local buffer = scratch.find(source, KIND)
  if not buffer then
    return
  elseif #results.of(source) == 0 then
    return vim.api.nvim_buf_delete(buffer, { force = true })
  end
  local lines, groups = {}, {}
  for _, result in ipairs(results.of(source)) do
    if #lines > 0 then
      table.insert(lines, "")
    end
    local heading, group = inline.heading(result)
    groups[#lines] = group
    vim.list_extend(lines, vim.split(heading, "\n"))
    vim.list_extend(lines, result.lines)
  end
  scratch.fill(buffer, lines)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for row, group in pairs(groups) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, row, 0, { line_hl_group = group })
  end
end

---@param source integer
function M.open(source)
  if #results.of(source) == 0 then
    return message.warn("There is no result to show. Use :Actlang plan")
  end
  local _, window = scratch.open(source, KIND, "below")
  -- Steps have their own numbers.
  vim.wo[window][0].number = false
  vim.wo[window][0].relativenumber = false
  M.refresh(source)
  vim.api.nvim_set_current_win(window)
end

return M
