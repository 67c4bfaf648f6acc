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

---@param buffer integer
---@return string? kind Nothing for a buffer that is not the plugin's.
function M.kind_of(buffer)
  return vim.b[buffer].actlang_kind
end

---@param buffer integer
---@return integer? window Of this tab page.
function M.window_of(buffer)
  local window = vim.fn.bufwinid(buffer)
  return window ~= -1 and window or nil
end

--- Shows the buffer of this kind, without entering it. The buffer goes when its last window does.
---@param source integer
---@param kind string
---@param split "right"|"below"|"above"
---@param beside? integer The window to split, or -1 for the whole screen. By default the current one.
---@return integer buffer
---@return integer window
function M.open(source, kind, split, beside)
  local buffer = M.find(source, kind)
  if not buffer then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, ("actlang://%d/%s"):format(buffer, kind))
    vim.b[buffer].actlang_source, vim.b[buffer].actlang_kind = source, kind
    vim.bo[buffer].bufhidden = "wipe"
    vim.bo[buffer].modifiable = false
    vim.bo[buffer].undolevels = -1
    vim.keymap.set("n", "q", "<Cmd>quit<CR>", { buffer = buffer, nowait = true, desc = "Close" })
  end
  local window = vim.fn.bufwinid(buffer)
  if window == -1 then
    window = vim.api.nvim_open_win(buffer, false, { split = split, win = beside })
    vim.wo[window][0].spell = false
    vim.wo[window][0].breakindent = true
  end
  return buffer, window
end

--- For a list whose lines have numbers of their own.
---@param window integer
function M.make_plain(window)
  for name, value in pairs({ number = false, relativenumber = false, list = false, signcolumn = "no", linebreak = true }) do
    vim.wo[window][0][name] = value
  end
end

---@param buffer integer
---@param title string
---@param group string
function M.set_title(buffer, title, group)
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.wo[window][0].winbar = ("%%#%s# %s%%<"):format(group, (title:gsub("%%", "%%%%"):gsub("%c+%s*", " ")))
  end
end

--- For each key, its description and what it does.
---@alias actlang.Keys table<string, [string, fun()]>

---@param buffer integer
---@param keys actlang.Keys
function M.map(buffer, keys)
  for key, binding in pairs(keys) do
    vim.keymap.set("n", key, binding[2], { buffer = buffer, nowait = true, desc = binding[1] })
  end
end

---@param buffer integer
---@param lines string[]
function M.fill(buffer, lines)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
end

---@param buffer integer
---@param closed fun()
function M.on_close(buffer, closed)
  vim.api.nvim_create_autocmd("BufWipeout", {
    buffer = buffer,
    callback = function()
      closed()
    end,
  })
end

---@param buffer? integer
function M.close(buffer)
  if buffer and vim.api.nvim_buf_is_valid(buffer) then
    vim.api.nvim_buf_delete(buffer, { force = true })
  end
end

--- For use while another buffer is being closed, when no window can be. It is no longer found from now on.
---@param buffer integer
function M.close_soon(buffer)
  vim.b[buffer].actlang_kind = nil
  vim.schedule(function()
    M.close(buffer)
  end)
end

---@param source integer
function M.close_all(source)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.b[buffer].actlang_source == source then
      M.close(buffer)
    end
  end
end

return M
