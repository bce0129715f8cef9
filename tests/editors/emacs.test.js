// The language server in a real Emacs, which is set up by the lines in the docs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { newFolder, setUpLines } from "./support.js";

/** What is typed after `write`, and what one `C-M-i` makes of it. */
const COMPLETIONS = [
  ["/ap", "/apple**/"],
  ["ap", "/apple**/"],
  ["1 ,th", "1 ,then"],
  ["#re", "#read#"],
  ["min", "minus"],
  ["copy/", "copy/dynast"],
];

test("Eglot completes names, and keywords that have a sign", () => {
  const folder = newFolder();
  writeFileSync(join(folder, "prog.oozm"), "VARIABLES ARE i /apple*/, i /total*/. {@+}{@>}\ndynast(1) <-> write ");
  writeFileSync(join(folder, "init.el"), `${setUpLines("elisp")}
    (setq eglot-sync-connect t)
    (find-file "prog.oozm")
    (run-hooks 'post-command-hook)
    (dolist (typed '(${COMPLETIONS.map(([typed]) => JSON.stringify(typed)).join(" ")}))
      (let ((start (goto-char (point-max))))
        (insert typed)
        (eglot--signal-textDocument/didChange)
        (completion-at-point)
        (princ (concat (delete-and-extract-region start (point-max)) "\\n"))))`);
  const env = { ...process.env, HOME: folder };
  const printed = execFileSync("emacs", ["--batch", "--load", "init.el"], { cwd: folder, env, encoding: "utf8", stdio: "pipe" });
  assert.deepEqual(printed.trimEnd().split("\n"), COMPLETIONS.map(([, completed]) => completed));
});
