-- Edits a template as a user would, in a Neovim that has the plugin in nvim/. The first failure ends it with exit code 1.
local function await(what, want, look)
  if not vim.wait(20000, function() return vim.deep_equal(look(), want) end, 10) then
    error(what .. ": want " .. vim.inspect(want) .. ", got " .. vim.inspect(look()), 2)
  end
end

-- Neovim does not show every deprecation yet that it knows of, so the calls are counted.
local deprecated = {}
vim.deprecate = function(name) table.insert(deprecated, name) end

local function has_server()
  return next(vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0)) ~= nil
end

local function lines() return vim.api.nvim_buf_get_lines(0, 0, -1, true) end

local function cursor_on(line, text)
  vim.api.nvim_win_set_cursor(0, { line, lines()[line]:find(text, 1, true) - 1 })
end

-- Each diagnostic, as its rule (or else its message) and the text that Neovim marks.
local function faults()
  return vim.tbl_map(function(d)
    return (d.code or d.user_data.lsp.code or d.message) .. " " .. lines()[d.lnum + 1]:sub(d.col + 1, d.end_col)
  end, vim.diagnostic.get(0))
end

local function colours(line)
  local marks = vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_create_namespace("sscript"), { line - 1, 0 }, { line - 1, -1 }, { details = true })
  return vim.tbl_map(function(mark)
    return mark[4].hl_group .. " " .. lines()[line]:sub(mark[3] + 1, mark[4].end_col)
  end, marks)
end

local function popup()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      return vim.trim(table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), " "):gsub("`", ""))
    end
  end
end

local format = vim.lsp.buf.format or vim.lsp.buf.formatting

local function saved()
  vim.cmd("silent write")
  return io.open(vim.fn.expand("%"), "rb"):read("*a")
end

