import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as platen from "platen";
import { REFERENCE_FILES, referencePages } from "../tools/reference.ts";
import { runTool } from "./support/tools.ts";

const ROOT = new URL("../", import.meta.url);
const read = (path) => readFileSync(new URL(path, ROOT), "utf8");
const REFERENCE = REFERENCE_FILES.map(read).join("\n");
const sectionOf = (name, text = REFERENCE) => text.split(/^## /m).find((it) => it.startsWith(`${name}\n`)) ?? "";

Deno.test("the reference is current; after a change to the API, run `deno task reference`", async () => {
  await runTool(Deno.execPath(), ["run", "-A", fileURLToPath(new URL("tools/reference.ts", ROOT)), "--check"]);
});

Deno.test("the reference has every exported value, and members and options that are inherited", () => {
  for (const name of Object.keys(platen)) assert.ok(sectionOf(name), name);
  const expected = {
    Painter: ["`fillRect(rect: Rect, brush: Brush): void`", "`save(): void`", "`opacity: number`"],
    CanvasContext: ["`fillText(", "`fillStyle: ", "`bezierCurveTo(", "[path: Path2D, rule?: FillRule]"],
    Path2D: ["`addPath(", "`moveTo("],
    LimitError: ['`readonly code: "limit-exceeded"`'],
    ImageBlock: ["source: ", "caption?: ", "anchor?: "],
    PrinterOptions: ["copies?: number`", "The default is 1.", "options.md#pageoptions"],
    printFiles: ["function printFiles("],
  };
  for (const [name, parts] of Object.entries(expected)) {
    for (const part of parts) assert.ok(sectionOf(name).includes(part), `${name}: ${part}`);
  }
});

Deno.test("the reference names no source file, its links lead to headings, and only examples are `ts` blocks", () => {
  assert.doesNotMatch(REFERENCE, /\bsrc\/|file:\/\/\//);
  for (const [, name, page] of REFERENCE.matchAll(/\[`(\w+)`\]\((?:reference\/)?(\w+\.md)#/g)) {
    assert.ok(read(`docs/reference/${page}`).includes(`\n## ${name}\n`), name);
  }
  assert.doesNotMatch(REFERENCE, /^```ts\n(?!import )/m);
});

Deno.test("the members of a base that is not exported show on what extends it", async () => {
  const folder = realpathSync(mkdtempSync(`${tmpdir()}/platen-`));
  const files = {
    "mod.ts": 'export { Brush, type BrushOptions } from "./brush.ts";',
    "brush.ts": `import { Tool as Base, type ToolOptions } from "./tool.ts";
      export class Brush extends Base<string> { paint(): void {} }
      export interface BrushOptions extends Omit<ToolOptions, "weight"> { width?: number }`,
    "tool.ts": `class Thing {
        /** Puts it away. */
        store(): void {}
        protected hide(): void {}
      }
      export class Tool<Grip> extends Thing { hold(grip: Grip): void {} }
      export interface ToolOptions { owner?: string; weight?: number }`,
  };
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(`${folder}/${name}`, text);
    const text = (await referencePages(pathToFileURL(`${folder}/mod.ts`))).join("\n");
    const membersOf = (name) => Array.from(sectionOf(name, text).matchAll(/^- `(.*)`/gm), ([, member]) => member);
    assert.deepEqual(membersOf("Brush"), ["paint(): void", "hold(grip: string): void", "store(): void"]);
    assert.deepEqual(membersOf("BrushOptions"), ["width?: number", "owner?: string"]);
    assert.match(text, /Puts it away\./);
    assert.doesNotMatch(text, /Tool|Thing/);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
