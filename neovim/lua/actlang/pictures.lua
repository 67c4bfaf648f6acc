-- The pictures of views, which the server draws as text. This finds their pieces in that text.
local variables = require("actlang.variables")

local M = {}

---@class actlang.Spot
---@field x number
---@field y number
---@field fluent string

---@class actlang.Picture
---@field kind "grid"|"stacks"|"places"
---@field pieces { label: string, places: { from: integer, at?: actlang.Spot }[] }[]

--- In a grid and among places, it parts the headings from the pieces.
local BAR = "│"

--- Splits the text of a whole trajectory, in which each state is indented under a caption.
---@param text string
---@return table<integer, string[]> lines By state, from 0.
function M.by_state(text)
  local states, state = {}, -1
  for line in vim.gsplit(text, "\n", { plain = true }) do
    if line:find("^%S") then
      if state >= 0 then
        table.remove(states[state])
      end
      state = state + 1
      states[state] = {}
    elseif state >= 0 then
      table.insert(states[state], line)
    end
  end
  return states
end

---@param picture actlang.Picture
---@param state integer
---@return table<string, { spot: actlang.Spot, has_moved: boolean }[]> pieces By label, from the top down.
local function pieces_of(picture, state)
  local by_label = {}
  for _, piece in ipairs(picture.pieces) do
    local place = variables.in_force(piece.places, state)
    if place.at then
      local before = state > 0 and variables.in_force(piece.places, state - 1).at
      -- A piece is also shifted to make room for another, and then its fluent stays the same.
      local has_moved = state > 0 and place.from == state and not (before and before.fluent == place.at.fluent)
      by_label[piece.label] = by_label[piece.label] or {}
      table.insert(by_label[piece.label], { spot = place.at, has_moved = has_moved })
    end
  end
  for _, pieces in pairs(by_label) do
    table.sort(pieces, function(a, b)
      return a.spot.y < b.spot.y
    end)
  end
  return by_label
end

--- The words of a line that may be labels, which those of its headings are not.
---@param line string
---@param kind string
---@return table<string, actlang.Span[]>
local function labels_in(line, kind)
  local start = line:find(kind == "stacks" and "[" or BAR, 1, true)
  local spans = {}
  for first, label, after in line:gmatch("()([^%s+%[%]]+)()") do
    if start and first > start then
      spans[label] = spans[label] or {}
      table.insert(
        spans[label],
        { first = first - 1, after = after - 1, item = { text = label, group = "ActlangPiece" } }
      )
    end
  end
  return spans
end

--- Gives each span its piece, and takes that from `pieces`.
--- Where several have one label, their order tells which is which only in a grid.
---@param spans actlang.Span[] Of one label on one line.
---@param pieces { spot: actlang.Spot, has_moved: boolean }[]
---@param kind string
local function identify(spans, pieces, kind)
  if kind ~= "grid" and #pieces > 1 then
    return
  end
  local on_line = {}
  for index = 1, math.min(#spans, #pieces) do
    on_line[index] = table.remove(pieces, 1)
  end
  table.sort(on_line, function(a, b)
    return a.spot.x < b.spot.x
  end)
  for index, piece in ipairs(on_line) do
    spans[index].item.fluent = piece.spot.fluent
    spans[index].item.group = piece.has_moved and "ActlangMoved" or "ActlangPiece"
  end
end

---@param pictures actlang.Picture[]
---@param lines string[] Of the pictures in that state, with an empty line between two.
---@param state integer
---@return actlang.Row[]
function M.rows(pictures, lines, state)
  local rows, number, pieces = {}, 1, nil
  for _, line in ipairs(lines) do
    local row, picture = { text = line, group = "ActlangMuted", spans = {} }, pictures[number]
    if line == "" then
      number, pieces = number + 1, nil
    elseif picture then
      pieces = pieces or pieces_of(picture, state)
      for label, spans in pairs(labels_in(line, picture.kind)) do
        if label ~= "·" then
          identify(spans, pieces[label] or {}, picture.kind)
          vim.list_extend(row.spans, spans)
        end
      end
    end
    table.insert(rows, row)
  end
  return rows
end

return M
