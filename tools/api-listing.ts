// Lists all that programs and scripts may rely on: exports, error codes and flags. `deno task api` rewrites the
// listing.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import type { Command } from "../src/cli/flags.ts";

const ROOT = new URL("../", import.meta.url);
export const LISTING: URL = new URL("test/api.txt", ROOT);

/** What is read here of `deno doc --json`. */
interface Declaration {
  jsDoc?: { doc?: string; tags?: { doc?: string }[] };
  def: { methods?: { name: string }[]; constructors?: object[] };
}

function denoDoc(...args: string[]): string {
  const options = { cwd: fileURLToPath(ROOT), env: { ...process.env, NO_COLOR: "1" }, maxBuffer: 2 ** 26 };
  return execFileSync(Deno.execPath(), ["doc", "--quiet", ...args], options).toString();
}

/** The names of the parameters under a node that have a default. */
function defaulted(node: unknown): string[] {
  if (typeof node !== "object" || node === null) return [];
  const { kind, left } = node as { kind?: string; left?: { name: string } };
  return kind === "assign" && left ? [left.name] : Object.values(node).flatMap(defaulted);
}

/** The text of `deno doc` shows a parameter with a default as if it were required. */
function markOptional(line: string, node: unknown): string {
  return defaulted(node).reduce((text, name) => text.replace(new RegExp(`(\\(|, )${name}(?=[:,)])`), "$&?"), line);
}

function exportsListing(file: string): string[] {
  const [{ symbols }] = Object.values<{ symbols: { name: string; declarations: Declaration[] }[] }>(
    JSON.parse(denoDoc("--json", file)).nodes,
  );
  return denoDoc(file).split(/^Defined in .*\n\n/m).flatMap((block) => {
    const [head, ...rest] = block.split("\n");
    const name = head.match(/(?:class|interface|type|const|function\*?) (\w+)/)?.[1];
    const declarations = symbols.find((symbol) => symbol.name === name)?.declarations;
    if (!declarations) return [];
    const prose = new Set(
      declarations.flatMap(({ jsDoc }) => jsDoc?.doc?.split("\n") ?? []).map((line) => line.trim()),
    );
    const [{ def }] = declarations;
    const members = rest.filter((line) => /^ {2}(?!private )[^ @]/.test(line) && !prose.has(line.trim())).map(
      (line) => {
        const member = line.match(/(\w+)[(<]/)?.[1];
        return markOptional(
          line,
          member === "constructor" ? def.constructors : def.methods?.filter((it) => it.name === member),
        );
      },
    );
    const text = [/^(async )?function/.test(head) ? markOptional(head, def) : head, ...members].join("\n");
    return [{ name: name!, text: text.replace(/\basync /g, "") }];
  }).sort((a, b) => a.name < b.name ? -1 : Number(a.name > b.name)).map(({ text }) => text);
}

async function flagsListing(): Promise<string[]> {
  const main = readFileSync(new URL("src/cli/main.ts", ROOT), "utf8");
  const lines = [];
  for (const [, file] of main.matchAll(/load: \(\) => import\("([^"]+)"/g)) {
    const { usage, groups }: Command = (await import(new URL(`src/cli/${file}`, ROOT).href)).command;
    const flags = groups.flatMap((group) => Object.entries(group.flags)).map(([name, { short, value, repeats }]) =>
      `  --${name}${short ? `, -${short}` : ""}${value ? ` ${value}` : ""}${repeats ? " (repeats)" : ""}`
    );
    lines.push(usage, ...flags.sort());
  }
  return lines;
}

export async function apiListing(): Promise<string> {
  const sections = [
    ["# Made by `deno task api`."],
    exportsListing("src/mod.ts"),
    ["# Not exported, but part of the types above.", ...exportsListing("tools/unexported-types.ts")],
    await flagsListing(),
  ];
  return `${sections.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

if (import.meta.main) writeFileSync(LISTING, await apiListing());
