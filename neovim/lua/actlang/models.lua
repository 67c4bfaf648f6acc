-- Several models as a table: a column for each, and a row for each name in which they differ.
local remarks = require("actlang.remarks")
local rows = require("actlang.rows")
local variables = require("actlang.variables")

local M = {}

local WIDTH = 78

--- So that `p(2)` comes before `p(10)`.
---@param name string
---@return string
local function sort_key(name)
  return (name:gsub("%d+", function(digits)
    return ("0"):rep(20 - #digits) .. digits
  end))
end

---@param answer actlang.Answer
---@return string[]
local function shown_names(answer)
  local keys = {}
  for _, model in ipairs(answer.models) do
    for name in pairs(model) do
      keys[name] = keys[name] or sort_key(name)
    end
  end
  for _, name in ipairs(answer.hidden or {}) do
    keys[name] = nil
  end
  local names = vim.tbl_keys(keys)
  table.sort(names, function(a, b)
    return keys[a] < keys[b]
  end)
  return names
end

---@param cells string[][]
---@return actlang.Row[]
local function aligned(cells)
  local widths = {}
  for _, line in ipairs(cells) do
    for column, cell in ipairs(line) do
      widths[column] = math.max(widths[column] or 0, vim.api.nvim_strwidth(cell))
    end
  end
  return vim.tbl_map(function(line)
    local padded = {}
    for column, cell in ipairs(line) do
      padded[column] = cell .. (" "):rep(column < #line and widths[column] - vim.api.nvim_strwidth(cell) or 0)
    end
    return { text = table.concat(padded, "  ") }
  end, cells)
end

---@param all actlang.Row[]
---@param title string
---@param names string[]
---@param values actlang.Assignment
local function add_values(all, title, names, values)
  local items = {}
  for _, name in ipairs(names) do
    local value = values[name]
    if type(value) == "boolean" then
      table.insert(items, { text = (value and "" or "-") .. name })
    elseif value then
      table.insert(items, { text = ("%s = %s"):format(name, variables.value_text(value)) })
    end
  end
  if #items > 0 then
    rows.add_title(all, title)
    rows.add_in_columns(all, items, WIDTH)
  end
end

---@param answer actlang.Answer
---@return actlang.Row[]
function M.rows(answer)
  local names, proved, cells, shared = shown_names(answer), answer.consequences or {}, { { "Model" } }, {}
  for number = 1, #answer.models do
    table.insert(cells[1], tostring(number))
  end
  for _, name in ipairs(names) do
    local line, differs = { name }, false
    for _, model in ipairs(answer.models) do
      table.insert(line, model[name] == nil and "·" or variables.value_text(model[name]))
      differs = differs or model[name] ~= answer.models[1][name]
    end
    if differs then
      table.insert(cells, line)
    elseif proved[name] == nil then
      table.insert(shared, name)
    end
  end
  local all = aligned(cells)
  all[1].group = "ActlangTitle"
  add_values(all, "In each of these", shared, answer.models[1])
  add_values(all, "In every model", names, proved)
  for _, remark in
    ipairs(vim.list_extend(answer.message and { { message = answer.message } } or {}, remarks.of(answer)))
  do
    table.insert(all, { text = remarks.text(remark) })
  end
  return all
end

return M
