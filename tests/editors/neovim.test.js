// The language server in a real Neovim, which is set up by the lines in the docs and worked by keys.
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { attach } from "neovim";
import { eventually, newFolder, setUpLines } from "./support.js";

test("Neovim gets messages, completes and renames", async (context) => {
  const folder = newFolder();
  writeFileSync(join(folder, "init.lua"), setUpLines("lua"));
  writeFileSync(join(folder, "a prog.oozm"), "VARIABLES ARE i /total*/. {@+}{@>} // é😀\r\ndynast(1) <->\u3000write /total**/ +\r\n");
  const editor = spawn("nvim", ["--embed", "--headless", "--clean", "-n", "-u", "init.lua", "a prog.oozm"], {
    cwd: folder,
    env: { ...process.env, XDG_STATE_HOME: folder },
  });
  context.after(() => editor.kill());
  const nvim = attach({ proc: editor });
  const messages = () => nvim.lua("return vim.tbl_map(function(d) return { d.code, d.lnum, d.col } end, vim.diagnostic.get(0))");
  const lines = () => nvim.call("getline", [1, "$"]);

  await eventually(messages, [["unfinished-stream", 1, 32]]);

  await nvim.input("GA write /to<C-x><C-o>");
  await eventually(() => nvim.call("getline", [2]), "dynast(1) <->\u3000write /total**/ + write /total***/");
  await nvim.input("<Esc>");
  await eventually(messages, []);

  await nvim.lua("vim.lsp.buf.rename('sum')");
  await eventually(lines, ["VARIABLES ARE i /sum*/. {@+}{@>} // é😀", "dynast(1) <->\u3000write /sum**/ + write /sum***/"]);
  await eventually(messages, []);
});
