// What a first visit has to fetch.
import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";

/** The bytes of all the site's files but the licences, each compressed with gzip. */
export function firstLoadBytes() {
  const site = new URL("../dist/", import.meta.url);
  const names = readdirSync(site).filter((name) => name !== "licences.txt");
  return names.map((name) => gzipSync(readFileSync(new URL(name, site))).length).reduce((sum, size) => sum + size);
}
