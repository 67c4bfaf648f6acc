-- The :Actlang command.
local debugger = require("actlang.debugger")
local listing = require("actlang.listing")
local message = require("actlang.message")
local preview = require("actlang.preview")
local scratch = require("actlang.scratch")
local search = require("actlang.search")
local server = require("actlang.server")
local validation = require("actlang.validation")

local M = {}

---@class actlang.Subcommand
---@field run fun(buffer: integer, argument?: string, range?: actlang.LineRange)
---@field argument? string The name of its optional argument.
---@field suggest? fun(buffer: integer, lead: string): string[]
---@field works_anywhere? boolean Also outside an actlang file.

---@type table<string, actlang.Subcommand>
local SUBCOMMANDS = {
  plan = { argument = "length", run = search.start },
  cancel = {
    run = function(buffer)
      server.execute(buffer, "actlang.cancel")
    end,
  },
  clear = {
    run = function(buffer)
      server.execute(buffer, "actlang.clearPlan")
    end,
  },
  show = { run = listing.open },
  validate = {
    argument = "file",
    works_anywhere = true,
    run = validation.run,
    suggest = function(_, lead)
      return vim.fn.getcompletion(lead, "file")
    end,
  },
  check = {
    run = function(buffer)
      server.execute(buffer, "actlang.deepCheck", { query = search.query_at_cursor(buffer) })
    end,
  },
  why = { argument = "fluent", run = debugger.why, suggest = debugger.fluents },
  step = { argument = "step", run = debugger.step },
  witness = { run = debugger.witness },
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

---@param words string[]
---@param range? actlang.LineRange
function M.run(words, range)
  local subcommand = SUBCOMMANDS[words[1]]
  local buffer = scratch.source_of(vim.api.nvim_get_current_buf())
  -- An atom of PDDL is one argument, with spaces in it.
  if words[1] == "why" and vim.startswith(words[2] or "", "(") then
    words = { words[1], table.concat(words, " ", 2) }
  end
  if not subcommand or #words > (subcommand.argument and 2 or 1) then
    message.warn(usage())
  elseif not subcommand.works_anywhere and not server.client(buffer) then
    message.warn(server.explain_absence(buffer))
  else
    subcommand.run(buffer, words[2], range)
  end
end

---@param lead string The word being completed.
---@param line string The command line up to the cursor.
---@return string[]
function M.complete(lead, line)
  local name = line:match("Act%a*%s+(%S+)%s+%S*$")
  local suggest = name and vim.tbl_get(SUBCOMMANDS, name, "suggest")
  local candidates = suggest and suggest(scratch.source_of(vim.api.nvim_get_current_buf()), lead) or {}
  if line:match("Act%a*%s+%S*$") then
    candidates = vim.fn.sort(vim.tbl_keys(SUBCOMMANDS))
  end
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, lead)
  end, candidates)
end

return M
