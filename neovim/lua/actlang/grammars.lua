-- The tree-sitter grammars. Neovim finds a parser by the filetype, so each has a filetype of its own.
local M = {}

---@class actlang.Grammar
---@field language string Its name in tree-sitter, and that of its folder of queries.
---@field filetype string
---@field folder string Of its C source, in tree-sitter-actlang/.
---@field queries string[]
---@field names string[] The extensions and `% language:` names that choose it.
---@field signs string[] Patterns for the lines that give it away.

---@type actlang.Grammar[]
M.ALL = {
  {
    language = "actlang",
    filetype = "actlang",
    folder = "src",
    queries = { "highlights", "locals", "folds", "indents", "textobjects" },
    names = { "b", "bmv", "defaults", "flux", "al" },
    signs = {},
  },
  {
    language = "actlang_cplus",
    filetype = "actlang.cplus",
    folder = "cplus/src",
    queries = { "highlights", "folds" },
    names = { "cp", "cplus", "aspmt", "bc", "bc+", "bcp" },
    signs = { "^:%-%s*sorts%f[%s%z]", "^:%-%s*constants%f[%s%z]", "^:%-%s*objects%f[%s%z]", "^:%-%s*macros%f[%s%z]" },
  },
  {
    language = "actlang_functional",
    filetype = "actlang.functional",
    folder = "functional/src",
    queries = { "highlights", "folds" },
    names = { "fal", "functional" },
    signs = { "^const%s+[%w_]+%s*=", "^sort%s+[%w_]+%s*=", "^var%s+[%u_][%w_]*%s*[:,]", "^[%l][%w_ ]*%s:%s[^(]*%->" },
  },
  {
    language = "actlang_pddl",
    filetype = "actlang.pddl",
    folder = "pddl/src",
    queries = { "highlights", "folds" },
    names = { "pddl" },
    signs = { "^%s*%(define%s*%(domain%s", "^%s*%(define%s*%(problem%s" },
  },
}

--- Of plan files, which have no grammar.
M.PLAN_FILETYPE = "actlang-plan"

local LINES_FOR_DECLARATION = 20
local LINES_FOR_SIGNS = 200

---@param filetype string
---@return actlang.Grammar?
function M.of_filetype(filetype)
  return vim.iter(M.ALL):find(function(grammar)
    return grammar.filetype == filetype
  end)
end

---@param filetype string
---@return boolean
function M.is_served(filetype)
  return filetype == M.PLAN_FILETYPE or M.of_filetype(filetype) ~= nil
end

---@param name? string
---@return actlang.Grammar?
local function named(name)
  return vim.iter(M.ALL):find(function(grammar)
    return vim.list_contains(grammar.names, name)
  end)
end

---@param lines string[]
---@return actlang.Grammar?
local function declared(lines)
  for _, line in ipairs(vim.list_slice(lines, 1, LINES_FOR_DECLARATION)) do
    local name = line:match("^%s*%%[%%%s]*language:%s*([%l+]+)%s*$")
    if name then
      return named(name)
    end
  end
end

---@param lines string[]
---@return actlang.Grammar?
local function given_away(lines)
  for _, line in ipairs(lines) do
    for _, grammar in ipairs(M.ALL) do
      for _, sign in ipairs(grammar.signs) do
        if line:find(sign) then
          return grammar
        end
      end
    end
  end
end

--- Only for highlighting: the server finds the language by itself.
---@param path string
---@param buffer? integer
---@return string filetype
function M.detect(path, buffer)
  local is_buffer = buffer and vim.api.nvim_buf_is_valid(buffer)
  local lines = is_buffer and vim.api.nvim_buf_get_lines(buffer, 0, LINES_FOR_SIGNS, false) or {}
  return (declared(lines) or named(path:match("%.([%w+]+)$")) or given_away(lines) or M.ALL[1]).filetype
end

return M
