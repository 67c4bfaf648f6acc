-- Registers the plugin with Neovim.
local M = {}

local EXTENSIONS = { "act", "bmv", "fal", "cp", "aspmt", "bc", "bc+", "bcp", "al", "pddl" }

local HIGHLIGHTS = {
  ActlangSummary = "DiagnosticOk",
  ActlangFailure = "DiagnosticWarn",
  ActlangLine = "DiagnosticInfo",
  ActlangStale = "Comment",
  ActlangMuted = "Comment",
  ActlangMatch = "CursorLine",
  ActlangTitle = "Title",
  ActlangAdded = "Added",
  ActlangRemoved = "Removed",
  ActlangChosen = "DiagnosticWarn",
  ActlangPiece = "Identifier",
  ActlangMoved = "Search",
  ActlangInitial = "DiagnosticInfo",
  ActlangGoal = "DiagnosticOk",
  ActlangDeadEnd = "DiagnosticError",
  ActlangCut = "DiagnosticWarn",
  ActlangOnPlan = "Special",
}

local function link_highlights()
  for name, link in pairs(HIGHLIGHTS) do
    vim.api.nvim_set_hl(0, name, { link = link, default = true })
  end
end

local function register()
  local function detect(path, buffer)
    return require("actlang.grammars").detect(path, buffer)
  end
  for _, extension in ipairs(EXTENSIONS) do
    vim.filetype.add({ extension = { [extension] = detect } })
  end
  vim.filetype.add({ extension = { plan = "actlang-plan" } })
  link_highlights()

  vim.api.nvim_create_user_command("Actlang", function(call)
    require("actlang.command").run(call.fargs, call.range > 0 and { call.line1, call.line2 } or nil, call.bang)
  end, {
    nargs = "*",
    range = true,
    bang = true,
    bar = true,
    desc = "Find and debug plans, test expectations, and preview encodings",
    complete = function(lead, line, column)
      return require("actlang.command").complete(lead, line:sub(1, column))
    end,
  })

  vim.api.nvim_create_autocmd("LspAttach", {
    group = vim.api.nvim_create_augroup("actlang", {}),
    callback = function(event)
      local client = vim.lsp.get_client_by_id(event.data.client_id)
      if client and client.name == "actlang" then
        require("actlang.events").on_attach(event.buf, client)
      end
    end,
  })
  vim.lsp.enable("actlang")
end

local is_registered = false

--- Changes the options that are given and keeps the others. It may be called at any time.
---@param options? actlang.Options
function M.setup(options)
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.notify("actlang needs Neovim 0.11 or later.", vim.log.levels.ERROR)
  end
  if options then
    require("actlang.options").update(options)
    require("actlang.server").configure(require("actlang.options").current.settings)
  end
  if not is_registered then
    is_registered = true
    register()
  end
end

return M
