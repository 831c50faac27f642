-- Starts sscript-lsp, which must be on PATH, for the files of its languages.

-- For each extension the file type, which is also the server's name for the language.
local filetypes = {
  sscript = "sscript",
  adam = "adam",
  simplex = "simplex",
  simplext = "simplex-template",
  esc = "esc",
  yasl = "yasl",
}

local group = vim.api.nvim_create_augroup("sscript", {})
local client -- the id of the one server, before Neovim 0.8

local function lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
end

-- To the protocol a CR ends a line. Where Neovim has one inside a line, edits would land in the wrong place.
local function has_cr(buffer)
  return table.concat(lines(buffer)):find("\r", 1, true) ~= nil
end

local gives_edits = {
  ["textDocument/codeAction"] = true,
  ["textDocument/formatting"] = true,
  ["textDocument/prepareRename"] = true, -- a rename ends here if the server finds no name at the cursor
  ["textDocument/rename"] = true,
}

-- Returns the buffers that the answer to a rename or a code action would change. It loads them, as applying it would.
local function edited_by(result)
  local buffers = {}
  for _, item in ipairs(type(result) ~= "table" and {} or result.changes and { { edit = result } } or result) do
    for uri in pairs(item.edit and item.edit.changes or {}) do
      table.insert(buffers, vim.uri_to_bufnr(uri))
      vim.fn.bufload(buffers[#buffers])
    end
  end
  return buffers
end

-- Drops the edits that would land in the wrong place: all of them, if one is for a buffer that has a CR, or
-- that has changed since the request. It wraps the connection, as requests that wait for their answer bypass the handlers.
local function guard_edits(started)
  local request = started.rpc.request
  started.rpc.request = function(method, params, callback, ...)
    if not gives_edits[method] then
      return request(method, params, callback, ...)
    end
    local buffer = vim.uri_to_bufnr(params.textDocument.uri)
    local asked = { [buffer] = lines(buffer) } -- changedtick would count saving as a change
    for _, other in ipairs(vim.api.nvim_list_bufs()) do
      asked[other] = asked[other] or vim.lsp.buf_is_attached(other, started.id) and lines(other)
    end
    return request(method, params, function(err, result, ...)
      for _, edited in ipairs({ buffer, unpack(edited_by(result)) }) do
        if not vim.api.nvim_buf_is_loaded(edited) or asked[edited] and not vim.deep_equal(lines(edited), asked[edited]) then
          result = nil
          break
        elseif has_cr(edited) then
          local name = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(edited), ":.")
          vim.notify(name .. " has mixed line ends (see ^M), so nothing is changed", vim.log.levels.WARN)
          err, result = nil, nil
          break
        end
      end
      return callback(err, result, ...)
    end, ...)
  end
end

local function attach(buffer)
  local config = {
    name = "sscript-lsp",
    cmd = { "sscript-lsp" },
    -- Changes sent by line and column would spoil the server's copy for good, once a CR had been in the buffer.
    flags = { allow_incremental_sync = false },
    on_init = guard_edits,
    on_attach = function(attached, to)
      vim.bo[to].omnifunc = "v:lua.vim.lsp.omnifunc"
      if not vim.lsp.semantic_tokens then
        require("sscript.highlight").attach(attached, to)
      end
    end,
    on_exit = function()
      client = nil
    end,
  }
  if vim.lsp.start then
    vim.lsp.start(config, { bufnr = buffer })
    return
  end
  client = client or vim.lsp.start_client(config)
  vim.lsp.buf_attach_client(buffer, client)
end

-- Returns the file type that a buffer has by its name, or else by the user's choice; nil if it is none of ours.
local function filetype_of(buffer)
  local extension = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":e"):lower()
  local chosen = vim.bo[buffer].filetype
  return filetypes[extension] or vim.tbl_contains(vim.tbl_values(filetypes), chosen) and chosen or nil
end

-- The server knows a document by its name, so it is closed under the old one.
local function detach(buffer)
  for _, attached in pairs(vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = buffer }) or vim.lsp.buf_get_clients(buffer)) do
    if attached.name == "sscript-lsp" then
      vim.lsp.buf_detach_client(buffer, attached.id)
    end
  end
end

vim.api.nvim_create_autocmd("BufFilePre", {
  group = group,
  callback = function(event)
    if vim.b[event.buf].sscript_name then
      detach(event.buf)
    end
  end,
})

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile", "BufFilePost", "BufWritePost" }, {
  group = group,
  nested = true, -- for FileType
  callback = function(event)
    local buffer = event.buf
    local filetype = vim.api.nvim_buf_is_loaded(buffer) and filetype_of(buffer)
    if not filetype then
      return
    end
    if event.event == "BufWritePost" then -- ":write NAME" names a new buffer, and no other event says so
      if vim.b[buffer].sscript_name == vim.api.nvim_buf_get_name(buffer) then
        return
      end
      detach(buffer)
    end
    vim.bo[buffer].filetype = filetype
  end,
})

-- Blanks and the last line end are part of a template's output, so .editorconfig must not touch them.
local has_editorconfig, editorconfig = pcall(require, "editorconfig")
local properties = has_editorconfig and editorconfig.properties or {}
local trim = properties.trim_trailing_whitespace
for _, name in ipairs({ "insert_final_newline", "trim_trailing_whitespace" }) do
  local apply = properties[name]
  properties[name] = apply and function(buffer, ...)
    if not filetype_of(buffer) then
      apply(buffer, ...)
    end
  end
end

-- Neovim's default colours show these tokens as plain text.
if vim.lsp.semantic_tokens then
  for token, link in pairs({ macro = "Special", variable = "Identifier", parameter = "Identifier" }) do
    vim.api.nvim_set_hl(0, "@lsp.type." .. token .. ".sscript", { link = link, default = true })
  end
end

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = vim.tbl_values(filetypes),
  callback = function(event)
    vim.bo[event.buf].fixendofline = false -- a template's last line end is part of its output
    pcall(trim, event.buf, "false") -- this drops what .editorconfig has planned for saving under an earlier name
    vim.b[event.buf].sscript_name = vim.api.nvim_buf_get_name(event.buf)
    if vim.fn.executable("sscript-lsp") == 0 then
      vim.notify("sscript-lsp is not on PATH, so this file is not checked", vim.log.levels.WARN)
    elseif has_cr(event.buf) then
      vim.notify("this file has mixed line ends (see ^M), so it is not checked", vim.log.levels.WARN)
    else
      attach(event.buf)
    end
  end,
})
