-- The live preview of a buffer's encoding.
local correspondence = require("actlang.correspondence")
local message = require("actlang.message")
local scratch = require("actlang.scratch")
local server = require("actlang.server")

local M = {}

--- The answer to `actlang/encoding`.
---@class actlang.Encoding
---@field language string
---@field targets string[] All that the document has.
---@field text string
---@field mappings actlang.Mapping[]

---@class actlang.Preview
---@field arguments table Of the request.
---@field request? integer The latest request. Answers to earlier ones are dropped.

local KIND = "encoding"

local ALL_TARGETS = { "asp", "smt", "clpfd", "defaults", "pddl" }

--- How long completion may keep the user waiting.
local PATIENCE_MS = 1000

--- For the encodings that are not logic programs.
local FILETYPES = { smt = "lisp", pddl = "lisp" }

--- By source buffer.
---@type table<integer, actlang.Preview>
local previews = {}

---@param source integer
---@param buffer integer
---@param encoding actlang.Encoding
local function show(source, buffer, encoding)
  local name = vim.fs.basename(vim.api.nvim_buf_get_name(source))
  local filetype = FILETYPES[encoding.language] or "actlang_encoding"
  if vim.bo[buffer].filetype ~= filetype then
    vim.bo[buffer].filetype = filetype
  end
  scratch.set_title(buffer, ("%s as %s"):format(name, encoding.language:upper()), "WinBar")
  scratch.fill(buffer, vim.split(encoding.text:gsub("\n$", ""), "\n"))
  correspondence.follow(source, buffer, encoding.mappings)
end

---@param source integer
---@param on_failure fun(reason: string, buffer: integer)
local function update(source, on_failure)
  local client, preview = server.client(source), previews[source]
  if not client then
    return
  end
  local params = vim.tbl_extend("keep", preview.arguments, { uri = vim.uri_from_bufnr(source) })
  if preview.request and client.requests[preview.request] then
    client:cancel_request(preview.request)
  end
  local _, request
  _, request = client:request("actlang/encoding", params, function(failure, encoding)
    local buffer = scratch.find(source, KIND)
    if not buffer or previews[source] ~= preview or preview.request ~= request then
      return
    elseif failure then
      on_failure(failure.message, buffer)
    else
      show(source, buffer, encoding)
    end
  end, source)
  preview.request = request
end

--- The encodings of a buffer. The server lists them only along with one, which may be slow to come.
---@param source integer
---@return string[]
function M.targets(source)
  local client = server.client(source)
  local params = { uri = vim.uri_from_bufnr(source) }
  local response = client and client:request_sync("actlang/encoding", params, PATIENCE_MS, source)
  return response and response.result and response.result.targets or ALL_TARGETS
end

--- All of them, since the file that changed may be included by any.
function M.refresh()
  for source in pairs(previews) do
    if not scratch.find(source, KIND) then
      previews[source] = nil
    else
      -- The last good text stays, so that the preview does not jump about during an edit.
      update(source, function(reason, buffer)
        scratch.set_title(buffer, "Out of date: " .. reason, "ActlangFailure")
        correspondence.follow(source, buffer, {})
      end)
    end
  end
end

---@param source integer
---@param arguments table Of the request. Without a `target`, the server chooses.
function M.open(source, arguments)
  local before = scratch.find(source, KIND) and previews[source]
  local buffer, window = scratch.open(source, KIND, "right")
  vim.wo[window][0].wrap = false
  scratch.set_title(buffer, "Translating…", "WinBar")
  previews[source] = { arguments = arguments }
  update(source, function(reason)
    message.warn("Cannot show the encoding: " .. reason)
    previews[source] = before
    if before then
      M.refresh()
    else
      vim.api.nvim_buf_delete(buffer, { force = true })
    end
  end)
end

return M
