-- Read-only buffers that show something about a source buffer, each in a split.
local M = {}

---@param source integer
---@param kind string
---@return integer? buffer
function M.find(source, kind)
  return vim.iter(vim.api.nvim_list_bufs()):find(function(buffer)
    return vim.b[buffer].actlang_source == source and vim.b[buffer].actlang_kind == kind
  end)
end

--- The buffer that a command is meant for, when it is given in this one.
---@param buffer integer
---@return integer
function M.source_of(buffer)
  return vim.b[buffer].actlang_source or buffer
end

--- Shows the buffer of this kind, without entering it. The buffer goes when its last window does.
---@param source integer
---@param kind string
---@param split "right"|"below"
---@return integer buffer
---@return integer window
function M.open(source, kind, split)
  local buffer = M.find(source, kind)
  if not buffer then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, ("actlang://%d/%s"):format(source, kind))
    vim.b[buffer].actlang_source, vim.b[buffer].actlang_kind = source, kind
    vim.bo[buffer].bufhidden = "wipe"
    vim.bo[buffer].modifiable = false
    vim.bo[buffer].undolevels = -1
    vim.keymap.set("n", "q", "<Cmd>quit<CR>", { buffer = buffer, nowait = true, desc = "Close" })
  end
  local window = vim.fn.bufwinid(buffer)
  if window == -1 then
    window = vim.api.nvim_open_win(buffer, false, { split = split })
    vim.wo[window][0].spell = false
    vim.wo[window][0].breakindent = true
  end
  return buffer, window
end

---@param buffer integer
---@param lines string[]
function M.fill(buffer, lines)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
end

---@param source integer
function M.close_all(source)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.b[buffer].actlang_source == source then
      vim.api.nvim_buf_delete(buffer, { force = true })
    end
  end
end

return M
