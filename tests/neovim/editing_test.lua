local domains = require("domains")

---@param test fun(name: string, body: fun(editor: Editor))
return function(test)
  test("a diagnostic appears, and its quick fix removes it", function(editor)
    editor:open("lamp.act", (domains.LAMP:gsub("causes%(press, lit", "causes(press, litt")))
    editor:expect("#vim.diagnostic.get(0, { lnum = 4 }) > 0", true)
    editor:type("5G0fl<C-w>d")
    editor:sees("`litt")
    editor:lua([[vim.lsp.buf.code_action({ apply = true, filter = function(fix) return fix.isPreferred end })]])
    editor:has_text("causes(press, lit, [])")
    editor:expect("#vim.diagnostic.get(0)", 0)
  end)

  test("hover shows a name's comment", function(editor)
    editor:open("lamp.act", (domains.LAMP:gsub("\naction", ("\n"):rep(60) .. "action")))
    editor:type("G$hhK")
    editor:sees("Whether the lamp shines.")
  end)

  test("rename changes every use", function(editor)
    editor:open("lamp.act", domains.LAMP)
    editor:lua("vim.fn.cursor(2, 8) vim.lsp.buf.rename('bright')")
    editor:has_text((vim.trim(domains.LAMP):gsub("lit", "bright")))
  end)

  test("completion keeps to what is typed, and expands a snippet", function(editor)
    editor:open("lamp.act", domains.LAMP)
    editor:sees("Find plan")
    editor:type("Goflu<C-x><C-o>")
    editor:expect("vim.tbl_map(function(item) return item.abbr end, vim.fn.complete_info().items)", { "fluent" })
    editor:expect("vim.o.completeopt", "menu,popup,menuone")
    editor:type("<C-y>")
    editor:has_text("goal(lit).\nfluent(name).")
  end)

  test("completing a law adds its guard", function(editor)
    editor:open(
      "sail.act",
      "port(p). port(q).\nfluent(at(P)) :- port(P).\naction(sail(A, B)) :- port(A), port(B).\ngoal(at(q))."
    )
    editor:sees("Find plan")
    editor:type("Goexecutable(sa<C-x><C-o>")
    editor:expect("#vim.fn.complete_info().items", 1)
    editor:type("<C-y>")
    editor:has_text("executable(sail(A, B), []) :- action(sail(A, B)).")
    editor:type("From")
    editor:has_text("executable(sail(From, B), []) :- action(sail(From, B)).")
    editor:type("<Esc>ocauses(, at(B), []). % é<Esc>0f,isa<C-x><C-o>")
    editor:expect("#vim.fn.complete_info().items", 1)
    editor:type("<C-y>")
    editor:has_text("causes(sail(A, B), at(B), []) :- action(sail(A, B)). % é")
  end)

  test("fixes declare a variable and make the rest false", function(editor)
    editor:open(
      "lamps.cp",
      [[
:- constants lit(1..2) :: inertialFluent; press(1..2) :: exogenousAction.
press(N) causes lit(N).
:- query 0: -lit(1); maxstep: lit(2).]]
    )
    editor:type("2GfN")
    editor:take_action("Declare the variable")
    editor:has_text(":- variables N :: 1..2.")
    editor:type("G0fq")
    editor:take_action("Make the rest false")
    editor:has_text("-lit(2)")
  end)

  test("completion offers the files to include", function(editor)
    editor:write("rooms/étage un.act", "")
    editor:write("rooms/downstairs.act", "")
    editor:open("lamp.act", domains.LAMP)
    editor:sees("Find plan")
    editor:type("Go:- include('rooms/é<C-x><C-o>")
    editor:expect("#vim.fn.complete_info().items", 1)
    editor:type("<C-y>")
    editor:has_text(":- include('rooms/étage un.act")
  end)

  test("semantic tokens tell fluents from actions", function(editor)
    editor:open("lamp.act", domains.LAMP)
    editor:expect("vim.tbl_get(vim.lsp.semantic_tokens.get_at_pos(0, 4, 8) or {}, 1, 'type')", "function")
    editor:expect("vim.tbl_get(vim.lsp.semantic_tokens.get_at_pos(0, 4, 15) or {}, 1, 'type')", "type")
  end)

  test("typing indents a body, and gcc comments", function(editor)
    editor:open("lamp.act", domains.LAMP)
    editor:type("Gop(X) :- % why.<CR>q(X),<CR>r(X).<CR>q(1).<Esc>gcc")
    editor:has_text("p(X) :- % why.\n    q(X),\n    r(X).\n% q(1).")
  end)

  test("tree-sitter highlights, and every query captures something", function(editor)
    editor:open("lamp.act", domains.LAMP .. "p(X) :-\n    q([X, 1]).")
    editor:expect(
      "vim.tbl_get(vim.iter(vim.treesitter.get_captures_at_pos(0, 1, 0)):last() or {}, 'capture')",
      "keyword"
    )
    local wanted = {
      highlights = { "variable", "X" },
      locals = { "local.definition", "X" },
      folds = { "fold", "p(X) :-\n    q([X, 1])." },
      indents = { "indent.begin", "[X, 1]" },
      textobjects = { "function.inner", "q([X, 1])" },
    }
    for _, path in ipairs(vim.fn.glob(editor.root .. "/queries/*.scm", true, true)) do
      local file = vim.fs.basename(path)
      local name = file:gsub("%.scm$", "")
      local captures = editor:lua(
        [[
          local query, found = vim.treesitter.query.get("actlang", ...), {}
          for id, node in query:iter_captures(vim.treesitter.get_parser(0):parse()[1]:root(), 0) do
            found[query.captures[id] .. " " .. vim.treesitter.get_node_text(node, 0)] = true
          end
          return found
        ]],
        name
      )
      assert(wanted[name] and captures[table.concat(wanted[name], " ")] or not wanted[name] and next(captures), file)
      wanted[name] = nil
    end
    assert(not next(wanted), "a query file is missing")
  end)

  test("a file can be switched to actlang and back", function(editor)
    editor:start()
    editor:write("lamp.txt", domains.LAMP)
    editor:type(":edit lamp.txt<CR>:set filetype=actlang<CR>")
    editor:sees("Find plan")
    editor:expect("vim.b.ts_highlight", true)
    editor:type(":set filetype=text<CR>")
    editor:expect("{ vim.b.ts_highlight or false, vim.bo.indentexpr }", { false, "" })
  end)
end
