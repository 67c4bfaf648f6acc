-- Passes on what happens between Neovim and the server. It is loaded when a server first attaches.
local completion = require("actlang.completion")
local diagram = require("actlang.diagram")
local grammars = require("actlang.grammars")
local hints = require("actlang.hints")
local inline = require("actlang.inline")
local lenses = require("actlang.lenses")
local listing = require("actlang.listing")
local message = require("actlang.message")
local parts = require("actlang.parts")
local preview = require("actlang.preview")
local progress = require("actlang.progress")
local results = require("actlang.results")
local scratch = require("actlang.scratch")
local server = require("actlang.server")
local stepper = require("actlang.stepper")
local witnesses = require("actlang.witnesses")

local M = {}

local group = vim.api.nvim_create_augroup("actlang.events", {})

--- Nothing if the buffer was closed while the message was on its way.
---@param uri string
---@return integer?
local function buffer_of(uri)
  return vim.iter(vim.api.nvim_list_bufs()):find(function(buffer)
    return server.client(buffer) ~= nil and vim.uri_to_fname(vim.uri_from_bufnr(buffer)) == vim.uri_to_fname(uri)
  end)
end

---@param buffer integer
local function clear(buffer)
  progress.stop(buffer)
  results.clear(buffer)
end

---@param result actlang.Result
function M.on_result(result)
  local buffer = buffer_of(result.uri)
  if not buffer then
    return
  end
  local row = progress.current_row(buffer, result.range["end"].line)
  if not result.provisional then
    progress.stop(buffer)
  end
  results.add(buffer, result, row)
  listing.refresh(buffer)
  diagram.refresh(buffer)
  if not result.live then
    inline.reveal(buffer, row)
    message.echo((inline.heading(result):gsub("%s+", " ")))
  end
end

---@param params { uri: string, test: actlang.Test }
function M.on_verdict(params)
  witnesses.record(params.test)
  local buffer = buffer_of(params.uri)
  if buffer then
    hints.turn_on(buffer)
  end
end

---@param client_id integer
function M.on_outdated_lenses(client_id)
  local client = vim.lsp.get_client_by_id(client_id)
  for buffer in pairs(client and client.attached_buffers or {}) do
    lenses.refresh(buffer)
  end
end

---@param params { uri: string, status: "running"|"stale"|"current"|"cleared", token?: lsp.ProgressToken }
function M.on_status(params)
  local buffer, status = buffer_of(params.uri), params.status
  if not buffer then
    return
  elseif status == "running" then
    local is_in_view = inline.reveal(buffer, progress.start(buffer, params.token))
    message.echo(is_in_view and "" or "Searching… (:Actlang cancel)")
  elseif status == "cleared" then
    clear(buffer)
    diagram.refresh(buffer)
    message.echo("")
  elseif status == "stale" or status == "current" then
    results.set_stale(buffer, status == "stale")
    diagram.refresh(buffer)
  end
  listing.refresh(buffer)
end

---@param buffer integer
local function follow_change(buffer)
  lenses.refresh(buffer)
  preview.refresh()
  stepper.refresh()
  diagram.refresh_all()
end

---@param params { uri: string, files: string[] }
function M.on_files(params)
  local buffer = buffer_of(params.uri)
  if buffer then
    parts.adopt(params.files, vim.bo[buffer].filetype)
    follow_change(buffer)
  end
end

---@param buffer integer
---@param client vim.lsp.Client
function M.on_attach(buffer, client)
  lenses.attach(buffer)
  if vim.bo[buffer].filetype == grammars.PLAN_FILETYPE then
    hints.turn_on(buffer)
  end
  completion.attach(buffer, client)
  server.add_root_of(buffer, client)
end

---@param name string
---@param callback fun(data: table, buffer: integer)
local function on_client_event(name, callback)
  vim.api.nvim_create_autocmd(name, {
    group = group,
    callback = function(event)
      local client = vim.lsp.get_client_by_id(event.data.client_id)
      if client and client.name == "actlang" then
        callback(event.data, event.buf)
      end
    end,
  })
end

-- The next request may come from a buffer that includes this one.
vim.api.nvim_create_autocmd("BufLeave", {
  group = group,
  callback = function(event)
    server.send_pending_edits(event.buf)
  end,
})

vim.api.nvim_create_autocmd({ "FocusGained", "ShellCmdPost", "TermLeave" }, {
  group = group,
  nested = true,
  callback = function(event)
    server.reload_hidden_buffers(event.buf)
  end,
})

on_client_event("LspProgress", function(data)
  progress.report(data.params.token, data.params.value)
end)

on_client_event("LspRequest", function(data)
  if data.request.type == "pending" and data.request.method == "textDocument/completion" then
    completion.note_request()
  end
end)

-- Neovim gathers keystrokes into one change, so this needs no timer of its own.
on_client_event("LspNotify", function(data)
  local buffer = vim.startswith(data.method, "textDocument/did") and buffer_of(data.params.textDocument.uri)
  if buffer then
    follow_change(buffer)
  end
end)

on_client_event("LspDetach", function(_, buffer)
  clear(buffer)
  lenses.forget(buffer)
  hints.forget(buffer)
  -- Windows cannot be closed while a buffer is being unloaded, and :edit attaches again at once.
  vim.schedule(function()
    listing.refresh(buffer)
    if not vim.api.nvim_buf_is_loaded(buffer) then
      scratch.close_all(buffer)
    end
  end)
end)

return M
