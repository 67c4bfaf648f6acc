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
  return vim.api.nvim_buf_is_loaded(buffer) and not grammars.is_served(vim.bo[buffer].filetype)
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
---@param filetype string Of one of the files. A plan file's says nothing of the others.
function M.adopt(uris, filetype)
  for _, uri in ipairs(uris) do
    local path = real(vim.uri_to_fname(uri))
    if vim.endswith(path, ".plan") then
      filetypes[path] = grammars.PLAN_FILETYPE
    else
      filetypes[path] = filetype ~= grammars.PLAN_FILETYPE and filetype or filetypes[path] or grammars.detect(path)
    end
  end
  for _, buffer in ipairs(unseen_buffers(uris)) do
    vim.bo[buffer].filetype = filetypes[real(vim.api.nvim_buf_get_name(buffer))]
  end
end

--- Why the server's edits for a file would not fit its buffer.
---@param uri string
---@param reloaded integer[] The buffers that have been read again since the server made the edits.
---@return string?
local function misfit(uri, reloaded)
  local buffer = vim.uri_to_bufnr(uri)
  if is_unseen(buffer) and not vim.bo[buffer].modified then
    vim.cmd.checktime(buffer)
  end
  local is_unsaved = vim.iter(unseen_buffers({ uri })):any(function(unseen)
    return vim.bo[unseen].modified
  end)
  vim.fn.bufload(buffer)
  local name = vim.fs.basename(vim.uri_to_fname(uri))
  if is_unsaved or vim.list_contains(reloaded, buffer) then
    return ("%s had changes that actlang had not seen. Rename again."):format(name)
  end
  return server.line_end_problem(buffer)
end

--- The handler of the answer. A rename also reaches programs of which no file is open as actlang.
---@param failure lsp.ResponseError?
---@param edit lsp.WorkspaceEdit?
---@param context lsp.HandlerContext
function M.rename(failure, edit, context)
  if failure then
    return message.warn(failure.message)
  end
  local uris, reloaded = vim.tbl_keys(edit and edit.changes or {}), server.reload_hidden_buffers(context.bufnr)
  for _, uri in ipairs(uris) do
    local problem = misfit(uri, reloaded)
    if problem then
      M.adopt(uris, vim.bo[context.bufnr].filetype)
      return message.warn(problem)
    end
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
