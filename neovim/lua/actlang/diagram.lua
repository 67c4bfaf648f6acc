-- The split that lists the transition diagram, and its keys.
local graph = require("actlang.graph")
local message = require("actlang.message")
local remarks = require("actlang.remarks")
local results = require("actlang.results")
local rows = require("actlang.rows")
local scratch = require("actlang.scratch")
local search = require("actlang.search")
local server = require("actlang.server")
local stepper = require("actlang.stepper")
local trajectory = require("actlang.trajectory")

local M = {}

M.KIND = "diagram"

---@class actlang.DiagramView
---@field source integer
---@field query? string|integer
---@field most_states? integer
---@field unfolded actlang.Trajectory[]
---@field diagram? actlang.Diagram The last that could be made.
---@field marked? actlang.Timeline The plan that the last request had.
---@field cancel_request? fun()

local KEYS = "<CR> follow or unfold  s step  K laws  gx picture  q close"

--- The summary and an empty line.
local HEADING_LINES = 2

--- So that no worker starts for each key that is typed.
local PAUSE_MS = 300

--- By source buffer.
---@type table<integer, actlang.DiagramView>
local views = {}

---@param view actlang.DiagramView
---@return actlang.Timeline?
local function plan_found(view)
  local default_query = search.first_query(view.source)
  local shown = vim.iter(results.of(view.source)):find(function(shown)
    local is_same_query = (shown.query or default_query) == (view.query or default_query)
    return shown.result.outcome == "plan" and not shown.stale and is_same_query
  end)
  return shown and shown.timeline
end

---@param view actlang.DiagramView
---@return table
local function params_of(view)
  local timeline = plan_found(view)
  local plan = timeline and trajectory.prefix(timeline.plan)
  return { query = view.query, maxStates = view.most_states, unfolded = view.unfolded, plan = plan }
end

--- Keeps the cursor at its state, whose line and number may have changed.
---@param view actlang.DiagramView
---@param buffer integer
---@param summary string
---@param diagram actlang.Diagram
local function draw(view, buffer, summary, diagram)
  local window = scratch.window_of(buffer)
  local node = window and view.diagram and rows.at_cursor(window).node
  local below = node and vim.fn.line(".", window) - view.diagram.states[node + 1].line
  node = node and graph.end_of(diagram, graph.way_to(view.diagram, node))
  view.diagram = diagram
  local all = vim.list_extend({ { text = summary, group = "ActlangSummary" }, { text = "" } }, graph.rows(diagram))
  rows.draw(buffer, all)
  scratch.set_title(buffer, KEYS, "ActlangMuted")
  if window and node then
    local line = diagram.states[node + 1].line
    local is_within = all[line + below] and all[line + below].node == node
    vim.api.nvim_win_set_cursor(window, { line + (is_within and below or HEADING_LINES + 1), 0 })
  end
end

---@param view actlang.DiagramView
local function cancel(view)
  if view.cancel_request then
    view.cancel_request()
    view.cancel_request = nil
  end
end

---@param view actlang.DiagramView
local function update(view)
  cancel(view)
  view.marked = plan_found(view)
  view.cancel_request = server.ask(view.source, "actlang/graph", params_of(view), function(answer)
    view.cancel_request = nil
    local buffer, summary = assert(scratch.find(view.source, M.KIND)), answer.summary or answer.message
    if answer.diagram then
      draw(view, buffer, summary, answer.diagram)
    elseif view.diagram then
      -- The last good listing stays, so that it does not jump about during an edit.
      scratch.set_title(buffer, "Out of date: " .. summary, "ActlangFailure")
    else
      scratch.close(buffer)
      message.warn("Cannot show the diagram: " .. summary)
    end
  end)
end

---@param view actlang.DiagramView
local function update_after_pause(view)
  cancel(view)
  local is_cancelled = false
  view.cancel_request = function()
    is_cancelled = true
  end
  vim.defer_fn(function()
    if not is_cancelled and server.client(view.source) then
      update(view)
    end
  end, PAUSE_MS)
end

--- The way to the state that the cursor is on, or through the transition that it is on.
---@param source integer
---@return actlang.Position?
function M.position(source)
  local view, row = views[source], rows.at_cursor()
  if view and view.diagram and row.node then
    local way = graph.way_to(view.diagram, row.node)
    if row.transition then
      table.insert(way.steps, row.transition.step)
      table.insert(way.states, view.diagram.states[row.transition.to + 1].values)
    end
    return { plan = way, query = view.query }
  end
