-- The results of each buffer, drawn where they belong.
local Timeline = require("actlang.timeline")
local inline = require("actlang.inline")
local server = require("actlang.server")

local M = {}

--- The notification `actlang/result`.
---@class actlang.Result
---@field uri string
---@field version integer
---@field range lsp.Range
---@field result actlang.Answer
---@field summary string
---@field lines string[]
---@field stale boolean
---@field provisional? boolean Whether the search goes on for a shorter plan.
---@field live? boolean Whether it follows an edit, and no command.

---@class actlang.Shown: actlang.Result
---@field mark integer The extmark that draws it, and follows edits.
---@field query? string|integer The C+ query that was asked.
---@field timeline? actlang.Timeline Of its first plan.

---@type table<integer, actlang.Shown[]>
local by_buffer = {}

--- In the order of the text.
---@param buffer integer
---@return actlang.Shown[]
function M.of(buffer)
  return by_buffer[buffer] or {}
end

--- The newest, whose extmark was made last.
---@param buffer integer
---@return actlang.Shown?
function M.latest(buffer)
  return vim.iter(M.of(buffer)):fold(nil, function(latest, shown)
    return latest and latest.mark > shown.mark and latest or shown
  end)
end

--- A state of the result's plan, by default the last. Nothing if it has no such state.
---@param shown actlang.Shown
---@param state? integer
---@return actlang.Position?
function M.position(shown, state)
  if shown.timeline and (state or 0) <= shown.timeline.last then
    return shown.timeline:position(state)
  end
end

--- The server forgets a cancelled search, so no later status is about it.
---@param result actlang.Result
---@return boolean
local function is_forgotten(result)
  return result.result.outcome == "cancelled"
end

--- Ranges can be compared, and the server's one status holds for all results, only within one text.
---@param old actlang.Result
---@param new actlang.Result
---@return boolean
local function is_replaced(old, new)
  local is_same_text = old.stale == new.stale and (not new.stale or old.version == new.version)
  return is_forgotten(old) or not is_same_text or vim.deep_equal(old.range, new.range)
end

---@param buffer integer
---@param result actlang.Result
---@param row integer Where its range ends now.
function M.add(buffer, result, row)
  local kept = {}
  for _, old in ipairs(M.of(buffer)) do
    if is_replaced(old, result) then
      inline.erase(buffer, old.mark)
    else
      table.insert(kept, old)
    end
  end
  local mark = inline.draw(buffer, inline.of_result(result), { row = row })
  local shown = vim.tbl_extend("force", result, { mark = mark, query = server.last_query(buffer) })
  local plan = result.result.plans and result.result.plans[1]
  if plan and #plan.states > 0 then
    shown.timeline = Timeline.new(buffer, plan, shown.query)
    shown.timeline.is_stale = result.stale
  end
  table.insert(kept, shown)
  table.sort(kept, function(a, b)
    return a.range.start.line < b.range.start.line
  end)
  by_buffer[buffer] = kept
end

---@param buffer integer
---@param is_stale boolean
function M.set_stale(buffer, is_stale)
  for _, shown in ipairs(M.of(buffer)) do
    if not is_forgotten(shown) then
      shown.stale = is_stale
      if shown.timeline then
        shown.timeline.is_stale = is_stale
      end
      -- With the planned text back its range is right again, wherever edits have pushed the mark.
      local row = not is_stale and shown.range["end"].line or nil
      inline.draw(buffer, inline.of_result(shown), { mark = shown.mark, row = row })
    end
  end
end

---@param buffer integer
function M.clear(buffer)
  for _, shown in ipairs(M.of(buffer)) do
    inline.erase(buffer, shown.mark)
  end
  by_buffer[buffer] = nil
end

return M
