-- The sentences of an answer, and the way to their lines.
local M = {}

--- Lines and columns start at 1. A remark with no place has no file, or vim.NIL for one.
---@class actlang.Remark
---@field message string
---@field file? string
---@field line? integer
---@field column? integer
---@field severity? string Of a diagnostic.
---@field code? string Of a diagnostic.
---@field witness? actlang.Trajectory

---@alias actlang.Assignment table<string, boolean|number|string>

--- The server fills in the states that are left out at the end.
---@class actlang.Trajectory
---@field steps actlang.Assignment[]
---@field states actlang.Assignment[]

---@class actlang.Action
---@field action string
---@field step actlang.Assignment
---@field executable boolean
---@field reasons actlang.Remark[]

--- The JSON of the command line. Which fields it has depends on the question and the outcome.
---@class actlang.Answer
---@field outcome? string
---@field message? string
---@field plans? actlang.Plan[]
---@field length? integer
---@field open? string[] The fluents whose initial values a plan chooses.
---@field models? actlang.Assignment[]
---@field consequences? actlang.Assignment
---@field hidden? string[]
---@field tests? actlang.Test[]
---@field reasons? actlang.Remark[]
---@field diagnostics? actlang.Remark[]
---@field counterexample? actlang.Trajectory
---@field checks? table[]
---@field queries? { query: string, file?: string, line?: integer, counterexample?: actlang.Trajectory }[]
---@field goal? boolean
---@field actions? actlang.Action[]
---@field allListed? boolean

--- All that an answer says besides its plans.
---@param answer actlang.Answer
---@return actlang.Remark[]
function M.of(answer)
  local remarks = vim.list_extend({}, answer.reasons or {})
  for _, diagnostic in ipairs(answer.diagnostics or {}) do
    if answer.checks or diagnostic.severity == "error" then
      table.insert(remarks, diagnostic)
    end
  end
  if answer.counterexample then
    table.insert(remarks, { message = "A run on which the plan fails", witness = answer.counterexample })
  end
  for _, query in ipairs(answer.queries or {}) do
    if query.counterexample then
      local own = { message = "A counterexample to " .. query.query, witness = query.counterexample }
      table.insert(remarks, vim.tbl_extend("force", query, own))
    end
  end
  return remarks
end

---@param remark actlang.Remark
---@return string? place As in `door.act:7`.
function M.place(remark)
  if type(remark.file) == "string" and type(remark.line) == "number" then
    return ("%s:%d"):format(vim.fs.basename(remark.file), remark.line)
  end
end

---@param remark actlang.Remark
---@return string
function M.text(remark)
  local place = M.place(remark)
  return (place and place .. ": " or "") .. remark.message:gsub("%s+", " ")
end

--- Nothing for a plan that has no file.
---@param remark actlang.Remark
---@return integer?
function M.buffer_of(remark)
  if M.place(remark) then
    local is_path = vim.fn.isabsolutepath(remark.file) == 1
    return is_path and vim.fn.bufadd(remark.file) or tonumber(remark.file:match("^buffer (%d+)$"))
  end
end

--- Enters a window that shows the source, so that no jump replaces a split of this plugin.
---@param source integer
local function enter(source)
  local window = vim.fn.bufwinid(source)
  vim.api.nvim_set_current_win(window ~= -1 and window or vim.api.nvim_open_win(source, false, { split = "above" }))
end

---@param source integer
---@param remark actlang.Remark
function M.go_to(source, remark)
  local buffer = M.buffer_of(remark)
  if buffer then
    enter(vim.fn.bufwinid(buffer) ~= -1 and buffer or source)
    vim.cmd("normal! m'")
    vim.bo[buffer].buflisted = true
    vim.cmd.buffer({ count = buffer, mods = { hide = true } })
    vim.fn.setcursorcharpos(remark.line, remark.column or 1)
  end
end

--- An entry of a location list or of the quickfix list.
---@param remark actlang.Remark
---@return vim.quickfix.entry
function M.entry(remark)
  local buffer = M.buffer_of(remark)
  local text = remark.message:gsub("%s+", " ")
  return buffer and { bufnr = buffer, lnum = remark.line, col = remark.column, text = text } or { text = text }
end

--- Opens them in the location list of the source's window.
---@param source integer
---@param title string
---@param remarks actlang.Remark[]
function M.list(source, title, remarks)
  local items = vim.tbl_map(M.entry, remarks)
  title = title:gsub("%s+", " ")
  enter(source)
  vim.fn.setloclist(0, {}, " ", { title = title, items = vim.list_extend({ { text = title } }, items) })
  vim.cmd.lopen({ count = math.min(#items + 2, 10) })
end

return M
