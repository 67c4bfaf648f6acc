-- :Actlang witness, which steps from the end of the trajectory behind a verdict, a finding or a counterexample.
local message = require("actlang.message")
local remarks = require("actlang.remarks")
local results = require("actlang.results")
local server = require("actlang.server")
local stepper = require("actlang.stepper")

local M = {}

---@class actlang.Witness
---@field plan actlang.Trajectory
---@field query? string|integer
---@field text string
---@field is_at_cursor boolean

--- The last verdict on each expectation, by its tag, if it has a witness.
---@type table<string, actlang.Test>
local tests = {}

--- What tells an expectation from others, wherever edits move it. An entry of the quickfix list keeps it.
---@param test actlang.Test
---@return string
function M.tag(test)
  return table.concat({ "actlang", tostring(test.file), test.query or "", test.expectation }, "\n")
end

---@param test actlang.Test
function M.record(test)
  tests[M.tag(test)] = test.witness and test or nil
end

---@param buffer integer
function M.forget(buffer)
  for tag, test in pairs(tests) do
    if remarks.buffer_of(test) == buffer then
      tests[tag] = nil
    end
  end
end

---@param test actlang.Test
---@return boolean
local function is_on_current_line(test)
  local stated = vim.api.nvim_get_current_line():gsub("%s", ""):match("^[%%;]!([^%%;]*)") or ""
  return stated:gsub("%.$", "") == test.expectation:gsub("%s", "")
end

---@param source integer
---@return actlang.Witness[]
local function all_of(source)
  local all = {}
  for _, result in ipairs(results.of(source)) do
    for _, remark in ipairs(remarks.of(result.result)) do
      local is_here = remark.line == vim.fn.line(".") and remarks.buffer_of(remark) == vim.api.nvim_get_current_buf()
      if remark.witness then
        table.insert(
          all,
          { plan = remark.witness, query = result.query, text = remarks.text(remark), is_at_cursor = is_here }
        )
      end
    end
  end
  for _, test in vim.spairs(tests) do
    if remarks.buffer_of(test) == source then
      local text = ("%s: %s"):format(test.expectation, test.message)
      table.insert(
        all,
        { plan = test.witness, query = test.query, text = text, is_at_cursor = is_on_current_line(test) }
      )
    end
  end
  return all
end

---@param source integer
---@param plan actlang.Trajectory
---@param query? string|integer
local function step(source, plan, query)
  stepper.open(source, { plan = { steps = plan.steps, states = plan.states }, query = query })
end

--- Its file need not be open yet.
local function open_from_quickfix()
  local entry = vim.fn.win_gettype() == "quickfix" and vim.fn.getqflist()[vim.fn.line(".")]
  local test = entry and tests[entry.user_data]
  if not test then
    return message.warn("This entry has no witness.")
  end
  local source = assert(remarks.buffer_of(test))
  vim.cmd.cc({ count = vim.fn.line("."), mods = { silent = true } })
  remarks.go_to(vim.api.nvim_get_current_buf(), test)
  server.await(source)
  step(source, test.witness, test.query)
end

--- The one for the cursor's line, or else one that the user chooses.
---@param source integer
function M.open(source)
  if vim.fn.win_gettype() == "quickfix" then
    return open_from_quickfix()
  elseif not server.client(source) then
    return message.warn(server.explain_absence(source))
  end
  local all = all_of(source)
  local here = vim.tbl_filter(function(witness)
    return witness.is_at_cursor
  end, all)
  local choices = #here > 0 and here or all
  if #choices == 0 then
    return message.warn("There is no witness. Use :Actlang check or :Actlang test")
  elseif #choices == 1 then
    return step(source, choices[1].plan, choices[1].query)
  end
  vim.ui.select(choices, {
    prompt = "Witness of:",
    format_item = function(choice)
      return choice.text
    end,
  }, function(choice)
    if choice then
      step(source, choice.plan, choice.query)
    end
  end)
end

return M
