-- Neovim's own completion, with snippets and the edits that come with an item.
-- Neovim applies those edits once the word has changed, so one further along the line would land in the wrong place.
-- Here it is measured from the end of the line, which completing does not move.
local M = {}

--- The cursor's line when completion was last asked for. The server's positions are about that text.
---@type { row: integer, text: string, column: integer }?
local asked_at

---@class actlang.EditFromEnd
---@field first integer Bytes before the end of the line.
---@field after integer
---@field text string

--- Moves the item's edits that follow the cursor on its line to the field `actlang_edits`, from left to right.
---@param item lsp.CompletionItem|{ actlang_edits?: actlang.EditFromEnd[] }
---@param encoding string
local function take_over_edits(item, encoding)
  local line = asked_at
  if not line or not item.additionalTextEdits or item.actlang_edits then
    return
  end
  local kept, taken = {}, {}
  for _, edit in ipairs(item.additionalTextEdits) do
    local first, after = edit.range.start, edit.range["end"]
    local start = vim.str_byteindex(line.text, encoding, first.character, false)
    if first.line == line.row and after.line == line.row and start >= line.column then
      local finish = vim.str_byteindex(line.text, encoding, after.character, false)
      table.insert(taken, { first = #line.text - start, after = #line.text - finish, text = edit.newText })
    else
      table.insert(kept, edit)
    end
  end
  table.sort(taken, function(a, b)
    return a.first > b.first
  end)
  item.additionalTextEdits, item.actlang_edits = kept, taken
end

local function apply_edits()
  local edits = vim.tbl_get(vim.v.completed_item, "user_data", "nvim", "lsp", "completion_item", "actlang_edits")
  local row = vim.fn.line(".") - 1
  for _, edit in ipairs(vim.v.event.reason == "accept" and edits or {}) do
    local length = #vim.api.nvim_get_current_line()
    vim.api.nvim_buf_set_text(0, row, length - edit.first, row, length - edit.after, vim.split(edit.text, "\r?\n"))
  end
end

--- For when a request for completion is sent.
function M.note_request()
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  asked_at = { row = row - 1, text = vim.api.nvim_get_current_line(), column = column }
end

---@param buffer integer
---@param client vim.lsp.Client
function M.attach(buffer, client)
  -- Before Neovim's own handler, which may expand a snippet of several lines.
  local group = vim.api.nvim_create_augroup("actlang.completion." .. buffer, {})
  vim.api.nvim_create_autocmd("CompleteDone", { group = group, buffer = buffer, callback = apply_edits })
  vim.lsp.completion.enable(true, client.id, buffer, {
    convert = function(item)
      take_over_edits(item, client.offset_encoding)
      return {}
    end,
  })
end

return M
