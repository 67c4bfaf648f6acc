-- A Neovim in another process, which a test types into and whose screen it reads.

--- Only a failing test waits this long.
local PATIENCE_MS = tonumber(vim.env.ACTLANG_TEST_PATIENCE_MS) or 60000

---@class Editor
---@field folder string A temporary working folder.
---@field channel integer
local Editor = {}
Editor.__index = Editor

Editor.root = vim.fn.fnamemodify(vim.uv.fs_realpath(arg[0]), ":h:h:h")
Editor.server = assert(vim.uv.fs_realpath(vim.env.ACTLANG_BINARY), "ACTLANG_BINARY is not a file")

-- Shared, so that the parser is compiled once.
local cache = vim.fn.tempname()

---@return Editor
function Editor.new()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder, "p")
  return setmetatable({ folder = vim.uv.fs_realpath(folder) }, Editor)
end

--- Starts with the plugin on 'runtimepath', as a plugin manager leaves it.
---@param how? { init?: string, options?: table, env?: table<string, string>, checkout?: string }
function Editor:start(how)
  how = how or {}
  local plugin = ("vim.opt.runtimepath:append(%q)"):format((how.checkout or Editor.root) .. "/neovim")
  local setup = ("require('actlang').setup(%s)"):format(vim.inspect(how.options or { server = Editor.server }))
  self:write("init.lua", "vim.o.columns, vim.o.lines = 140, 40\n" .. (how.init or plugin .. "\n" .. setup))
  local env = { XDG_CACHE_HOME = cache }
  for _, name in ipairs({ "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME" }) do
    env[name] = self.folder .. "/home"
  end
  self.channel = vim.fn.jobstart(
    { vim.v.progpath, "--embed", "--headless", "-n", "-i", "NONE", "-u", "init.lua" },
    { rpc = true, cwd = self.folder, env = vim.tbl_extend("force", env, how.env or {}) }
  )
end

function Editor:quit()
  if self.channel then
    pcall(vim.rpcnotify, self.channel, "nvim_input", "<C-\\><C-n>:qall!<CR>")
    vim.fn.jobwait({ self.channel }, PATIENCE_MS)
    vim.fn.jobstop(self.channel)
    self.channel = nil
  end
end

---@param name string
---@param text string
function Editor:write(name, text)
  local path = self.folder .. "/" .. name
  vim.fn.mkdir(vim.fs.dirname(path), "p")
  vim.fn.writefile(vim.split(vim.trim(text), "\n"), path)
end

--- Opens a new file, and waits for the server.
---@param name string
---@param text string
function Editor:open(name, text)
  if not self.channel then
    self:start()
  end
  self:write(name, text)
  self:type(":edit " .. vim.fn.fnameescape(name) .. "<CR>")
  self:expect("vim.fn.expand('%')", name)
  self:expect("#vim.lsp.get_clients({ bufnr = 0 })", 1)
end

---@param keys string
function Editor:type(keys)
  vim.rpcrequest(self.channel, "nvim_input", keys)
end

---@param code string
---@return any
function Editor:lua(code, ...)
  return vim.rpcrequest(self.channel, "nvim_exec_lua", code, { ... })
end

---@return string
function Editor:screen()
  return self:lua([[
    vim.cmd.redraw()
    local rows = {}
    for row = 1, vim.o.lines - 1 do
      local cells = {}
      for column = 1, vim.o.columns do
        cells[column] = vim.fn.screenstring(row, column)
      end
      rows[row] = table.concat(cells):gsub(" +$", "")
    end
    return table.concat(rows, "\n")
  ]])
end

---@return string
function Editor:messages()
  return self:lua("return vim.fn.execute('messages')")
end

---@return string
function Editor:text()
  return self:lua("return table.concat(vim.fn.getline(1, '$'), '\\n')")
end

---@param condition fun(): any
---@param failure fun(): string
local function wait(condition, failure)
  local deadline = vim.uv.hrtime() + PATIENCE_MS * 1e6
  while not condition() do
    if vim.uv.hrtime() > deadline then
      error(failure(), 3)
    end
    vim.wait(20)
  end
end

--- Waits until a Lua expression has a value.
---@param expression string
---@param wanted any
function Editor:expect(expression, wanted)
  local value
  wait(function()
    value = self:lua("return " .. expression)
    return vim.deep_equal(value, wanted)
  end, function()
    return ("%s is %s, not %s"):format(expression, vim.inspect(value), vim.inspect(wanted))
  end)
end

---@param read fun(editor: Editor): string
---@param is_wanted boolean
---@return fun(editor: Editor, text: string)
local function waits_for(read, is_wanted)
  return function(editor, text)
    wait(function()
      return (read(editor):find(text, 1, true) ~= nil) == is_wanted
    end, function()
      return (is_wanted and "never came: " or "never went: ") .. text
    end)
  end
end

Editor.sees = waits_for(Editor.screen, true)
Editor.sees_no = waits_for(Editor.screen, false)
Editor.is_told = waits_for(Editor.messages, true)
Editor.has_text = waits_for(Editor.text, true)

--- Waits until a split of the plugin has a text.
---@param kind string
---@param text string
function Editor:split_has(kind, text)
  waits_for(function()
    local lines = "vim.fn.getbufline(vim.fn.bufnr('^actlang://*/' .. ... .. '$'), 1, '$')"
    return table.concat(self:lua("return " .. lines, kind), "\n")
  end, true)(self, text)
end

--- Waits until the plugin draws just these texts in a group, in the current buffer.
---@param group string
---@param texts string[]
function Editor:highlights(group, texts)
  local code = [[vim.iter(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true })):map(function(mark)
    return mark[4].hl_group == %q and vim.fn.getline(mark[2] + 1):sub(mark[3] + 1, mark[4].end_col) or nil
  end):totable()]]
  self:expect(code:format(group), texts)
end

--- Takes the entry of the next menu that has this text. A test of the screen cannot run while a menu is open.
---@param text string
function Editor:will_choose(text)
  self:lua(
    [[
    local text = ...
    vim.ui.select = function(items, options, done)
      done(vim.iter(items):find(function(item)
        return (options.format_item or tostring)(item):find(text, 1, true)
      end))
    end
  ]],
    text
  )
end

--- Takes a code action at the cursor. Some are offered only once the file has been checked.
---@param title string Its start.
function Editor:take_action(title)
  local code = [[vim.iter(vim.lsp.get_clients()[1]:request_sync("textDocument/codeAction", vim.tbl_extend(
    "force", vim.lsp.util.make_range_params(0, "utf-16"), { context = { diagnostics = {} } }
  ), %d, 0).result or {}):any(function(action) return vim.startswith(action.title, %q) end)]]
  self:expect(code:format(PATIENCE_MS, title), true)
  self:will_choose(title)
  self:type("gra")
end

---@param name string
---@return string
function Editor:read(name)
  return table.concat(vim.fn.readfile(self.folder .. "/" .. name), "\n")
end

function Editor:assert_no_errors()
  local messages = self:messages()
  assert(not (messages:find("stack traceback") or messages:find("E%d+:")), "Neovim reported an error")
end

---@return string
function Editor:describe()
  return self:screen() .. "\nMessages:" .. self:messages()
end

return Editor