local function keep_line_ends()
  vim.fn.writefile({ "{1+2}" }, "no-end.sscript", "b")
  vim.cmd("edit no-end.sscript")
  await("colours", true, function() return vim.lsp.semantic_tokens ~= nil or #colours(1) > 0 end)
  vim.cmd("normal o{1/0}")
  await("diagnostics", { "div-zero 0" }, faults)
  format()
  await("formatting without a last line end", "{1 + 2}\n{1 / 0}", saved)

  local notice
  vim.notify = function(message) notice = message end
  vim.fn.writefile({ "a\rb{1/0}" }, "mixed.sscript")
  vim.cmd("edit mixed.sscript")
  assert(notice:find("mixed line ends") and not has_server())
end

-- Returns once the server has answered every earlier request, which it does in order.
local function settle()
  assert(vim.lsp.buf_request_sync(0, "textDocument/hover", vim.lsp.util.make_position_params(0, "utf-16"), 20000))
end

local function survive_a_later_cr()
  local notices = ""
  vim.notify = function(message) notices = notices .. message end
  vim.fn.writefile({ "ab", "{n:=1}", "keep", "{n}" }, "later.sscript")
  vim.cmd("edit later.sscript")
  settle()

  vim.api.nvim_buf_set_text(0, 0, 1, 0, 1, { "\r" })
  local before = lines()
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  cursor_on(4, "n")
  for i, ask in ipairs({ format, function() vim.lsp.buf.rename("m") end, vim.lsp.buf.code_action }) do
    notices = ""
    ask()
    await("notice for edit " .. i, true, function() return notices:find("mixed line ends") ~= nil end)
    await("edit " .. i .. " with a CR", before, lines)
  end

  -- The server's copy must be right again once the CR is gone.
  vim.api.nvim_buf_set_text(0, 0, 1, 0, 2, { "" })
  vim.api.nvim_buf_set_lines(0, 3, 4, true, { "{n+2}" })
  format()
  await("formatting after a CR", { "ab", "{n := 1}", "keep", "{n + 2}" }, lines)

  -- An answer that typing has overtaken is dropped. Before 0.8, formatting does not wait for it.
  if not vim.lsp.buf.format then
    vim.api.nvim_buf_set_lines(0, 0, -1, true, { "{1+2}" })
    format()
    vim.api.nvim_buf_set_lines(0, 0, 0, true, { "typed" })
    settle()
    await("late formatting", { "typed", "{1+2}" }, lines)
  end
  saved()
end

local function work_in_parts()
  vim.fn.mkdir("lib")
  vim.fn.writefile({ "{/* Twice as much. */}", "{@def twice(n) do n * 2 end}" }, "lib/parts.sscript")
  vim.fn.writefile({ '{@import("lib/parts.sscript")}', "{@twice(n: 1)}" }, "page.sscript")
  vim.fn.writefile({ '{@import("lib/parts.sscript")}', "😀 {x.twice()}" }, "closed.sscript")
  vim.cmd("edit page.sscript")
  settle()
  cursor_on(2, "@twice")
  vim.lsp.buf.definition()
  await("definition in another file", "lib/parts.sscript", function() return vim.fn.expand("%:.") end)

  vim.api.nvim_buf_set_lines(0, 1, 2, true, { "{@def twice(m) do m * 2 end}" })
  vim.cmd("buffer page.sscript")
  await("diagnostics after an unsaved change to an import", { "call n" }, faults)
  cursor_on(2, "n:")
  vim.cmd("normal! rm")
  await("diagnostics with the new parameter", {}, faults)

  -- A rename changes all its files or none.
  local notices = ""
  vim.notify = function(message) notices = notices .. message end
  vim.fn.writefile({ '{@import("lib/parts.sscript")}a\rb', "{@twice(1)}" }, "mixed-too.sscript")
  cursor_on(2, "twice")
  vim.lsp.buf.rename("double")
  await("notice of a CR", true, function() return notices:find("mixed-too.sscript has mixed line ends", 1, true) ~= nil end)
  assert(lines()[2] == "{@twice(m: 1)}")
  os.remove("mixed-too.sscript")

  vim.lsp.buf.rename("double")
  await("rename", "{@double(m: 1)}", function() return lines()[2] end)
  vim.cmd("silent wall")
  assert(vim.fn.readfile("closed.sscript")[2] == "😀 {x.double()}")
  assert(vim.fn.readfile("lib/parts.sscript")[2] == "{@def double(m) do m * 2 end}")
end

local function name_a_buffer()
  for i, command in ipairs({ "write", "saveas", "file" }) do
    vim.cmd("enew")
    vim.api.nvim_buf_set_lines(0, 0, -1, true, { "{1 / 0}{b}" })
    vim.cmd("silent " .. command .. " k" .. i .. ".sscript")
    await("diagnostics after :" .. command, { "div-zero 0" }, faults)
    saved()
  end

  vim.cmd("enew | set filetype=sscript")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { "{b}" })
  vim.fn.writefile({ '{"a": 1}' }, "chosen.sample.json")
  vim.cmd("silent write chosen.sscript")
  await("diagnostics of a buffer that had its file type first", { "undefined b" }, faults)

  -- The server must learn of a new name, which has other sample data.
  for _, command in ipairs({ "saveas", "file" }) do
    vim.fn.writefile({ "{a}{b}" }, command .. ".sscript")
    vim.fn.writefile({ '{"a": 1}' }, command .. ".sample.json")
    vim.fn.writefile({ '{"b": 1}' }, command .. "2.sample.json")
    vim.cmd("edit " .. command .. ".sscript")
    await("diagnostics before :" .. command, { "undefined b" }, faults)
    vim.cmd("silent " .. command .. " " .. command .. "2.sscript")
    await("diagnostics under the name from :" .. command, { "undefined a" }, faults)
    saved()
  end

  -- Neovim has file types of its own for these names and first lines.
  for _, name in ipairs({ "run.sh.sscript", ".env.sscript", "nginx.conf.sscript", "a.json.tmpl.sscript" }) do
    vim.fn.writefile({ "#!/bin/sh", "{1 / 0}" }, name)
    vim.cmd("edit " .. name)
    await("diagnostics of " .. name, { "div-zero 0" }, faults)
    assert(vim.bo.filetype == "sscript", name)
  end

  vim.cmd("edit notes.txt")
  vim.cmd("silent write copy.sscript")
  assert(not has_server(), "writing a copy does not rename the buffer")
end

local function keep_text_from_editorconfig()
  vim.fn.mkdir("styled")
  for _, case in ipairs({ { "true", { "a  " } }, { "false", { "a  ", "" } } }) do
    local final, text = unpack(case)
    vim.fn.writefile({ "[*]", "insert_final_newline = " .. final, "trim_trailing_whitespace = true", "indent_size = 3" }, "styled/.editorconfig")
    for _, extension in ipairs({ ".sscript", ".txt" }) do
      local name = "styled/" .. final .. extension
      vim.fn.writefile(text, name, "b")
      vim.cmd("edit " .. name)
      vim.cmd("silent file " .. name .. ".sscript")
      await("a renamed template under .editorconfig", table.concat(text, "\n"), saved)
    end
    vim.cmd("edit styled/" .. final .. ".sscript")
    await("a template under .editorconfig", table.concat(text, "\n"), saved)
  end
  if vim.fn.has("nvim-0.9") == 1 then
    assert(vim.bo.shiftwidth == 3, "the other properties hold")
    vim.cmd("edit styled/false.txt")
    await("another file under .editorconfig", "a", saved)
  end
