-- A plan for PDDL gives itself away by its first comment or step.
local mark = vim
  .iter(vim.api.nvim_buf_get_lines(0, 0, 20, false))
  :map(function(line)
    return line:match("^%s*([%%;(])")
  end)
  :next()
local is_pddl = mark == ";" or mark == "("

vim.bo.commentstring = is_pddl and "; %s" or "% %s"
vim.bo.comments = is_pddl and ":;" or ":%"
-- What follows `%! with` is a step, and no further comment.
vim.opt_local.formatoptions:remove({ "r", "o", "t" })
if is_pddl then
  vim.opt_local.iskeyword:append("-")
end
if not vim.o.completeopt:find("menuone") then
  vim.cmd("setlocal completeopt+=menuone")
end

vim.b.undo_ftplugin = "setlocal commentstring< comments< formatoptions< iskeyword< completeopt<"
