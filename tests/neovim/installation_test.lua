local domains = require("domains")

--- A copy of what the plugin needs of the repository, which a test may change.
---@param editor Editor
---@return string
local function copy_checkout(editor)
  local checkout = editor.folder .. "/checkout"
  vim.fn.mkdir(checkout .. "/tree-sitter-actlang", "p")
  for _, part in ipairs({ "neovim", "queries", "tree-sitter-actlang/src" }) do
    assert(vim.system({ "cp", "-RP", editor.root .. "/" .. part, checkout .. "/" .. part }):wait().code == 0)
  end
  return checkout
end

---@param target string
---@param path string
local function link(target, path)
  vim.fn.mkdir(vim.fs.dirname(path), "p")
  assert(vim.uv.fs_symlink(target, path))
end

---@param test fun(name: string, body: fun(editor: Editor))
return function(test)
  test("linked as a package, it needs no setup and finds the server on PATH", function(editor)
    link(editor.root .. "/neovim", editor.folder .. "/home/nvim/site/pack/local/start/actlang")
    link(editor.server, editor.folder .. "/bin/actlang")
    editor:start({ init = "", env = { PATH = editor.folder .. "/bin:" .. vim.env.PATH } })
    editor:open("lamp.act", domains.LAMP)
    editor:sees("Find plan")
    editor:expect("vim.b.ts_highlight", true)
    local dialects = { act = "", al = "", fal = ".functional", cp = ".cplus", bc = ".cplus", ["bc+"] = ".cplus" }
    for extension, dialect in pairs(dialects) do
      editor:expect(("vim.filetype.match({ filename = 'a.%s' })"):format(extension), "actlang" .. dialect)
    end
  end)

  test("added after plugins are loaded, as by lazy.nvim, setup is enough", function(editor)
    local init = "vim.o.loadplugins = false vim.opt.rtp:append(%q) require('actlang').setup({ server = %q })"
    editor:start({ init = init:format(editor.root .. "/neovim", editor.server) })
    editor:open("lamp.act", domains.LAMP)
    editor:type(":Actlang plan<CR>")
    editor:sees("Shortest plan")
  end)

  for _, server in ipairs({ "/target/release/actlang", "/bin/actlang" }) do
    test("without a compiler it says so, and plans with the checkout's " .. server, function(editor)
      local checkout = copy_checkout(editor)
      link(editor.server, checkout .. server)
      editor:start({ checkout = checkout, options = {}, env = { PATH = editor.folder } })
      editor:open("lamp.act", domains.LAMP)
      editor:is_told("No C compiler was found")
      editor:type(":Actlang plan<CR>")
      editor:sees("Shortest plan")
    end)
  end

  test("a newer scanner is compiled, and the compiler's complaint is shown", function(editor)
    local checkout = copy_checkout(editor)
    editor:start({ checkout = checkout })
    editor:open("lamp.act", domains.LAMP)
    editor:expect("vim.b.ts_highlight", true)
    editor:quit()
    editor:write("checkout/tree-sitter-actlang/src/scanner.c", "#error this scanner was compiled")
    vim.uv.fs_utime(checkout .. "/tree-sitter-actlang/src/scanner.c", os.time() + 60, os.time() + 60)
    editor:start({ checkout = checkout })
    editor:open("lamp.act", domains.LAMP)
    editor:is_told("this scanner was compiled")
  end)

  test("a missing server is explained", function(editor)
    editor:start({ checkout = copy_checkout(editor), options = {}, env = { PATH = editor.folder } })
    editor:type(":edit lamp.act<CR>")
    editor:is_told("The server is not on PATH. Build it with")
    editor:lua("require('actlang').setup({ server = '/no/actlang', colour = true, inline_lines = 'many' })")
    editor:is_told("There is no option `colour`")
    editor:is_told("`inline_lines` must be a number")
    editor:type(":checkhealth actlang<CR>")
    editor:has_text("ERROR The option `server` is /no/actlang, which is not a program")
  end)

  test("checkhealth finds all well", function(editor)
    editor:start()
    editor:type(":checkhealth actlang<CR>")
    editor:has_text("OK textobjects.scm")
    editor:has_text(editor.server)
    assert(not editor:text():find("ERROR") and not editor:text():find("WARNING"))
  end)

  test("the help has current tags and covers every subcommand", function(editor)
    local checkout = copy_checkout(editor)
    editor:start({ checkout = checkout })
    editor:lua("vim.cmd.helptags(...)", checkout .. "/neovim/doc")
    local tags = "/neovim/doc/tags"
    assert(vim.deep_equal(vim.fn.readfile(checkout .. tags), vim.fn.readfile(editor.root .. tags)), "run :helptags")
    for _, name in ipairs(editor:lua("return vim.fn.getcompletion('Actlang ', 'cmdline')")) do
      editor:type(":help :Actlang-" .. name .. "<CR>")
      editor:expect("vim.fn.getline('.'):match('^:Actlang%S* (%a+)')", name)
    end
  end)
end
