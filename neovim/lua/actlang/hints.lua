-- The inlay hints that carry verdicts and the changes of a plan file's steps.
-- Neovim draws hints once for each version of a text, and these change while the text stays the same.
local M = {}

local METHOD = "textDocument/inlayHint"

---@type table<integer, boolean?>
local was_turned_on = {}

--- Only once for a buffer, so that the user can turn them off again.
---@param buffer integer
function M.turn_on(buffer)
  if not was_turned_on[buffer] then
    was_turned_on[buffer] = true
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
end

---@param buffer integer
function M.forget(buffer)
  was_turned_on[buffer] = nil
end

--- Enabling them anew makes Neovim forget what it has drawn. Its own refresh also passes over hidden buffers.
---@param client_id integer
function M.refresh(client_id)
  local client = vim.lsp.get_client_by_id(client_id)
  for buffer in pairs(client and client.attached_buffers or {}) do
    if vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    end
  end
end

--- The handler of the answer. Of several requests that are under way, only the last to end is drawn.
---@param failure lsp.ResponseError?
---@param hints lsp.InlayHint[]?
---@param context lsp.HandlerContext
function M.receive(failure, hints, context)
  local client = vim.lsp.get_client_by_id(context.client_id)
  for _, request in pairs(client and client.requests or {}) do
    if request.type == "pending" and request.method == METHOD and request.bufnr == context.bufnr then
      return
    end
  end
  vim.lsp.handlers[METHOD](failure, hints, context)
end

return M
