local domains = require("domains")

local GRAMMARS = {
  cplus = "actlang_cplus",
  bc = "actlang_cplus",
  aspmt = "actlang_cplus",
  functional = "actlang_functional",
  pddl = "actlang_pddl",
}

---@param editor Editor
---@param name string
local function open_example(editor, name)
  editor:open(vim.fs.basename(name), table.concat(vim.fn.readfile(editor.root .. "/examples/" .. name), "\n"))
end

---@param test fun(name: string, body: fun(editor: Editor))
return function(test)
  test("every example is highlighted with a grammar that parses it", function(editor)
    editor:start()
    for _, path in ipairs(vim.fn.glob(editor.root .. "/examples/*/*.{act,bmv,fal,cp,aspmt,bc,bcp,al,pddl}", true, true)) do
      editor:lua("vim.cmd.edit(vim.fn.fnameescape(...))", path)
      editor:expect("vim.b.ts_highlight", true)
      local language, has_error = unpack(editor:lua([[
        local parser = vim.treesitter.get_parser(0)
        return { parser:lang(), parser:parse()[1]:root():has_error() }
      ]]))
      assert(language == (GRAMMARS[vim.fs.basename(vim.fs.dirname(path))] or "actlang"), path .. ": " .. language)
      assert(not has_error, path)
      editor:lua("vim.cmd.bwipeout()")
    end
  end)

  test("a comment chooses the grammar", function(editor)
    editor:open("a.act", "% language: cplus\ninertial p.")
    editor:expect("vim.bo.filetype", "actlang.cplus")
    editor:expect("vim.tbl_get(vim.treesitter.get_captures_at_pos(0, 1, 0), 1, 'capture')", "keyword")
  end)

  test("models and answers to queries are drawn", function(editor)
    open_example(editor, "functional/hamilton.act")
    editor:type(":Actlang plan<CR>")
    editor:sees("│ 6 models")
    editor:open("door.act", domains.DOOR .. "query bright after [take_key].")
    editor:sees("[take_key]. Run")
    editor:type("G:Actlang plan<CR>")
    editor:sees("│ No")
  end)

  test("a plan can be stepped from in every language", function(editor)
    for _, name in ipairs({
      "cplus/lift.cp",
      "bc/raft.bcp",
      "al/courier.al",
      "functional/blocks.fal",
      "defaults/airport.act",
    }) do
      open_example(editor, name)
      editor:type(":Actlang plan<CR>G")
      editor:expect("#require('actlang.results').of(vim.fn.bufnr())", 1)
      editor:type(":Actlang step 1<CR>")
      editor:has_text("Stepping: after step 1")
      -- Where actions are ticked, one alone may not be a step.
      editor:type(editor:text():find("can be done (", 1, true) and "/can be done (<CR>zvj<CR>" or "<CR>")
      editor:has_text("Stepping: after step 2")
      editor:type("q")
    end
  end)

  test("the stepper is not offered for a theory that it cannot take, and says why", function(editor)
    open_example(editor, "flux/office.act")
    editor:type(":Actlang step<CR>")
    editor:is_told("FLUX")
    editor:expect("vim.fn.winnr('$')", 1)
    open_example(editor, "cplus/car.cp")
    editor:type("/:- query<CR>")
    editor:sees("Find plan")
    editor:sees_no("Step through")
    editor:expect("vim.fn.getcompletion('Actlang s', 'cmdline')", { "save", "show" })
  end)

  test("the preview offers the encodings that the file has", function(editor)
    open_example(editor, "cplus/car.cp")
    editor:expect("vim.fn.getcompletion('Actlang preview ', 'cmdline')[1]", "smt")
    editor:expect("vim.fn.getcompletion('Actlang preview p', 'cmdline')", {})
    editor:type(":Actlang preview smt<CR>")
    editor:sees("car.cp as SMT")
  end)
end
