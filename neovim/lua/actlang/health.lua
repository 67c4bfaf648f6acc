-- :checkhealth actlang
local grammars = require("actlang.grammars")
local options = require("actlang.options")
local parser = require("actlang.parser")
local server = require("actlang.server")

local M = {}

local PATIENCE_MS = 60000

local function check_server()
  vim.health.start("Server")
  local path, problem = server.find()
  if not path then
    return vim.health.error(problem)
  end
  local has_run, exit = pcall(function()
    return vim.system({ path, "--version" }, { text = true }):wait(PATIENCE_MS)
  end)
  if not has_run or exit.code ~= 0 or not vim.startswith(exit.stdout, "actlang") then
    return vim.health.error(("%s does not run as actlang. %s"):format(path, has_run and exit.stderr or exit))
  end
  vim.health.ok(("%s: %s"):format(vim.trim(exit.stdout), path))
  vim.health.info(("Running servers: %d"):format(#vim.lsp.get_clients({ name = "actlang" })))
  vim.health.info("Options: " .. vim.inspect(options.current, { newline = " ", indent = "" }))
  vim.health.info("Log: " .. vim.lsp.log.get_filename())
end

---@param language string
---@param name string
local function check_query(language, name)
  local is_valid, query = pcall(vim.treesitter.query.get, language, name)
  if not is_valid then
    vim.health.error(("%s.scm does not fit the parser: %s"):format(name, query), "Restart Neovim after an update.")
  elseif not query then
    vim.health.error(name .. ".scm is missing.", ("neovim/queries/%s must be a symbolic link."):format(language))
  else
    vim.health.ok(name .. ".scm")
  end
end

---@param grammar actlang.Grammar
local function check_parser(grammar)
  vim.health.start("Tree-sitter: " .. grammar.language)
  local is_done, problem = false, "The parser is still being compiled." ---@type boolean, string?
  parser.load(grammar, function(outcome)
    is_done, problem = true, outcome
  end)
  vim.wait(PATIENCE_MS, function()
    return is_done
  end)
  if problem then
    return vim.health.warn(problem, "Everything but tree-sitter works without the parser.")
  end
  vim.health.ok("Parser: " .. parser.library(grammar))
  for _, name in ipairs(grammar.queries) do
    check_query(grammar.language, name)
  end
end

function M.check()
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("actlang needs Neovim 0.11 or later.")
  end
  check_server()
  vim.iter(grammars.ALL):each(check_parser)
end

return M
