import assert from "node:assert/strict";
import { limits } from "../../src/mod.ts";
import { platen } from "../support/cli.ts";
import { runScript } from "./child.ts";
import { CASES } from "./limit-cases.ts";

const MAX_KILOBYTES = 2 ** 20;

Deno.test("work past a limit is refused in bounded memory, and is done once the limit is raised", async (t) => {
  const outcomes = await runScript("try-limits.ts");
  for (const [name, { limit }] of Object.entries(CASES)) {
    await t.step(name, () => {
      const { refusals, raised, peakKilobytes } = outcomes[name];
      const message = new RegExp(`^limit-exceeded: .*"${limit}".*limits\\.${limit} .*--limit ${limit}=N`);
      for (const refusal of refusals) assert.match(refusal, message);
      assert.equal(raised, "done");
      assert.ok(peakKilobytes < MAX_KILOBYTES, `The peak was ${peakKilobytes} kB.`);
    });
  }
});

Deno.test("--limit raises a limit", async () => {
  const args = ["render", "-", "-o", "-", "-f", "ps", "--copies", "10001"];
  const input = "Hello";
  const [refused, raised] = await Promise.all([
    platen(args, { input }),
    platen([...args, "--limit", "copies=10001"], { input }),
  ]);
  assert.deepEqual([refused.status, raised.status], [1, 0]);
  assert.match(refused.stderr, /--limit copies=N/);
});

Deno.test("each limit is tried, and is in the manual with its value", async () => {
  const manual = await Deno.readTextFile(new URL("../../docs/limits.md", import.meta.url));
  const rows = manual.matchAll(/^\| `(\w+)` +\| ([\d,]+|none)( MiB)?/gm);
  const stated = Array.from(
    rows,
    ([, name, value, mib]) => [name, (value === "none" ? Infinity : +value.replaceAll(",", "")) * (mib ? 2 ** 20 : 1)],
  );
  assert.deepEqual(Object.fromEntries(stated), limits);
  assert.deepEqual(new Set(Object.values(CASES).map(({ limit }) => limit)), new Set(Object.keys(limits)));
});
