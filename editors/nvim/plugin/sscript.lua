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
    for _, other in ipairs(vim.lsp.get_buffers_by_client_id(started.id)) do
      asked[other] = lines(other)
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

for extension, filetype in pairs(filetypes) do
  vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
    group = group,
    pattern = "*." .. extension,
    callback = function(event)
      vim.bo[event.buf].filetype = filetype
    end,
  })
end

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = vim.tbl_values(filetypes),
  callback = function(event)
    vim.bo[event.buf].fixendofline = false -- a template's last line end is part of its output
    if vim.fn.executable("sscript-lsp") == 0 then
      vim.notify("sscript-lsp is not on PATH, so this file is not checked", vim.log.levels.WARN)
    elseif has_cr(event.buf) then
      vim.notify("this file has mixed line ends (see ^M), so it is not checked", vim.log.levels.WARN)
    else
      attach(event.buf)
    end
  end,
})
