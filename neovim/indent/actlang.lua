vim.bo.autoindent = true
if vim.bo.filetype == "actlang.pddl" then
  vim.bo.lisp = true
  vim.bo.lispwords = "define,forall,exists,:action,:derived"
else
  vim.bo.indentexpr = "v:lua.require'actlang.indent'.of_line(v:lnum)"
  vim.bo.indentkeys = "o,O"
end

vim.b.undo_indent = "setlocal autoindent< indentexpr< indentkeys< lisp< lispwords<"
