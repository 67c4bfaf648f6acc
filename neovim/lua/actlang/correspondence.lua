-- The cursor in a source or in its preview marks the matching lines of the other.
local M = {}

---@class actlang.Mapping
---@field source lsp.Range
---@field generated lsp.Range

---@class actlang.Side
---@field buffer integer
---@field field "source"|"generated" Its half of a mapping.

local namespace = vim.api.nvim_create_namespace("actlang.correspondence")

--- Lines of context above a match that is scrolled to.
local MARGIN = 2

--- The ranges on the other side that match the cursor's line.
---@param mappings actlang.Mapping[]
---@param here actlang.Side
---@param there actlang.Side
---@return lsp.Range[]
local function matches(mappings, here, there)
  local row, ranges = vim.fn.line(".") - 1, {}
  for _, mapping in ipairs(mappings) do
    local range = mapping[here.field]
    if range.start.line <= row and row <= range["end"].line then
      table.insert(ranges, mapping[there.field])
    end
  end
  return ranges
end

---@param window integer
---@param range lsp.Range
local function scroll_to(window, range)
  vim.api.nvim_win_call(window, function()
    local first, last = range.start.line + 1, range["end"].line + 1
    if first < vim.fn.line("w0") or last > vim.fn.line("w$") then
      local top_of_last_page = vim.fn.line("$") - vim.fn.winheight(0) + 1
      vim.fn.winrestview({ lnum = first, col = 0, topline = math.max(math.min(first - MARGIN, top_of_last_page), 1) })
    end
  end)
end

---@param buffer integer
local function unmark(buffer)
  if vim.api.nvim_buf_is_valid(buffer) then
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  end
end

---@param buffer integer
---@param ranges lsp.Range[]
local function mark(buffer, ranges)
  unmark(buffer)
  for _, range in ipairs(ranges) do
    -- Not strict, since the source may have been edited since it was mapped.
    local lines = { end_row = range["end"].line + 1, hl_group = "ActlangMatch", hl_eol = true, strict = false }
    vim.api.nvim_buf_set_extmark(buffer, namespace, range.start.line, 0, lines)
  end
  local window = vim.fn.bufwinid(buffer)
  if ranges[1] and window ~= -1 then
    scroll_to(window, ranges[1])
  end
end

--- Replaces the earlier mappings of this preview.
---@param source integer
---@param preview integer
---@param mappings actlang.Mapping[]
function M.follow(source, preview, mappings)
  local group = vim.api.nvim_create_augroup("actlang.correspondence." .. preview, {})
  ---@type actlang.Side[]
  local sides = { { buffer = source, field = "source" }, { buffer = preview, field = "generated" } }
  for index, here in ipairs(sides) do
    local there = sides[3 - index]
    local function update()
      unmark(here.buffer)
      mark(there.buffer, matches(mappings, here, there))
    end
    vim.api.nvim_create_autocmd(
      { "CursorMoved", "CursorMovedI" },
      { group = group, buffer = here.buffer, callback = update }
    )
    if vim.api.nvim_get_current_buf() == here.buffer then
      update()
    end
  end

  vim.keymap.set("n", "<CR>", function()
    local range, window = matches(mappings, sides[2], sides[1])[1], vim.fn.bufwinid(source)
    if range and window ~= -1 then
      vim.api.nvim_set_current_win(window)
      vim.fn.cursor(range.start.line + 1, 1)
    end
  end, { buffer = preview, desc = "Go to the statement that gave this line" })

  vim.api.nvim_create_autocmd("BufWipeout", {
    group = group,
    buffer = preview,
    callback = function()
      unmark(source)
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
end

return M
