-- Neovim reads this for a file of any type, so modules are loaded only when they are called.

---@type vim.lsp.Config
return {
  filetypes = { "actlang" },
  init_options = { showsResults = true },

  cmd = function(dispatchers)
    return vim.lsp.rpc.start({ assert(require("actlang.server").find()), "lsp" }, dispatchers)
  end,

  -- The only hook that can decline to start, and say why.
  root_dir = function(buffer, start)
    local path, problem = require("actlang.server").find()
    if not path then
      require("actlang.message").warn_once(problem)
    elseif vim.api.nvim_buf_get_name(buffer) ~= "" then
      start(vim.fs.root(buffer, ".git"))
    end
  end,

  handlers = {
    ["actlang/result"] = function(_, params)
      require("actlang.events").on_result(params)
    end,
    ["actlang/status"] = function(_, params)
      require("actlang.events").on_status(params)
    end,
  },

  commands = {
    ["actlang.findPlanOfLength"] = function(command, context)
      require("actlang.lenses").refresh(context.bufnr)
      require("actlang.search").ask_for_length(context.bufnr, command.arguments[1])
    end,
    ["actlang.showEncoding"] = function(command, context)
      require("actlang.lenses").refresh(context.bufnr)
      require("actlang.preview").open(context.bufnr, command.arguments[1])
    end,
  },
}
