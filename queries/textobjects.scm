; `outer` and `inner` are the names of nvim-treesitter, `around` and `inside` those of Helix.

[(clause) (directive)] @function.outer @function.around
(clause body: (_) @function.inner @function.inside)
(directive body: (_) @function.inner @function.inside)

(compound) @call.outer

(compound argument: (_) @parameter.inner @parameter.inside)
(list item: (_) @parameter.inner @parameter.inside)
(compound argument: (_) @parameter.outer @parameter.around . ","? @parameter.outer @parameter.around)
(list item: (_) @parameter.outer @parameter.around . ","? @parameter.outer @parameter.around)

(comment) @comment.inner @comment.inside
(comment)+ @comment.outer @comment.around
