vim.bo.commentstring = "% %s"
vim.bo.comments = "s1:/*,mb:*,ex:*/,:%"
-- The layout of the formatter.
vim.bo.expandtab = true
vim.bo.shiftwidth = 4
vim.bo.softtabstop = -1
-- Only an item that is accepted from the menu gets its snippet, so a single one needs the menu too.
if not vim.o.completeopt:find("menuone") then
  vim.cmd("setlocal completeopt+=menuone")
end

require("actlang.parser").highlight(vim.api.nvim_get_current_buf())

vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth< softtabstop< completeopt<"
  .. " | call v:lua.vim.treesitter.stop()"
