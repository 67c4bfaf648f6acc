-- Compiles the tree-sitter parsers from the repository's C source, and highlights with them.
local checkout = require("actlang.checkout")
local grammars = require("actlang.grammars")
local message = require("actlang.message")

local M = {}

---@param grammar actlang.Grammar
---@return string
local function folder_of(grammar)
  return ("%s/tree-sitter-actlang/%s"):format(checkout.root, grammar.folder)
end

--- One for each checkout, since their grammars may differ.
---@param grammar actlang.Grammar
---@return string
function M.library(grammar)
  return ("%s/actlang/parser-%s.so"):format(vim.fn.stdpath("cache"), vim.fn.sha256(folder_of(grammar)):sub(1, 12))
end

---@param grammar actlang.Grammar
---@return string[]
local function sources_of(grammar)
  return vim.tbl_filter(vim.uv.fs_stat, { folder_of(grammar) .. "/parser.c", folder_of(grammar) .. "/scanner.c" })
end

---@param grammar actlang.Grammar
---@return boolean
local function is_built(grammar)
  local built = vim.fn.getftime(M.library(grammar))
  return built >= 0
    and vim.iter(sources_of(grammar)):all(function(source)
      return vim.fn.getftime(source) <= built
    end)
end

---@return string[]? command
local function compiler()
  for _, candidate in ipairs(vim.env.CC and { vim.env.CC } or { "cc", "gcc", "clang" }) do
    local command = vim.split(vim.trim(candidate), "%s+")
    if vim.fn.executable(command[1]) == 1 then
      return command
    end
  end
end

---@param grammar actlang.Grammar
---@param done fun(problem?: string)
local function build(grammar, done)
  local command, folder, sources, library = compiler(), folder_of(grammar), sources_of(grammar), M.library(grammar)
  if #sources == 0 then
    return done(("%s has no parser.c. Install the whole repository, not only neovim/."):format(folder))
  elseif not command then
    return done("No C compiler was found. Install cc, gcc or clang, or name one in $CC.")
  end
  local has_folder, failure = pcall(vim.fn.mkdir, vim.fs.dirname(library), "p")
  if not has_folder then
    return done(failure --[[@as string]])
  end
  -- Renamed when it is whole, since another Neovim may be loading the library.
  local partial = ("%s.%d"):format(library, vim.uv.os_getpid())
  vim.list_extend(command, { "-shared", "-fPIC", "-Os", "-I", folder, "-o", partial, unpack(sources) })
  vim.system(command, { text = true }, function(exit)
    local problem = ("`%s` failed. %s"):format(table.concat(command, " "), vim.trim(exit.stderr))
    if exit.code == 0 then
      problem = select(2, vim.uv.fs_rename(partial, library))
    end
    vim.schedule_wrap(done)(problem)
  end)
end

---@param grammar actlang.Grammar
---@return string? problem
local function add_language(grammar)
  local library = { path = M.library(grammar) }
  local has_returned, outcome, problem = pcall(vim.treesitter.language.add, grammar.language, library)
  return not has_returned and tostring(outcome) or problem
end

--- The callbacks that wait for a running build, by language.
---@type table<string, fun(problem?: string)[]>
local waiting = {}

--- Builds the parser in the background if it is missing or older than its source.
---@param grammar actlang.Grammar
---@param done fun(problem?: string)
function M.load(grammar, done)
  if is_built(grammar) then
    return done(add_language(grammar))
  end
  local callbacks = waiting[grammar.language] or {}
  waiting[grammar.language] = callbacks
  table.insert(callbacks, done)
  if #callbacks == 1 then
    build(grammar, function(problem)
      waiting[grammar.language], problem = nil, problem or add_language(grammar)
      for _, callback in ipairs(callbacks) do
        callback(problem)
      end
    end)
  end
end

---@param buffer integer
function M.highlight(buffer)
  local filetype = vim.bo[buffer].filetype
  local grammar = grammars.of_filetype(filetype) or grammars.ALL[1]
  vim.treesitter.language.register(grammar.language, filetype)
  M.load(grammar, function(problem)
    if problem then
      message.warn_once("Only the server's highlighting is on. " .. problem)
    elseif vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == filetype then
      vim.treesitter.start(buffer, grammar.language)
    end
  end)
end

return M
