// The licences of the packages whose code is in the site. They ask that their text goes with every copy.
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** @param {string[]} bundledFiles */
function scriptFolders(bundledFiles) {
  return bundledFiles.flatMap((path) => /^node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
}

function crateFolders() {
  const options = ["--locked", "--format-version=1", "--filter-platform=wasm32-unknown-unknown", "--manifest-path=engine/Cargo.toml"];
  /** @type {{packages: {manifest_path: string}[]}} */
  const { packages } = JSON.parse(execFileSync("cargo", ["metadata", ...options], { encoding: "utf8" }));
  return packages.map((crate) => dirname(crate.manifest_path));
}

/**
 * Gives each distinct text once, under the names of the packages that have it.
 * @param {string[]} bundledFiles
 */
export function licences(bundledFiles) {
  /** @type {Map<string, string[]>} */
  const packagesByText = new Map();
  for (const folder of new Set([...scriptFolders(bundledFiles), ...crateFolders()])) {
    const name = folder.startsWith("node_modules/") ? folder.slice("node_modules/".length) : basename(folder);
    for (const file of readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file))) {
      const text = readFileSync(join(folder, file), "utf8").trim();
      packagesByText.set(text, [...(packagesByText.get(text) ?? []), name]);
    }
  }
  return [...packagesByText].map(([text, names]) => `==== ${names.join(", ")}\n\n${text}\n`).join("\n");
}
