// Writes the site to `dist`. `playground/build` runs it in `playground`, with the path of the WebAssembly module.
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { readExamples } from "./examples.js";
import { licences } from "./licences.js";

const engine = readFileSync(process.argv[2]);
// With a name of its own, a module from a browser's cache can never meet the script of another version.
const engineFile = `engine-${createHash("sha256").update(engine).digest("hex").slice(0, 8)}.wasm`;

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeFileSync(`dist/${engineFile}`, engine);
copyFileSync("src/index.html", "dist/index.html");

const settings = { bundle: true, minify: true, target: "es2023" };
const worker = await build({ ...settings, entryPoints: ["src/engine/worker.js"], write: false });
const site = await build({
  ...settings,
  entryPoints: ["src/main.js", "src/style.css"],
  outdir: "dist",
  metafile: true,
  define: {
    EXAMPLES: JSON.stringify(readExamples()),
    ENGINE_FILE: JSON.stringify(engineFile),
    WORKER_SCRIPT: JSON.stringify(worker.outputFiles[0].text),
  },
});
writeFileSync("dist/licences.txt", licences(Object.keys(site.metafile.inputs)));
console.log("wrote playground/dist");
