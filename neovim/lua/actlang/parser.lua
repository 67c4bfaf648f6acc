-- Compiles the tree-sitter parser from the repository's C source, and highlights with it.
local checkout = require("actlang.checkout")
local message = require("actlang.message")

local M = {}

local SOURCE_FOLDER = checkout.root .. "/tree-sitter-actlang/src"

--- One for each checkout, since their grammars may differ.
M.library = ("%s/actlang/parser-%s.so"):format(vim.fn.stdpath("cache"), vim.fn.sha256(SOURCE_FOLDER):sub(1, 12))

---@return string[]
local function sources()
  return vim.tbl_filter(vim.uv.fs_stat, { SOURCE_FOLDER .. "/parser.c", SOURCE_FOLDER .. "/scanner.c" })
end

---@return boolean
local function is_built()
  local built = vim.fn.getftime(M.library)
  return built >= 0 and vim.iter(sources()):all(function(source)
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

---@param done fun(problem?: string)
local function build(done)
  local command = compiler()
  if #sources() == 0 then
    return done(("%s has no parser.c. Install the whole repository, not only neovim/."):format(SOURCE_FOLDER))
  elseif not command then
    return done("No C compiler was found. Install cc, gcc or clang, or name one in $CC.")
  end
  local has_folder, failure = pcall(vim.fn.mkdir, vim.fs.dirname(M.library), "p")
  if not has_folder then
    return done(failure --[[@as string]])
  end
  -- Renamed when it is whole, since another Neovim may be loading the library.
  local partial = ("%s.%d"):format(M.library, vim.uv.os_getpid())
  vim.list_extend(command, { "-shared", "-fPIC", "-Os", "-I", SOURCE_FOLDER, "-o", partial, unpack(sources()) })
  vim.system(command, { text = true }, function(exit)
    local problem = ("`%s` failed. %s"):format(table.concat(command, " "), vim.trim(exit.stderr))
    if exit.code == 0 then
      problem = select(2, vim.uv.fs_rename(partial, M.library))
    end
    vim.schedule_wrap(done)(problem)
  end)
end

---@return string? problem
local function add_language()
  local has_returned, outcome, problem = pcall(vim.treesitter.language.add, "actlang", { path = M.library })
  return not has_returned and tostring(outcome) or problem
end

--- The callbacks that wait for the running build.
---@type fun(problem?: string)[]
local waiting = {}

--- Builds the parser in the background if it is missing or older than its source.
---@param done fun(problem?: string)
function M.load(done)
  if is_built() then
    return done(add_language())
  end
  table.insert(waiting, done)
  if #waiting == 1 then
    build(function(problem)
      local callbacks = waiting
      waiting, problem = {}, problem or add_language()
      for _, callback in ipairs(callbacks) do
        callback(problem)
      end
    end)
  end
end

---@param buffer integer
function M.highlight(buffer)
  M.load(function(problem)
    if problem then
      message.warn_once("Only the server's highlighting is on. " .. problem)
    elseif vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "actlang" then
      vim.treesitter.start(buffer, "actlang")
    end
  end)
end

return M
