vim.bo.commentstring = "% %s"
vim.bo.comments = "s1:/*,mb:*,ex:*/,:%"
-- The layout of the formatter.
vim.bo.expandtab = true
vim.bo.shiftwidth = 4
vim.bo.softtabstop = -1

require("actlang.parser").highlight(vim.api.nvim_get_current_buf())

vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth< softtabstop<"
  .. " | call v:lua.vim.treesitter.stop()"
