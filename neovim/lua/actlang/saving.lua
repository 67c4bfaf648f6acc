-- :Actlang save, which writes a plan as a plan file, or a plan, a state or the diagram as SVG.
local diagram = require("actlang.diagram")
local message = require("actlang.message")
local paths = require("actlang.paths")
local results = require("actlang.results")
local rows = require("actlang.rows")
local scratch = require("actlang.scratch")
local search = require("actlang.search")
local server = require("actlang.server")
local stepper = require("actlang.stepper")

local M = {}

M.SUBJECTS = { "diagram", "plan", "state" }

local EXISTS = "%s exists. To overwrite it, use :Actlang! save"

---@param path string
---@param text string
---@param is_forced boolean
local function write(path, text, is_forced)
  -- With "x" it fails for a file that has appeared while the server was asked.
  local file, problem, code = vim.uv.fs_open(path, is_forced and "w" or "wx", tonumber("666", 8))
  local written
  if file then
    written, problem = vim.uv.fs_write(file, text)
    vim.uv.fs_close(file)
  end
  if code == "EEXIST" then
    message.warn(EXISTS:format(paths.short(path)))
  elseif written ~= #text then
    message.warn(
      ("Cannot write %s: %s"):format(paths.short(path), problem and problem:match(": ([^:]*)") or "it is incomplete")
    )
  else
    vim.cmd.checktime()
    message.echo("Wrote " .. paths.short(path))
  end
end

--- What a picture is of, if the user does not say: what the current window shows.
---@return string
local function subject_in_view()
  local kind = scratch.kind_of(vim.api.nvim_get_current_buf()) or ""
  return kind == diagram.KIND and "diagram"
    or (kind == stepper.KIND or vim.endswith(kind, "/state")) and "state"
    or "plan"
end

--- Those of `actlang/export`. Nothing if there is no trajectory.
---@param source integer
---@param subject string
---@param format "plan"|"svg"
---@return table?
local function export_params(source, subject, format)
  local row, latest = rows.at_cursor(), results.latest(source)
  local timeline = row.timeline or latest and latest.timeline or stepper.timeline(source)
  local params = timeline and timeline:export_params(format)
  if timeline and subject == "state" then
    params.state = row.state or timeline.last
  end
  return params
end

---@param source integer
---@param name? string
---@param call actlang.Call
function M.run(source, name, call)
  local path = paths.resolve(source, name or ".")
  local format = name and path:lower():match("%.(%a+)$")
  local subject = call.qualifier or format == "svg" and subject_in_view() or "plan"
  if format ~= "svg" and format ~= "plan" then
    return message.warn("Name a file that ends in .plan or .svg, as in :Actlang save best.plan")
  elseif format == "plan" and subject ~= "plan" then
    return message.warn(("A %s is saved in a file that ends in .svg."):format(subject))
  elseif vim.uv.fs_lstat(path) and not call.is_forced then
    return message.warn(EXISTS:format(paths.short(path)))
  elseif subject == "diagram" then
    return diagram.svg(source, search.query_at_cursor(source), function(svg)
      write(path, svg, call.is_forced)
    end)
  end
  local params = export_params(source, subject, format)
  if not params then
    return message.warn("There is no plan to save. Use :Actlang plan")
  end
  params.path = path
  server.ask(source, "actlang/export", params, function(answer)
    if answer.text then
      write(path, answer.text, call.is_forced)
    else
      message.warn(("Cannot save the %s: %s"):format(subject, answer.message))
    end
  end)
end

return M
