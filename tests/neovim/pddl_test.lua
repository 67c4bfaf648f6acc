---@param editor Editor
---@param name string
---@return string
local function fixture(editor, name)
  return table.concat(vim.fn.readfile(("%s/tests/fixtures/post/%s.pddl"):format(editor.root, name)), "\n")
end

--- Its domain is on disk beside it.
---@param editor Editor
local function open_problem(editor)
  editor:write("domain.pddl", fixture(editor, "domain"))
  editor:open("problem.pddl", fixture(editor, "problem"))
end

---@param test fun(name: string, body: fun(editor: Editor))
return function(test)
  test("PDDL has its own filetype, grammar, comments and indentation", function(editor)
    open_problem(editor)
    editor:expect("vim.bo.filetype", "actlang.pddl")
    editor:expect("vim.tbl_get(vim.treesitter.get_captures_at_pos(0, 1, 3), 1, 'capture')", "keyword")
    editor:expect("vim.treesitter.get_captures_at_pos(0, 2, 22)[2].capture", "type")
    editor:type("8Go(road york depot)<Esc>")
    editor:expect("vim.fn.getline(9)", "         (road york depot)")
    editor:type("gcc")
    editor:expect("vim.fn.getline(9)", "         ; (road york depot)")
  end)

  test("in PDDL a whole word is completed, and a rename reaches the domain", function(editor)
    open_problem(editor)
    editor:sees("Find plan")
    editor:type("8Go(at red-<C-x><C-o>")
    editor:sees("object red-van - van")
    editor:type("<C-y> york)<Esc>")
    editor:expect("vim.trim(vim.fn.getline(9))", "(at red-van york)")
    editor:type("8G^l:lua vim.lsp.buf.rename('lane')<CR>")
    editor:has_text("(lane depot york)")
    editor:type(":buffer domain.pddl<CR>")
    editor:has_text("(lane ?from ?to - town)")
    editor:expect("vim.bo.filetype", "actlang.pddl")
  end)

  test("a PDDL plan is listed and explained in its notation", function(editor)
    open_problem(editor)
    editor:type(":Actlang plan<CR>G")
    editor:sees("(drive red-van depot york)")
    editor:sees("cost 7")
    editor:type(":Actlang show<CR>")
    editor:has_text("+(in letter red-van)")
    editor:type("/+(in letter/e<CR><CR>")
    editor:sees("`(in letter red-van)`")
    editor:type(":lclose<CR>:wincmd t<CR>:Actlang why (at letter york)<CR>")
    editor:sees("`(at letter york)`")
  end)

  test("each PDDL example is planned, and stepped from", function(editor)
    editor:start()
    for _, name in ipairs({ "delivery-village", "grid-storm", "towers-sussman" }) do
      editor:lua("vim.cmd.edit(vim.fn.fnameescape(...))", ("%s/examples/pddl/%s.pddl"):format(editor.root, name))
      editor:expect("#vim.lsp.get_clients({ bufnr = 0 })", 1)
      editor:type(":Actlang plan<CR>")
      editor:expect("#require('actlang.results').of(vim.fn.bufnr())", 1)
      editor:type(":Actlang step 1<CR>")
      editor:has_text("  1. (")
      editor:type("<CR>")
      editor:has_text("  2. (")
      editor:type("q")
    end
  end)

  test("the stepper writes PDDL's notation", function(editor)
    open_problem(editor)
    editor:type(":Actlang step<CR>")
    editor:split_has("stepper/state", "(at red-van _) = depot")
    editor:type("/^  (drive red-van depot york<CR><CR>")
    editor:has_text("Stepping: after step 1")
    editor:has_text("1. (drive red-van depot york)")
    editor:has_text("+(at red-van york)")
    editor:split_has("stepper/state", "(at red-van _) = york")
  end)
end
