-- Neovim reads this for a file of any type, so modules are loaded only when they are called.

---@param command lsp.Command
---@return table
local function argument_of(command)
  return command.arguments[1] --[[@as table]]
end

--- Through the plugin, which keeps track of the query that a result is for.
---@param command lsp.Command
---@param context { bufnr: integer }
local function execute(command, context)
  require("actlang.lenses").refresh(context.bufnr)
  require("actlang.server").execute(context.bufnr, command.command, argument_of(command))
end

---@type vim.lsp.Config
return {
  filetypes = { "actlang", "actlang.cplus", "actlang.functional", "actlang.pddl", "actlang-plan" },
  get_language_id = function(_, filetype)
    return filetype == "actlang-plan" and "actlang-plan" or "actlang"
  end,
  capabilities = { workspace = { codeLens = { refreshSupport = true } } },
  init_options = { showsResults = true },

  cmd = function(dispatchers)
    return vim.lsp.rpc.start({ assert(require("actlang.server").find()), "lsp" }, dispatchers)
  end,

  -- The only hook that can decline to start, and say why.
  root_dir = function(buffer, start)
    local server = require("actlang.server")
    local path, missing = server.find()
    local problem = not path and missing or server.line_end_problem(buffer)
    if problem then
      require("actlang.message").warn_once(problem)
    elseif vim.api.nvim_buf_get_name(buffer) ~= "" then
      start(server.root_of(buffer))
    end
  end,

  -- A second server would not see the buffers of the first, and an include may cross from one root to another.
  reuse_client = function(client)
    return client.name == "actlang" and not client:is_stopped()
  end,

  handlers = {
    ["textDocument/rename"] = function(failure, edit, context)
      require("actlang.parts").rename(failure, edit, context)
    end,
    ["actlang/files"] = function(_, params)
      require("actlang.events").on_files(params)
    end,
    ["actlang/result"] = function(_, params)
      require("actlang.events").on_result(params)
    end,
    ["actlang/status"] = function(_, params)
      require("actlang.events").on_status(params)
    end,
    ["actlang/verdict"] = function(_, params)
      require("actlang.events").on_verdict(params)
    end,
    ["workspace/codeLens/refresh"] = function(_, _, context)
      require("actlang.events").on_outdated_lenses(context.client_id)
      return vim.NIL
    end,
    ["workspace/inlayHint/refresh"] = function(_, _, context)
      require("actlang.hints").refresh(context.client_id)
      return vim.NIL
    end,
    ["textDocument/inlayHint"] = function(failure, hints, context)
      require("actlang.hints").receive(failure, hints, context)
    end,
  },

  commands = {
    ["actlang.findPlan"] = execute,
    ["actlang.deepCheck"] = execute,
    ["actlang.findPlanOfLength"] = function(command, context)
      require("actlang.lenses").refresh(context.bufnr)
      require("actlang.search").ask_for_length(context.bufnr, argument_of(command))
    end,
    ["actlang.showEncoding"] = function(command, context)
      require("actlang.lenses").refresh(context.bufnr)
      require("actlang.preview").open(context.bufnr, argument_of(command))
    end,
    ["actlang.stepThrough"] = function(command, context)
      require("actlang.stepper").open(context.bufnr, argument_of(command))
    end,
    ["actlang.showDiagram"] = function(command, context)
      require("actlang.diagram").open(context.bufnr, { query = argument_of(command).query })
    end,
    ["actlang.runTests"] = function(command, context)
      require("actlang.expectations").run_lens(context.bufnr, argument_of(command).lines)
    end,
    ["actlang.chooseProblem"] = function(_, context)
      require("actlang.problems").choose(context.bufnr)
    end,
  },
}
