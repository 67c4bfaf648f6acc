-- :Actlang problem, which chooses the problem that a domain is read with.
local message = require("actlang.message")
local paths = require("actlang.paths")
local server = require("actlang.server")

local M = {}

--- How long completion may keep the user waiting.
local PATIENCE_MS = 1000

---@param uri string
---@return string
local function name_of(uri)
  return paths.short(vim.uri_to_fname(uri))
end

---@param source integer
---@return string[]
function M.names(source)
  local client = server.client(source)
  local params = { uri = vim.uri_from_bufnr(source) }
  local response = client and client:request_sync("actlang/problems", params, PATIENCE_MS, source)
  return vim.tbl_map(function(uri)
    return vim.fn.escape(name_of(uri), " \\")
  end, response and response.result and response.result.problems or {})
end

---@param source integer
---@param name? string Without one, there is a menu.
function M.choose(source, name)
  local function take(uri)
    if uri then
      server.execute(source, "actlang.chooseProblem", { problem = uri })
    end
  end
  if name then
    return take(vim.uri_from_fname(paths.resolve(source, name)))
  end
  server.ask(source, "actlang/problems", {}, function(answer)
    if #(answer.problems or {}) == 0 then
      return message.warn(answer.message or "This file has no problems to choose from.")
    end
    vim.ui.select(answer.problems, {
      prompt = "Read the domain with:",
      format_item = function(uri)
        return name_of(uri) .. (uri == answer.current and " (in use)" or "")
      end,
    }, take)
  end)
end

return M
