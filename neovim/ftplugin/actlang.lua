local is_pddl = vim.bo.filetype == "actlang.pddl"

vim.bo.commentstring = is_pddl and "; %s" or "% %s"
vim.bo.comments = is_pddl and ":;;;,:;;,:;" or "s1:/*,mb:*,ex:*/,:%"
if is_pddl then
  vim.opt_local.iskeyword:append("-")
end
-- The layout of the formatter.
vim.bo.expandtab = true
vim.bo.shiftwidth = is_pddl and 2 or 4
vim.bo.softtabstop = -1
-- Only an item that is accepted from the menu gets its snippet, so a single one needs the menu too.
if not vim.o.completeopt:find("menuone") then
  vim.cmd("setlocal completeopt+=menuone")
end

require("actlang.parser").highlight(vim.api.nvim_get_current_buf())

vim.b.undo_ftplugin = "setlocal commentstring< comments< iskeyword< expandtab< shiftwidth< softtabstop< completeopt<"
  .. " | call v:lua.vim.treesitter.stop()"
