-- :Actlang test, which runs expectations and puts those that did not pass in the quickfix list.
local message = require("actlang.message")
local paths = require("actlang.paths")
local remarks = require("actlang.remarks")
local server = require("actlang.server")
local witnesses = require("actlang.witnesses")

local M = {}

---@class actlang.Test: actlang.Remark
---@field expectation string
---@field verdict "passed"|"failed"|"undecided"
---@field query? string
---@field reasons? actlang.Remark[]

---@class actlang.TestRun
---@field client vim.lsp.Client
---@field counts table<string, integer> By verdict.
---@field entries vim.quickfix.entry[]
---@field fills_quickfix boolean
---@field cancel_request? fun()

local TITLE = "actlang test"

---@type table<actlang.TestRun, true>
local running = {}

---@param run actlang.TestRun
---@return string
local function tally(run)
  local counts = run.counts
  local total = counts.passed + counts.failed + counts.undecided
  local parts = { ("%d of %d expectation%s passed"):format(counts.passed, total, total == 1 and "" or "s") }
  for _, verdict in ipairs({ "failed", "undecided" }) do
    if counts[verdict] > 0 then
      table.insert(parts, ("%d %s"):format(counts[verdict], verdict))
    end
  end
  return table.concat(parts, ", ")
end

---@param run actlang.TestRun
---@param remark actlang.Remark
---@param fields table Those of the entry that the remark does not give.
local function add_entry(run, remark, fields)
  table.insert(run.entries, vim.tbl_extend("force", remarks.entry(remark), fields))
end

---@param run actlang.TestRun
---@param test actlang.Test
local function add_test(run, test)
  run.counts[test.verdict] = run.counts[test.verdict] + 1
  if test.verdict ~= "passed" then
    local text = ("%s: %s%s"):format(test.expectation, test.message, test.witness and " (:Actlang witness)" or "")
    local tag = witnesses.tag(test)
    add_entry(run, test, { text = text, type = test.verdict == "failed" and "E" or "W", user_data = tag })
    for _, reason in ipairs(test.reasons or {}) do
      add_entry(run, reason, { type = "N", user_data = tag })
    end
  end
end

---@param run actlang.TestRun
---@param file { uri: string, tests: table[] }
---@param answer actlang.Answer
local function add_answer(run, file, answer)
  if not answer.tests then
    run.counts.undecided = run.counts.undecided + #file.tests
    add_entry(run, { file = vim.uri_to_fname(file.uri), line = 1, message = answer.message or "" }, { type = "E" })
  end
  for _, test in ipairs(answer.tests or {}) do
    add_test(run, test)
  end
  for _, mistake in ipairs(remarks.of(answer)) do
    add_entry(run, mistake, { type = "E" })
  end
end

--- A run that passes empties the list of the last, and leaves any other list alone.
---@param run actlang.TestRun
---@param summary string
local function fill_quickfix(run, summary)
  local is_ours = vim.startswith(vim.fn.getqflist({ title = true }).title, TITLE)
  if is_ours or #run.entries > 0 then
    local window = vim.api.nvim_get_current_win()
    vim.fn.setqflist({}, is_ours and "r" or " ", { title = ("%s: %s"):format(TITLE, summary), items = run.entries })
    -- No other window can be entered from that of the command line.
    if vim.fn.getcmdwintype() == "" then
      vim.cmd(("botright cwindow %d"):format(math.min(#run.entries + 2, 10)))
      pcall(vim.api.nvim_set_current_win, window)
    end
  end
end

---@param run actlang.TestRun
---@param summary string
local function finish(run, summary)
  running[run] = nil
  if run.fills_quickfix then
    fill_quickfix(run, summary)
  end
  message.echo(summary, run.counts.failed + run.counts.undecided == 0 and "ActlangSummary" or "ActlangFailure")
end

--- One after the other, so that each has the processor and the memory that the settings promise.
---@param run actlang.TestRun
---@param files { uri: string, tests: table[] }[]
---@param index integer
---@param lines? integer[]
local function run_files(run, files, index, lines)
  local file = files[index]
  if not file then
    return finish(run, tally(run))
  end
  local count = #files > 1 and (", %d of %d"):format(index, #files) or ""
  message.echo(("Testing %s%s… (:Actlang cancel)"):format(paths.short(vim.uri_to_fname(file.uri)), count))
  run.cancel_request = server.request(run.client, "actlang/test", { uri = file.uri, lines = lines }, function(answer)
    add_answer(run, file, answer)
    run_files(run, files, index + 1, lines)
  end)
end

---@param client vim.lsp.Client
---@param uri string Of a file or a folder.
---@param lines? integer[] From 0.
---@param fills_quickfix boolean
local function start(client, uri, lines, fills_quickfix)
  -- There is one quickfix list, while the lenses' runs may go on side by side.
  for other in pairs(running) do
    if fills_quickfix and other.fills_quickfix then
      other.cancel_request()
      running[other] = nil
    end
  end
  local counts = { passed = 0, failed = 0, undecided = 0 }
  local run = { client = client, counts = counts, entries = {}, fills_quickfix = fills_quickfix }
  running[run] = true
  local attached = next(client.attached_buffers)
  if attached then
    server.reload_hidden_buffers(attached)
    server.send_pending_edits(attached)
  end
  run.cancel_request = server.request(client, "actlang/tests", { uri = uri }, function(answer)
    local files = answer.files or {}
    if lines and files[1] then
      files[1].tests = vim.tbl_filter(function(test)
        return vim.list_contains(lines, test.range.start.line)
      end, files[1].tests)
    end
    if files[1] and #files[1].tests > 0 then
      return run_files(run, files, 1, lines)
    end
    running[run] = nil
    local where = lines and "on these lines" or "in " .. paths.short(vim.uri_to_fname(uri))
    message.warn(answer.message or ("There is no expectation %s. See :help actlang-expectations"):format(where))
  end)
end

---@param source integer
---@param name? string A file or a folder. By default the buffer is tested.
---@param call actlang.Call
function M.run(source, name, call)
  local path = name and paths.resolve(source, name)
  if path and not vim.uv.fs_stat(path) and vim.fn.bufloaded(path) == 0 then
    return message.warn(("There is no file or folder %s."):format(name))
  elseif path then
    local client, problem = server.any_client()
    if not client then
      return message.warn(problem)
    end
    return start(client, vim.uri_from_fname(path), nil, true)
  end
  local client = server.client(source)
  if not client then
    return message.warn(server.explain_absence(source))
  end
  start(client, vim.uri_from_bufnr(source), call.range and vim.fn.range(call.range[1] - 1, call.range[2] - 1), true)
end

--- The verdicts appear on their lines, so the quickfix list is left alone.
---@param source integer
---@param lines? integer[] From 0.
function M.run_lens(source, lines)
  start(assert(server.client(source)), vim.uri_from_bufnr(source), lines, false)
end

--- What has been found stays.
---@return boolean was_running
function M.cancel()
  local was_running = next(running) ~= nil
  for run in pairs(running) do
    run.cancel_request()
    running[run] = nil
    if run.fills_quickfix and #run.entries > 0 then
      fill_quickfix(run, "cancelled")
    end
    message.echo("The tests were cancelled", "ActlangFailure")
  end
  return was_running
end

return M