end

---@param view actlang.DiagramView
local function step_from_here(view)
  stepper.open(view.source, M.position(view.source) or { query = view.query })
end

---@param view actlang.DiagramView
local function activate(view)
  local row = rows.at_cursor()
  if row.transition then
    vim.cmd("normal! m'")
    vim.api.nvim_win_set_cursor(0, { view.diagram.states[row.transition.to + 1].line + HEADING_LINES + 1, 0 })
  elseif row.node and view.diagram.states[row.node + 1].cut then
    table.insert(view.unfolded, graph.way_to(view.diagram, row.node))
    scratch.set_title(vim.api.nvim_get_current_buf(), "Unfolding…", "ActlangMuted")
    update(view)
  elseif row.node then
    step_from_here(view)
  end
end

--- A place, with its line of the source as its message.
---@param place actlang.Remark
---@return actlang.Remark
local function quote(place)
  local buffer, line = assert(remarks.buffer_of(place)), nil
  if vim.api.nvim_buf_is_loaded(buffer) then
    line = vim.fn.getbufoneline(buffer, place.line)
  elseif vim.fn.filereadable(place.file) == 1 then
    line = vim.fn.readfile(place.file, "", place.line)[place.line]
  end
  return vim.tbl_extend("force", place, { message = vim.trim(line or "") })
end

---@param view actlang.DiagramView
local function show_laws(view)
  local transition = rows.at_cursor().transition
  if not transition then
    return message.warn("Put the cursor on a transition to see its laws.")
  end
  local laws = vim.tbl_map(quote, vim.tbl_filter(remarks.buffer_of, transition.laws))
  local title = #laws > 0 and "The laws of %s from s%d to s%d" or "No law applies to %s from s%d to s%d"
  remarks.list(view.source, title:format(transition.label, transition.from, transition.to), laws)
end

--- Of the diagram as it is listed, or else as it would be.
---@param source integer
---@param query? string|integer
---@param done fun(svg: string)
function M.svg(source, query, done)
  local params = params_of(views[source] or { source = source, query = query, unfolded = {} })
  server.ask(source, "actlang/graph", vim.tbl_extend("force", params, { svg = true }), function(answer)
    if answer.diagram then
      done(answer.diagram.svg)
    else
      message.warn("Cannot draw the diagram: " .. (answer.summary or answer.message))
    end
  end)
end

---@param view actlang.DiagramView
local function open_picture(view)
  M.svg(view.source, view.query, function(svg)
    local path = vim.fn.tempname() .. ".svg"
    vim.fn.writefile(vim.split(svg, "\n"), path, "b")
    local _, problem = vim.ui.open(path)
    if problem then
      message.warn("No program opens an SVG file here. Use :Actlang save FILE.svg")
    end
  end)
end

---@param source integer
---@param buffer integer
local function set_up(source, buffer)
  local function on_view(act)
    return function()
      act(views[source])
    end
  end
  scratch.map(buffer, {
    ["<CR>"] = { "Follow the transition, unfold the state or step from it", on_view(activate) },
    s = { "Step from here", on_view(step_from_here) },
    K = { "List the laws of the transition", on_view(show_laws) },
    gx = { "Open the diagram as a picture", on_view(open_picture) },
  })
  scratch.on_close(buffer, function()
    cancel(views[source])
    views[source] = nil
  end)
end

---@param source integer
---@param extent { query?: string|integer, most_states?: integer }
function M.open(source, extent)
  local buffer, window = scratch.open(source, M.KIND, "right", scratch.window_of(source))
  if views[source] then
    cancel(views[source])
  else
    set_up(source, buffer)
  end
  views[source] = { source = source, query = extent.query, most_states = extent.most_states, unfolded = {} }
  scratch.make_plain(window)
  scratch.set_title(buffer, "Exploring…", "ActlangMuted")
  rows.draw(buffer, {})
  vim.api.nvim_set_current_win(window)
  update(views[source])
end

--- For when the buffer's results have changed.
---@param source integer
function M.refresh(source)
  local view = views[source]
  if view and view.marked ~= plan_found(view) then
    update_after_pause(view)
  end
end

--- All of them, since the file that changed may be included by any.
function M.refresh_all()
  for _, view in pairs(views) do
    update_after_pause(view)
  end
end

return M
