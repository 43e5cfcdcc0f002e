-- Uses the language server as a person would, through the keys that the lines of
-- README.md set. It runs in an empty folder, and exits with 1 at the first surprise.

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

local function await(what, done)
  assert(vim.wait(60000, done, 10), "no " .. what .. " in " .. vim.inspect({ vim.list_slice(lines(), 1, 20), vim.diagnostic.get(0) }))
end

local function same(got, want)
  assert(vim.deep_equal(got, want), "got " .. vim.inspect(got) .. ", want " .. vim.inspect(want))
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "mtx", false)
end

local function edit(name, text)
  vim.fn.writefile(text, name)
  vim.cmd("edit! " .. vim.fn.fnameescape(name))
end

local function moveTo(line, text)
  vim.api.nvim_win_set_cursor(0, { line, assert(lines()[line]:find(text, 1, true)) - 1 })
end

-- marked waits for a diagnostic, and returns its line, the text under it and the diagnostic.
local function marked(words)
  local found
  await("diagnostic with " .. words, function()
    found = vim.tbl_filter(function(d)
      return d.message:find(words, 1, true) ~= nil
    end, vim.diagnostic.get(0))[1]
    return found ~= nil
  end)
  return found.lnum + 1, lines()[found.lnum + 1]:sub(found.col + 1, found.end_col), found
end

local function isMarked(words, line, text)
  local gotLine, gotText = marked(words)
  same({ gotLine, gotText }, { line, text })
end

local function hover()
  local own, float = vim.api.nvim_get_current_win(), nil
  press("K")
  await("hover", function()
    float = vim.tbl_filter(function(window)
      return window ~= own
    end, vim.api.nvim_list_wins())[1]
    return float ~= nil
  end)
  local text = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(float), 0, -1, true), "\n")
  vim.api.nvim_win_close(float, true)
  return text
end

local function holds(text, part)
  assert(text:find(part, 1, true), vim.inspect(text) .. " lacks " .. part)
end

-- offered returns the words of the menu that Ctrl-X Ctrl-O opens at the end of a line.
local function offered(line)
  local words = {}
  function ReadMenu()
    vim.wait(60000, function()
      words = vim.tbl_map(function(item)
        return item.word
      end, vim.fn.complete_info({ "items" }).items)
      return #words > 0
    end, 10)
  end
  vim.o.completeopt = "menuone,noselect"
  press(line .. "GA<C-x><C-o><Cmd>lua ReadMenu()<CR><Esc>")
  return " " .. table.concat(words, " ") .. " "
end

local function run()
  vim.fn.mkdir("my modèles")
  vim.fn.writefile({ "item,größe", "a,1", "b,2", "c,x" }, "my modèles/sizes.csv")
  edit("my modèles/pack 1.owa", {
    "# The things to pack.",
    'set Items from "sizes.csv";',
    'param größe[Items] from "sizes.csv";',
    "var 𝑥[Items] binary;",
    "minimize load: sum(i in Items) größe[i] * 𝑥[i] + lost;",
  })
  same(vim.bo.omnifunc, "v:lua.vim.lsp.omnifunc")
  isMarked("unknown name `lost`", 5, "lost")

  -- Typing moves the mark, behind an astral letter, a tab and a decomposed accent.
  moveTo(5, "lost")
  press('cw\t(if "e\204\129" == "𝑥" then 1 else 2) * gone<Esc>')
  isMarked("unknown name `gone`", 5, "gone")
  moveTo(5, " + \t")
  press("dt;")
  await("clean buffer", function()
    return #vim.diagnostic.get(0) == 0
  end)

  -- Saving reads the data.
  vim.cmd("silent write")
  same(marked("sizes.csv:4"), 3)
  vim.fn.writefile({ "item,größe", "a,1", "b,2", "c,3" }, "my modèles/sizes.csv")
  vim.cmd("silent write")
  await("clean data", function()
    return #vim.diagnostic.get(0) == 0
  end)

  moveTo(5, "Items")
  local text = hover()
  holds(text, '# The things to pack.\nset Items from "sizes.csv";')
  holds(text, "3 members.")
  moveTo(5, "𝑥")
  holds(hover(), "3 variables.")
  press("gd")
  await("definition", function()
    return vim.deep_equal(vim.api.nvim_win_get_cursor(0), { 4, 4 })
  end)

  -- Formatting.
  local tidy = lines()
  vim.api.nvim_buf_set_lines(0, 3, 4, true, { "var   𝑥 [Items]", "   binary ;" })
  press("gQ")
  await("formatting", function()
    return vim.deep_equal(lines(), tidy)
  end)

  -- A half-typed statement.
  press("Gosubject to c: sum(thing in Items) größe[<Esc>")
  same(marked("expected a value"), 6)
  holds(offered(6), " thing Items größe 𝑥 ")
  press("omaximize m: owa[<Esc>")
  holds(offered(7), " cvar ")

  -- Huge models.
  edit("billion.owa", { "set I = 1..1000000000;", "var x[I];", "minimize m: sum(i in I) x[i];" })
  same(marked("exceeds the limit"), 1)
  moveTo(3, "x[")
  holds(hover(), "var x[I];")
  edit("slow.owa", { "set I = 1..40000;", "param p = sum(i in I, j in I) (i * j) mod 7;", "var x >= p;", "minimize m: x;" })
  moveTo(3, "p;")
  holds(hover(), "param p =")
  press("Golet y = z;<Esc>")
  isMarked("unknown name `z`", 5, "z")
  edit("long.owa", vim.fn["repeat"]({ "# " .. string.rep("long ", 200) }, 5000))
  same(select(3, marked("exceeds the limit")).severity, vim.diagnostic.severity.INFO)
end

vim.o.hidden = true
local ok, problem = xpcall(run, debug.traceback)
io.stdout:write(ok and "all answered\n" or problem .. "\n")
vim.cmd(ok and "qall!" or "cquit")