end

-- Reports whether the character at a column of the first line has another colour than text.
local function stands_out(column)
  local groups = {}
  if vim.inspect_pos then
    for _, token in ipairs(vim.inspect_pos(0, 0, column).semantic_tokens) do
      table.insert(groups, token.opts.hl_group)
    end
  else
    local namespace = vim.api.nvim_create_namespace("sscript")
    for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, namespace, { 0, column }, { 0, column }, { details = true })) do
      table.insert(groups, mark[4].hl_group)
    end
  end
  local function colour(group) return vim.fn.synIDattr(vim.fn.synIDtrans(vim.fn.hlID(group)), "fg#", "gui") end
  return #vim.tbl_filter(function(group) return colour(group) ~= "" and colour(group) ~= colour("Normal") end, groups) > 0
end

local function show_holes()
  vim.fn.writefile({ "a{b}" }, "hole.sscript")
  vim.cmd("edit hole.sscript")
  for _, command in ipairs({ "set background=dark", "set background=light", "colorscheme default" }) do
    vim.cmd(command)
    await("colours after " .. command, { false, true, true, true }, function()
      vim.cmd("redraw")
      return vim.tbl_map(stands_out, { 0, 1, 2, 3 })
    end)
  end
end

local function edit()
  name_a_buffer()
  keep_text_from_editorconfig()
  show_holes()
  keep_line_ends()
  survive_a_later_cr()
  work_in_parts()

  vim.fn.mkdir("my lettres é")
  vim.fn.writefile({ '{"user": {"name": "Ada"}}' }, "my lettres é/a.sample.json")
  vim.fn.writefile({ "😀 {total:=1+2}\r", "😀😀 {user.nmae} {total}\r" }, "my lettres é/a.sscript")
  vim.cmd("edit " .. vim.fn.fnameescape("my lettres é/a.sscript"))
  await("diagnostics", { "field nmae" }, faults)

  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  cursor_on(2, "nmae")
  vim.lsp.buf.code_action()
  await("quick fix", { "😀 {total:=1+2}", "😀😀 {user.name} {total}" }, lines)
  await("diagnostics after the fix", {}, faults)

  format()
  await("formatting", { "😀 {total := 1 + 2}", "😀😀 {user.name} {total}" }, lines)

  cursor_on(2, "total")
  vim.lsp.buf.definition()
  await("definition", { 1, #"😀 {" }, function() return vim.api.nvim_win_get_cursor(0) end)

  vim.lsp.buf.rename("größe")
  await("rename", { "😀 {größe := 1 + 2}", "😀😀 {user.name} {größe}" }, lines)

  cursor_on(2, "name")
  vim.lsp.buf.hover()
  await("hover", "name: string", popup)

  await("line ends", "😀 {größe := 1 + 2}\r\n😀😀 {user.name} {größe}\r\n", saved)

  -- By a rename, or the server may read the file while it is still empty, and rightly report that.
  vim.fn.writefile({ '{"user": {"nickname": "Ada"}}' }, "next.json")
  assert(os.rename("next.json", "my lettres é/a.sample.json"))
  await("diagnostics with other sample data", { "field name" }, faults)

  vim.api.nvim_buf_set_lines(0, 2, 2, true, { "😀 {if user.ni" })
  if not vim.lsp.semantic_tokens then
    await("colours", { "Macro {", "Keyword if", "Identifier user", "Identifier ni" }, function() return colours(3) end)
  end
end

local function finish(ok, failure)
  if ok and #deprecated > 0 then
    ok, failure = false, "deprecated: " .. table.concat(deprecated, ", ")
  end
  io.stdout:write(ok and "done\n" or failure .. "\n")
  vim.cmd(ok and "quitall!" or "cquit")
end

-- Completion needs insert mode, which starts only after this script has returned.
local function complete()
  local deadline = os.time() + 20
  vim.api.nvim_input("GA<C-x><C-o>")
  local function look()
    if lines()[3] == "😀 {if user.nickname" or os.time() > deadline then
      finish(os.time() <= deadline, "completion: got " .. lines()[3])
    else
      vim.defer_fn(look, 10)
    end
  end
  look()
end

local ok, failure = pcall(edit)
if ok then
  complete()
else
  finish(false, failure)
end
