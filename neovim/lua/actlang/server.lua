-- Finds the language server and talks to it.
local checkout = require("actlang.checkout")
local grammars = require("actlang.grammars")
local message = require("actlang.message")
local options = require("actlang.options")

local M = {}

local STARTS_NO_SEARCH = { ["actlang.cancel"] = true, ["actlang.clearPlan"] = true, ["actlang.chooseProblem"] = true }

--- How long a server may take to start.
local PATIENCE_MS = 10000

---@param name string
---@return string?
local function executable(name)
  local path = vim.fn.exepath(name)
  return path ~= "" and path or nil
end

---@return string? path
---@return string problem What to do if there is no path.
function M.find()
  local chosen = options.current.server
  if chosen then
    return executable(vim.fs.normalize(chosen)), ("The option `server` is %s, which is not a program."):format(chosen)
  end
  -- A release archive has it in `bin`, and a clone where it was built.
  local beside = executable(checkout.root .. "/bin/actlang") or executable(checkout.root .. "/target/release/actlang")
  return executable("actlang") or beside,
    ("The server is not on PATH. Build it with `%s/scripts/run --version`, or set the option `server`."):format(
      checkout.root
    )
end

---@param settings actlang.Settings
function M.configure(settings)
  if vim.tbl_isempty(settings) then
    return
  end
  vim.lsp.config("actlang", { settings = { actlang = settings } })
  for _, client in ipairs(vim.lsp.get_clients({ name = "actlang" })) do
    client.settings = vim.lsp.config.actlang.settings
    client:notify("workspace/didChangeConfiguration", { settings = client.settings })
  end
end

---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ name = "actlang", bufnr = buffer })[1]
end

--- For a request that is about no buffer. It starts the server if none runs.
---@return vim.lsp.Client? client
---@return string problem
function M.any_client()
  local path, problem = M.find()
  local function running()
    return vim.lsp.get_clients({ name = "actlang" })[1]
  end
  if path and not running() then
    local config = vim.deepcopy(vim.lsp.config.actlang)
    config.root_dir = vim.fs.root(vim.fn.getcwd(), ".git")
    vim.lsp.start(config, { attach = false, reuse_client = config.reuse_client })
    vim.wait(PATIENCE_MS, running)
  end
  return running(), path and "The server did not start. See :checkhealth actlang" or problem
end

--- Waits for the server to take a buffer that has only just been loaded.
---@param buffer integer
function M.await(buffer)
  vim.wait(PATIENCE_MS, function()
    return M.client(buffer) ~= nil or not grammars.is_served(vim.bo[buffer].filetype)
  end)
end

--- The folder in which the server looks for the files that include a buffer's.
---@param buffer integer
---@return string?
function M.root_of(buffer)
  return vim.fs.root(buffer, ".git")
end

--- One server serves all roots.
---@param buffer integer
---@param client vim.lsp.Client
function M.add_root_of(buffer, client)
  local root = M.root_of(buffer)
  local folder = root and { uri = vim.uri_from_fname(root), name = root }
  local is_known = vim.iter(client.workspace_folders or {}):any(function(known)
    return known.name == root
  end)
  if folder and not is_known then
    client.workspace_folders = vim.list_extend(client.workspace_folders or {}, { folder })
    client:notify("workspace/didChangeWorkspaceFolders", { event = { added = { folder }, removed = {} } })
  end
end

--- Neovim holds edits back for a moment. A request sends those of its own buffer first, and a notification those of all.
---@param buffer integer
function M.send_pending_edits(buffer)
  local client = M.client(buffer)
  if client then
    client:notify("$/actlang/nothing", vim.empty_dict())
  end
end

--- In LSP a lone carriage return ends a line, and in Neovim it does not, so edits would land in the wrong places.
---@param buffer integer
---@return string? problem
function M.line_end_problem(buffer)
  local lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, false)
  -- With "unix" the one at the end of a line is a part of its CR LF.
  local pattern = vim.bo[buffer].fileformat == "unix" and "\r." or "\r"
  for number, line in ipairs(lines) do
    if line:find(pattern) then
      local name = vim.fs.basename(vim.api.nvim_buf_get_name(buffer))
      return ("%s:%d has a stray ^M. Mend it with :%%s/\\r/\\r/g | write | edit"):format(name, number)
    end
  end
end

--- Neovim looks for changes on disk only in buffers that have a window, and a rename leaves many without one.
---@param buffer integer Any that the server is attached to.
---@return integer[] reloaded
function M.reload_hidden_buffers(buffer)
  local client = M.client(buffer)
  return vim.tbl_filter(function(other)
    if not vim.api.nvim_buf_is_loaded(other) or vim.bo[other].modified or #vim.fn.win_findbuf(other) > 0 then
      return false
    end
    local tick = vim.b[other].changedtick
    vim.cmd.checktime(other)
    return vim.b[other].changedtick ~= tick
  end, vim.tbl_keys(client and client.attached_buffers or {}))
end

--- Why a buffer has no client.
---@param buffer integer
---@return string
function M.explain_absence(buffer)
  local path, problem = M.find()
  if not grammars.is_served(vim.bo[buffer].filetype) then
    return "This is not an actlang file. To make it one, use :set filetype=actlang"
  elseif not path then
    return problem
  elseif vim.api.nvim_buf_get_name(buffer) == "" then
    return "The server needs a file name. Use :write NAME, then :edit"
  end
  return M.line_end_problem(buffer) or "The server is not running. Start it with :edit, or see :checkhealth actlang"
end

---@param buffer integer
---@param command string
---@param arguments? table The fields of the one argument, besides `uri`.
function M.execute(buffer, command, arguments)
  local client = M.client(buffer)
  if not client then
    return message.warn(M.explain_absence(buffer))
  end
  M.reload_hidden_buffers(buffer)
  local argument = vim.tbl_extend("keep", arguments or {}, { uri = vim.uri_from_bufnr(buffer) })
  if not STARTS_NO_SEARCH[command] then
    -- For `runQuery`, `query` counts the file's queries and is no C+ label.
    vim.b[buffer].actlang_query = command ~= "actlang.runQuery" and argument.query or nil
  end
  client:request("workspace/executeCommand", { command = command, arguments = { argument } }, function(failure)
    if failure then
      message.warn(failure.message)
    end
  end, buffer)
end

--- A result does not say which C+ query it answers.
---@param buffer integer
---@return string|integer|nil
function M.last_query(buffer)
  return vim.b[buffer].actlang_query
end

--- A failure is an answer too.
---@param client vim.lsp.Client
---@param method string
---@param params table
---@param done fun(answer: table) Not called once it is cancelled.
---@param buffer? integer
---@return fun() cancel
function M.request(client, method, params, done, buffer)
  local is_cancelled = false
  local _, request = client:request(method, params, function(failure, answer)
    if not is_cancelled then
      done(failure and { outcome = "solver-failure", message = failure.message } or answer)
    end
  end, buffer)
  return function()
    is_cancelled = true
    if request and client.requests[request] then
      client:cancel_request(request)
    end
  end
end

--- Sends a request about a buffer.
---@param buffer integer
---@param method string
---@param params table Besides `uri`.
---@param done fun(answer: table) Not called once it is cancelled.
---@return fun()? cancel
function M.ask(buffer, method, params, done)
  local client = M.client(buffer)
  if not client then
    return done({ outcome = "solver-failure", message = M.explain_absence(buffer) })
  end
  M.reload_hidden_buffers(buffer)
  params = vim.tbl_extend("keep", params, { uri = vim.uri_from_bufnr(buffer) })
  return M.request(client, method, params, done, buffer)
end

return M
