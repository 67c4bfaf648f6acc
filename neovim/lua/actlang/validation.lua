-- :Actlang validate, which finds out which plan and which domain the user means.
local grammars = require("actlang.grammars")
local message = require("actlang.message")
local search = require("actlang.search")
local server = require("actlang.server")

local M = {}

--- The first and the last line, from 1.
---@alias actlang.LineRange [integer, integer]

---@param source integer
---@param lines string[]
---@param path string
local function validate(source, lines, path)
  local query = search.query_at_cursor(source)
  server.execute(source, "actlang.validatePlan", { plan = table.concat(lines, "\n"), planPath = path, query = query })
end

---@param source integer
---@param buffer integer
---@param range? actlang.LineRange
local function validate_buffer(source, buffer, range)
  local first, last = unpack(range or { 1, -1 })
  local lines = vim.api.nvim_buf_get_lines(buffer, 0, last, false)
  -- Blanked rather than left out, so that an error in the plan has its line in the buffer.
  for row = 1, first - 1 do
    lines[row] = ""
  end
  local name = vim.api.nvim_buf_get_name(buffer)
  validate(source, lines, vim.fn.isabsolutepath(name) == 1 and name or "buffer " .. buffer)
end

--- A file that is being edited is taken as it is in its buffer.
---@param source integer
---@param name string
local function validate_file(source, name)
  local path = vim.fs.abspath(vim.fs.normalize(name))
  if vim.fn.bufloaded(path) == 1 then
    validate_buffer(source, vim.fn.bufadd(path))
  elseif vim.fn.filereadable(path) == 1 then
    validate(source, vim.fn.readfile(path), path)
  else
    message.warn(("Cannot read the plan %s."):format(name))
  end
end

---@param buffer integer
---@return boolean
local function is_program(buffer)
  return server.client(buffer) ~= nil and vim.bo[buffer].filetype ~= grammars.PLAN_FILETYPE
end

---@param buffer integer
---@return boolean
local function names_its_problem(buffer)
  return server.client(buffer) ~= nil
    and vim.iter(vim.api.nvim_buf_get_lines(buffer, 0, -1, true)):any(function(line)
      return line:find("^[%%;]!%s*with%s") ~= nil
    end)
end

---@param done fun(source: integer)
local function choose_source(done)
  local loaded = vim.tbl_filter(is_program, vim.api.nvim_list_bufs())
  local visible = vim.tbl_filter(function(buffer)
    return vim.fn.bufwinid(buffer) ~= -1
  end, loaded)
  local sources = #visible > 0 and visible or loaded
  if #sources == 0 then
    message.warn("Open the plan's actlang file first.")
  elseif #sources == 1 then
    done(sources[1])
  else
    vim.ui.select(sources, { prompt = "A plan for what?", format_item = vim.fn.bufname }, function(source)
      if source then
        done(source)
      end
    end)
  end
end

---@param source integer The current buffer, or its source. If it is no actlang file, it holds the plan.
---@param file? string
---@param range? actlang.LineRange
function M.run(source, file, range)
  local current = vim.api.nvim_get_current_buf()
  local function run(domain)
    if file then
      validate_file(domain, file)
    else
      validate_buffer(domain, current, range)
    end
  end
  if not is_program(source) and names_its_problem(source) then
    run(source)
  elseif not is_program(source) then
    choose_source(run)
  elseif file or range then
    run(source)
  else
    vim.ui.input({ prompt = "Plan file: ", completion = "file" }, function(answer)
      if answer and answer ~= "" then
        validate_file(source, answer)
      end
    end)
  end
end

return M
