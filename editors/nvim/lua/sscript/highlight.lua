-- Shows the server's semantic tokens in a Neovim before 0.9, which does not do so itself.
local M = {}

local namespace = vim.api.nvim_create_namespace("sscript")

local groups = {
  variable = "Identifier",
  parameter = "Identifier",
  property = "Identifier",
  ["function"] = "Function",
  keyword = "Keyword",
  number = "Number",
  string = "String",
  comment = "Comment",
  operator = "Operator",
  macro = "Macro",
}

-- Each token is five numbers: its line and column from the token before, its length, type and modifiers.
local function paint(buffer, data, types)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  local lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
  local line, column = 0, 0
  for i = 1, #data, 5 do
    line, column = line + data[i], data[i + 1] + (data[i] == 0 and column or 0)
    -- A CR that was typed in ends a line for the protocol but not for Neovim, so a token may lie outside.
    local inside, stop = pcall(vim.str_byteindex, lines[line + 1], column + data[i + 2], true)
    if inside then
      local start = vim.str_byteindex(lines[line + 1], column, true)
      vim.api.nvim_buf_add_highlight(buffer, namespace, groups[types[data[i + 3] + 1]], line, start, stop)
    end
  end
end

function M.attach(client, buffer)
  local types = client.server_capabilities.semanticTokensProvider.legend.tokenTypes
  local waiting = false -- one request at a time, however fast the typing

  local function refresh()
    if waiting or not vim.api.nvim_buf_is_loaded(buffer) then
      return
    end
    local tick = vim.api.nvim_buf_get_changedtick(buffer)
    local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
    waiting = client.request("textDocument/semanticTokens/full", params, function(_, result)
      waiting = false
      if not vim.api.nvim_buf_is_loaded(buffer) or vim.api.nvim_buf_get_changedtick(buffer) ~= tick then
        refresh()
      elseif result then
        paint(buffer, result.data, types)
      end
    end, buffer)
  end

  local function soon()
    vim.schedule(refresh)
  end
  vim.api.nvim_buf_attach(buffer, false, { on_lines = soon, on_reload = soon })
  soon()
end

return M
