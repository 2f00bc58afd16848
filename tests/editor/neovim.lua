-- Edits a model with Neovim's own client and commands, in the folder that it is started in. It works from Neovim 0.7 on.

local function write(path, text)
  local file = assert(io.open(path, "wb"))
  file:write(text)
  file:close()
end

local function until_true(what, condition)
  assert(vim.wait(60000, condition, 10), "waited in vain for " .. what)
end

local function line(number)
  return vim.fn.getline(number)
end

local function same(found, wanted)
  assert(vim.deep_equal(found, wanted), vim.inspect(found) .. " is not " .. vim.inspect(wanted))
end

local function go_to(number, word)
  vim.api.nvim_win_set_cursor(0, { number, assert(line(number):find(word, 1, true)) - 1 })
end

local function keys(typed)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(typed, true, false, true), "xt", false)
end

local function ask(method, more)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
  local _, response = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)))
  return response.result
end

local function format()
  if vim.lsp.buf.format then
    vim.lsp.buf.format({ timeout_ms = 60000 })
  else
    vim.lsp.buf.formatting_sync({}, 60000)
  end
end

local function hints()
  local labels, all = {}, { start = { line = 0, character = 0 }, ["end"] = { line = 99, character = 0 } }
  for _, hint in ipairs(ask("inlayHint", { range = all })) do
    labels[hint.position.line + 1] = vim.trim(hint.label)
  end
  return labels
end

local function has_findings(count)
  until_true(count .. " diagnostics", function()
    return #vim.diagnostic.get(0) == count
  end)
  return vim.diagnostic.get(0)
end

-- Saved on Windows, with a letter of two UTF-16 units, a slip in line 10, and a table in another file.
write("orte.csv", "node,demand\nKöln,30\n")
write("modèle 1.npl", table.concat({
  "network",
  "let toll = 2",
  "sources",
  "node|supply",
  "𠮷野家|40",
  'sinks from "orte.csv"',
  "branches",
  "from|to|km|capacity|cost = km * toll",
  "𠮷野家|Köln|3|20",
  "𠮷野家|Köln|5|9 * tol",
  "",
}, "\r\n"))

local steps = {}
local function step(name, run)
  table.insert(steps, { name, run })
end

step("a slip is underlined", function()
  vim.cmd("edit modèle\\ 1.npl")
  local found = has_findings(1)[1]
  same({ found.lnum + 1, line(10):sub(found.col + 1, found.end_col) }, { 10, "tol" })
  assert(found.message:find("did you mean `toll`?", 1, true), found.message)
end)

step("its quick fix mends it", function()
  vim.ui.select = function(choices, _, choose)
    choose(choices[1])
  end
  go_to(10, "Köln")
  vim.lsp.buf.code_action()
  has_findings(0)
  same(line(10), "𠮷野家|Köln|5|9 * toll")
end)

step("formatting aligns the tables", function()
  format()
  same(line(9), "  𠮷野家 | Köln |  3 | 20")
end)

step("typing brings diagnostics and completions", function()
  keys("9GA + to<Esc>")
  has_findings(1)
  local cursor = { line = 8, character = select(2, vim.str_utfindex(line(9))) }
  for _, item in ipairs(ask("completion", { position = cursor }).items) do
    if item.label == "toll" then
      vim.lsp.util.apply_text_edits({ item.textEdit }, vim.api.nvim_get_current_buf(), "utf-16")
    end
  end
  has_findings(0)
  same(line(9), "  𠮷野家 | Köln |  3 | 20 + toll")
end)

step("hover gives a formula's value", function()
  go_to(9, "+")
  local text = table.concat(vim.lsp.util.convert_input_to_markdown_lines(ask("hover").contents), "\n")
  assert(text:find("20 + toll = 22", 1, true), text)
end)

step("hints give the plan", function()
  local labels = hints()
  same({ labels[1], labels[9], labels[10] }, { "cost 212 · flow 30", "flow 22", "flow 8" })
end)

step("semantic tokens start with the kind", function()
  same(vim.list_slice(ask("semanticTokens/full").data, 1, 5), { 0, 0, 7, 0, 0 })
end)

step("a rename quotes the name and keeps the table aligned", function()
  format()
  go_to(9, "野")
  vim.lsp.buf.rename("𠮷 | mill")
  until_true("the new name", function()
    return line(5):find("mill") ~= nil
  end)
  same({ line(5), line(8) }, { '  "𠮷 | mill" |     40', "  from        | to   | km | capacity  | cost = km * toll" })
  same(hints()[1], "cost 212 · flow 30")
end)

step("the saved file is aligned, and keeps its line ends", function()
  vim.cmd("silent write")
  vim.fn.system({ "npl", "fmt", "--check", vim.fn.expand("%") })
  same({ vim.v.shell_error, vim.bo.fileformat }, { 0, "dos" })
end)

step("saving a table file solves again", function()
  write("orte.csv", "node,demand\nKöln,300\n")
  local found = has_findings(1)[1]
  assert(found.code:find("infeasible"), found.code)
end)

step("a definition may be in another file", function()
  go_to(9, "Köln")
  vim.lsp.buf.definition()
  until_true("the jump", function()
    return vim.fn.expand("%:t") == "orte.csv"
  end)
  same(vim.api.nvim_win_get_cursor(0), { 2, 0 })
end)

for passed, it in ipairs(steps) do
  local is_right, why = pcall(it[2])
  io.stdout:write(it[1], is_right and " ... ok\n" or " ... FAILED\n" .. why .. "\n")
  if not is_right then
    io.stdout:write(passed - 1, " passed, 1 failed\n")
    vim.cmd("cquit")
  end
end
io.stdout:write(#steps, " passed, 0 failed\n")
vim.cmd("qall!")
