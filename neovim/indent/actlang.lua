vim.bo.autoindent = true
vim.bo.indentexpr = "v:lua.require'actlang.indent'.of_line(v:lnum)"
vim.bo.indentkeys = "o,O"

vim.b.undo_indent = "setlocal autoindent< indentexpr< indentkeys<"
