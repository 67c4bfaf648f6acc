-- Gives every file of a program the program's filetype. The server sees only the buffers that have one:
-- of any other it reads the file, and its answers and edits would not fit unsaved text.
local grammars = require("actlang.grammars")
local message = require("actlang.message")
local server = require("actlang.server")

local M = {}

--- The filetype for each file of a program, by its real path.
---@type table<string, string>
local filetypes = {}

---@param path string
---@return string
local function real(path)
  return vim.uv.fs_realpath(path) or path
end

---@param buffer integer
---@return boolean
local function is_unseen(buffer)
  return vim.api.nvim_buf_is_loaded(buffer) and not grammars.of_filetype(vim.bo[buffer].filetype)
end

--- The loaded buffers of these files that the server does not see.
---@param uris string[]
---@return integer[]
local function unseen_buffers(uris)
  local paths = vim.iter(uris):map(vim.uri_to_fname):map(real):totable()
  return vim.tbl_filter(function(buffer)
    return is_unseen(buffer) and vim.list_contains(paths, real(vim.api.nvim_buf_get_name(buffer)))
  end, vim.api.nvim_list_bufs())
end

---@param uris string[]
---@param filetype string
function M.adopt(uris, filetype)
  for _, uri in ipairs(uris) do
    filetypes[real(vim.uri_to_fname(uri))] = filetype
  end
  for _, buffer in ipairs(unseen_buffers(uris)) do
    vim.bo[buffer].filetype = filetype
  end
end

--- The handler of the answer. A rename also reaches programs of which no file is open as actlang.
---@param failure lsp.ResponseError?
---@param edit lsp.WorkspaceEdit?
---@param context lsp.HandlerContext
function M.rename(failure, edit, context)
  if failure then
    return message.warn(failure.message)
  end
  local uris = vim.tbl_keys(edit and edit.changes or {})
  for _, buffer in ipairs(unseen_buffers(uris)) do
    if vim.bo[buffer].modified then
      M.adopt(uris, vim.bo[context.bufnr].filetype)
      local name = vim.fs.basename(vim.api.nvim_buf_get_name(buffer))
      return message.warn(("%s had changes that actlang had not seen. Rename again."):format(name))
    end
    vim.cmd.checktime(buffer)
  end
  vim.lsp.handlers["textDocument/rename"](failure, edit, context)
  M.adopt(uris, vim.bo[context.bufnr].filetype)
  server.send_pending_edits(context.bufnr)
end

vim.api.nvim_create_autocmd("BufReadPost", {
  group = vim.api.nvim_create_augroup("actlang.parts", {}),
  nested = true,
  callback = function(event)
    local filetype = filetypes[real(event.match)]
    if filetype and is_unseen(event.buf) then
      vim.bo[event.buf].filetype = filetype
    end
  end,
})

return M
