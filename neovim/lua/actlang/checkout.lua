-- The repository that holds this plugin, and with it the grammar and perhaps a built server.
local M = {}

-- The real path, since the plugin's folder is often linked into a package folder.
local this_file = assert(vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2)))

---@type string
M.root = vim.fs.normalize(vim.fn.fnamemodify(this_file, ":h:h:h:h"))

return M
