-- The searches that are running, each drawn as a line where its result will be.
local inline = require("actlang.inline")
local lenses = require("actlang.lenses")
local search = require("actlang.search")

local M = {}

---@class actlang.Search
---@field buffer integer
---@field mark integer
---@field text string The buffer when the search began.
---@field token? lsp.ProgressToken

---@type actlang.Search[]
local running = {}

---@param buffer integer
---@return string
local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n") .. "\n"
end

---@param status? string
---@return actlang.VirtualLine[]
local function lines(status)
  return { inline.line(("Searching… %s(:Actlang cancel)"):format(status and status .. " " or ""), "ActlangMuted") }
end

---@param buffer integer
function M.stop(buffer)
  for index, other in ipairs(running) do
    if other.buffer == buffer then
      return inline.erase(buffer, table.remove(running, index).mark)
    end
  end
end

---@param buffer integer
---@param token? lsp.ProgressToken
---@return integer row Where it is drawn.
function M.start(buffer, token)
  M.stop(buffer)
  local lens = lenses.find(buffer, search.COMMANDS)
  local row = lens and lens.range["end"].line or 0
  local mark = inline.draw(buffer, lines(), { row = row })
  table.insert(running, { buffer = buffer, mark = mark, text = text_of(buffer), token = token })
  return row
end

---@param token lsp.ProgressToken
---@param value { kind: "begin"|"report"|"end", message?: string }
function M.report(token, value)
  for _, other in ipairs(running) do
    if other.token == token then
      inline.draw(other.buffer, lines(value.message), { mark = other.mark })
      return
    end
  end
end

--- Where a row of the text that is being searched has gone, after the edits made meanwhile.
---@param buffer integer
---@param row integer
---@return integer
function M.current_row(buffer, row)
  local own = vim.iter(running):find(function(other)
    return other.buffer == buffer
  end)
  local diff = vim.text.diff or vim.diff
  local moved = row
  for _, hunk in ipairs(own and diff(own.text, text_of(buffer), { result_type = "indices" }) or {}) do
    local start, removed, _, added = unpack(hunk)
    if start + math.max(removed - 1, 0) <= row then
      moved = moved + added - removed
    end
  end
  return moved
end

return M
