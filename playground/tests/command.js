// The command `oozly2rs`, with which the site is compared. OOZLY2RS names it, unless it is on the PATH.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";

/**
 * @param {string[]} options
 * @param {{name: string, contents: string | Buffer}} program Is given by its name, after the options.
 * @param {{input?: Buffer, enoughBytes?: number}} settings The output's pipe is closed once it has enough.
 */
export async function command(options, { name, contents }, { input, enoughBytes = Infinity } = {}) {
  const folder = await mkdtemp(join(tmpdir(), "oozly-playground-"));
  try {
    await writeFile(join(folder, name), contents);
    const child = spawn(process.env.OOZLY2RS ?? "oozly2rs", [...options, name], { cwd: folder });
    // A program need not read its input.
    child.stdin.on("error", () => {}).end(input);
    let output = Buffer.alloc(0);
    child.stdout.on("data", (/** @type {Buffer} */ chunk) => {
      output = Buffer.concat([output, chunk]);
      if (output.length >= enoughBytes) child.stdout.destroy();
    });
    const [errors, [status]] = await Promise.all([text(child.stderr), once(child, "close")]);
    return { status, output: output.toString("utf8", 0, Math.min(output.length, enoughBytes)), errors };
  } finally {
    await rm(folder, { recursive: true });
  }
}
