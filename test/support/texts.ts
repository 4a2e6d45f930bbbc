import { readFileSync } from "node:fs";
import { printFiles } from "../../src/mod.ts";
import { inFolder } from "./folder.ts";

/** Each page's text with no outside tool: the runs that SVG output keeps for searching, with a space between them. */
export function textsOf(input: string | Uint8Array): Promise<string[]> {
  return inFolder(async (folder) => {
    const { pages } = await printFiles(input, { output: `${folder}/%d.svg` });
    return Array.from({ length: pages }, (_, index) => {
      const runs = readFileSync(`${folder}/${index + 1}.svg`, "utf8").matchAll(/<text [^>]*>([^<]*)/g);
      return Array.from(runs, ([, text]) => text).join(" ").replace(/\s+/g, " ").trim();
    });
  });
}
