import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import * as fc from "fast-check";
import { parseFlags, UsageError } from "../../src/cli/flags.ts";

const FLAGS = {
  output: { value: "FILE", short: "o", help: "" },
  quiet: { short: "q", help: "" },
  verbose: { short: "v", help: "" },
};
const parse = (args) => parseFlags({ groups: [{ flags: FLAGS }] }, args);

Deno.test("arguments are told apart as Node's own parser does it", async () => {
  const options = Object.fromEntries(
    Object.entries(FLAGS).map(([name, { value, short }]) => [name, { type: value ? "string" : "boolean", short }]),
  );
  const groups =
    "a.pdf|-|é😀|-q|-qv|-o b|-oc|-qo d|-vqoe|-o -|--output f|--output=g=h|--output=|--output=--i|--quiet|--";
  const lines = fc.array(fc.constantFrom(...groups.split("|").map((group) => group.split(" "))), { maxLength: 5 });
  const property = fc.asyncProperty(lines, async (line) => {
    const { values, positionals } = parseArgs({ args: line.flat(), options, allowPositionals: true });
    const parsed = await parse(line.flat());
    assert.deepEqual([parsed.options, parsed.operands], [{ ...values }, positionals]);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

Deno.test("a flag that is unknown, or lacks its value, is named", async () => {
  const cases = {
    "-qx": "There is no flag -x.",
    "-o": "-o needs a value: FILE.",
    "--output --quiet": "--output needs a value: FILE.",
    "--quiet=1": "--quiet takes no value. Turn it off with --no-quiet.",
  };
  for (const [line, message] of Object.entries(cases)) {
    await assert.rejects(parse(line.split(" ")), new UsageError(message));
  }
});
