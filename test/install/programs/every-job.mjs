// Runs every kind of job with the Platen that its argument names, and prints the digests of their rasters.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import process from "node:process";
import { coreJobs } from "./core-jobs.mjs";

const platen = await import(process.argv[2]);
const names = readdirSync("inputs").sort();
const { results, warnings } = await coreJobs(
  platen,
  Object.fromEntries(names.map((name) => [name, readFileSync(`inputs/${name}`)])),
);
const options = { format: "pwg", resolution: 150, onWarning: ({ code }) => warnings.push(code) };
await platen.printFiles("inputs/notes.txt", { output: "notes.platen" });
for (const path of [...names.map((name) => `inputs/${name}`), "notes.platen"]) {
  const more = path.endsWith(".md") ? { documentStyle: { hyphenate: true } } : {};
  results[path] = (await platen.printFiles(path, { ...options, ...more })).bytes;
}
for (const path of ["inputs/sales.csv", "inputs/ledger.xlsx"]) {
  const template = path.endsWith(".csv") ? "{item}\n{code128:price}" : "Label";
  results[`labels of ${path}`] = (await platen.printLabels(path, { ...options, template, pageSize: "3x2in" })).bytes;
}
// Each runtime's zlib packs in its own way, and a locked PDF is never the same twice.
const digests = Object.entries(results).filter(([name]) =>
  !["png", "zpl", "pdf", "photo pdf", "copied pdf", "cut pdf"].includes(name)
)
  .map(([name, bytes]) => [name, createHash("sha256").update(bytes).digest("hex")]);
console.log(JSON.stringify({ digests: Object.fromEntries(digests), warnings }));
