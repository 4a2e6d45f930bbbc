// Sets the README, each page that it lists and the reference as one PDF, with contents and bookmarks.
import { mkdirSync, readFileSync } from "node:fs";
import process from "node:process";
import { printFiles } from "platen";
import { REFERENCE_FILES } from "./reference.ts";

const [output = "out/manual.pdf"] = process.argv.slice(2);
const [, list] = readFileSync("README.md", "utf8").split("## Manual");
const pages = Array.from(list.matchAll(/\]\(([^)]+\.md)\)/g), ([, path]) => path)
  .filter((path) => !REFERENCE_FILES.includes(path));

mkdirSync("out", { recursive: true });
const result = await printFiles(["README.md", ...pages, ...REFERENCE_FILES], {
  output,
  title: "The Platen manual",
  language: "en",
  toc: true,
  footer: "{title}||{page}",
  strict: true,
});
console.log(`Wrote ${result.pages} pages to ${output}`);
