-- The :Actlang command.
local debugger = require("actlang.debugger")
local expectations = require("actlang.expectations")
local lenses = require("actlang.lenses")
local listing = require("actlang.listing")
local live = require("actlang.live")
local message = require("actlang.message")
local preview = require("actlang.preview")
local problems = require("actlang.problems")
local saving = require("actlang.saving")
local scratch = require("actlang.scratch")
local search = require("actlang.search")
local server = require("actlang.server")
local validation = require("actlang.validation")
local witnesses = require("actlang.witnesses")

local M = {}

---@class actlang.Call
---@field range? actlang.LineRange
---@field is_forced boolean Whether it has a `!`.
---@field qualifier? string

---@class actlang.Subcommand
---@field run fun(buffer: integer, argument?: string, call: actlang.Call)
---@field argument? string The name of its optional argument.
---@field qualifiers? string[] One of them may come before the argument.
---@field lists_states? boolean
---@field suggest? fun(buffer: integer, lead: string): string[]
---@field works_anywhere? boolean Also outside an actlang file.

---@param lead string
---@return string[]
local function files(_, lead)
  return vim.fn.getcompletion(lead, "file")
end

---@type table<string, actlang.Subcommand>
local SUBCOMMANDS = {
  plan = { argument = "length", run = search.start },
  cancel = {
    works_anywhere = true,
    run = function(buffer)
      if not expectations.cancel() or server.client(buffer) then
        server.execute(buffer, "actlang.cancel")
      end
    end,
  },
  clear = {
    run = function(buffer)
      expectations.cancel()
      witnesses.forget(buffer)
      server.execute(buffer, "actlang.clearPlan")
    end,
  },
  show = { run = listing.open },
  validate = {
    argument = "file",
    works_anywhere = true,
    suggest = files,
    run = function(buffer, file, call)
      validation.run(buffer, file, call.range)
    end,
  },
  check = {
    run = function(buffer)
      server.execute(buffer, "actlang.deepCheck", { query = search.query_at_cursor(buffer) })
    end,
  },
  why = { argument = "fluent", run = debugger.why, suggest = debugger.fluents },
  step = { argument = "step", run = debugger.step, lists_states = true },
  graph = { argument = "states", run = debugger.graph, lists_states = true },
  witness = { run = witnesses.open, works_anywhere = true },
  test = { argument = "path", run = expectations.run, suggest = files, works_anywhere = true },
  problem = { argument = "file", run = problems.choose, suggest = problems.names },
  save = { argument = "file", qualifiers = saving.SUBJECTS, run = saving.run, suggest = files },
  live = { argument = "on|off", run = live.switch, suggest = live.choices, works_anywhere = true },
  preview = {
    argument = "target",
    suggest = preview.targets,
    run = function(buffer, target)
      preview.open(buffer, { target = target, query = search.query_at_cursor(buffer) })
    end,
  },
}

---@return string
local function usage()
  local forms = {}
  for name, subcommand in vim.spairs(SUBCOMMANDS) do
    table.insert(forms, subcommand.argument and ("%s [%s]"):format(name, subcommand.argument) or name)
  end
  return "Use :Actlang " .. table.concat(forms, " | ")
end

--- The words after the subcommand.
---@param name string
---@param words string[]
---@return string[]
local function arguments_of(name, words)
  local arguments = vim.list_slice(words, 2)
  -- An atom of PDDL is one argument, with spaces in it.
  return name == "why" and vim.startswith(arguments[1] or "", "(") and { table.concat(arguments, " ") } or arguments
end

---@param words string[]
---@param range? actlang.LineRange
---@param has_bang? boolean After `Actlang`. It may also follow the subcommand.
function M.run(words, range, has_bang)
  local name, bang = (words[1] or ""):match("^(.-)(!?)$")
  local subcommand, arguments = SUBCOMMANDS[name], arguments_of(name, words)
  local buffer = scratch.source_of(vim.api.nvim_get_current_buf())
  local qualifier = subcommand and #arguments > 1 and vim.list_contains(subcommand.qualifiers or {}, arguments[1])
  local call =
    { range = range, is_forced = has_bang or bang == "!", qualifier = qualifier and table.remove(arguments, 1) or nil }
  if not subcommand or #arguments > (subcommand.argument and 1 or 0) then
    message.warn(usage())
  elseif not subcommand.works_anywhere and not server.client(buffer) then
    message.warn(server.explain_absence(buffer))
  else
    subcommand.run(buffer, arguments[1], call)
  end
end

---@param buffer integer
---@return string[]
local function offered(buffer)
  local has_states = not lenses.rule_out_stepper(buffer)
  return vim.tbl_filter(function(name)
    return has_states or not SUBCOMMANDS[name].lists_states
  end, vim.fn.sort(vim.tbl_keys(SUBCOMMANDS)))
end

---@param lead string The word being completed.
---@param line string The command line up to the cursor.
---@return string[]
function M.complete(lead, line)
  local buffer = scratch.source_of(vim.api.nvim_get_current_buf())
  local name, between = line:match("Act%a*!?%s+(%a+)!?%s+(.-)%S*$")
  local subcommand, candidates = SUBCOMMANDS[name] or {}, {}
  if not name then
    candidates = offered(buffer)
  elseif between == "" or vim.list_contains(subcommand.qualifiers or {}, vim.trim(between)) then
    vim.list_extend(candidates, between == "" and subcommand.qualifiers or {})
    vim.list_extend(candidates, subcommand.suggest and subcommand.suggest(buffer, lead) or {})
  end
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, lead)
  end, candidates)
end

return M
