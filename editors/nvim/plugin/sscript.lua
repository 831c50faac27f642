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

local function attach(buffer)
  local config = {
    name = "sscript-lsp",
    cmd = { "sscript-lsp" },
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

-- To the protocol a CR ends a line. Where Neovim has one inside a line, edits would land in the wrong place.
local function has_cr(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true)):find("\r", 1, true) ~= nil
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
