-- Keeps the lenses up to date, and tells which one the user means.
local server = require("actlang.server")

local M = {}

---@type table<integer, lsp.CodeLens[]>
local by_buffer = {}

--- Not vim.lsp.codelens.refresh(), which drops a call while another is under way and so misses the last edit.
---@param buffer integer
function M.refresh(buffer)
  local client = server.client(buffer)
  if not client then
    return
  end
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  client:request("textDocument/codeLens", params, function(failure, lenses, context)
    by_buffer[buffer] = lenses
    if not vim.lsp.codelens.enable then
      -- Neovim sorts the lenses of a line by column, and shuffles those that share one.
      for index, lens in ipairs(lenses or {}) do
        lens.range.start.character = index
      end
      vim.lsp.codelens.on_codelens(failure, lenses, context)
    end
  end, buffer)
end

---@param buffer integer
function M.attach(buffer)
  -- Neovim 0.12 draws lenses by itself once asked, and has this key.
  if vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  if vim.fn.maparg("grx", "n") == "" then
    vim.keymap.set("n", "grx", vim.lsp.codelens.run, { buffer = buffer, desc = "Run the lens on this line" })
  end
  M.refresh(buffer)
end

---@param buffer integer
function M.forget(buffer)
  by_buffer[buffer] = nil
end

--- The lens on the cursor's line that runs one of the commands, or else the first that does.
---@param buffer integer
---@param commands string[]
---@return lsp.CodeLens? lens
---@return boolean is_at_cursor
function M.find(buffer, commands)
  local row = buffer == vim.api.nvim_get_current_buf() and vim.fn.line(".") - 1
  local first
  for _, lens in ipairs(by_buffer[buffer] or {}) do
    if vim.list_contains(commands, lens.command.command) then
      if lens.range.start.line == row then
        return lens, true
      end
      first = first or lens
    end
  end
  return first, false
end

---@param buffer integer
---@param command string
---@return lsp.CodeLens?
function M.first(buffer, command)
  return vim.iter(by_buffer[buffer] or {}):find(function(lens)
    return lens.command.command == command
  end)
end

--- Whether the lenses offer a plan and no stepper, as they do where the debugger cannot list the states.
---@param buffer integer
---@return boolean
function M.rule_out_stepper(buffer)
  return M.first(buffer, "actlang.findPlan") ~= nil and not M.first(buffer, "actlang.stepThrough")
end

return M
