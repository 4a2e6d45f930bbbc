// The long fuzz: deno task fuzz [--seconds 60] [--seed N] [--target NAME,...] [--hang SECONDS]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

interface Case {
  readonly target: string;
  readonly seed: number;
  readonly fault?: string;
}

const { values: flags } = parseArgs({
  options: {
    seconds: { type: "string", default: "60" },
    seed: { type: "string", default: String(Math.floor(Math.random() * 1e9)) },
    target: { type: "string", default: "" },
    hang: { type: "string", default: "20" },
  },
});
const until = Date.now() + Number(flags.seconds) * 1000;
const counts: Record<string, number> = {};
const kinds = new Set<string>();

/** Shows the first fault of each kind. */
function complain({ target, seed }: Case, fault: string): void {
  const lines = fault.split("\n").slice(0, 6);
  const kind = target + lines.slice(0, 2).join().replace(/\d+/g, "");
  if (kinds.has(kind)) return;
  kinds.add(kind);
  console.log(`deno task fuzz --seconds 0 --target ${target} --seed ${seed}\n${lines.join("\n")}\n`);
}

/** Runs cases until the time is up or one ends the process, and gives the last. */
async function watch(seed: number): Promise<Case> {
  const script = fileURLToPath(new URL("cases.ts", import.meta.url));
  const args = ["run", "-A", script, `${seed}`, `${until}`, flags.target];
  const child = spawn(Deno.execPath(), args, { stdio: ["ignore", "pipe", "inherit"] });
  const closed = once(child, "close");
  let last: Case | undefined;
  let since = Date.now();
  let isHung = false;
  const watchdog = setInterval(() => {
    if (last && Date.now() - since > Number(flags.hang) * 1000) isHung = child.kill("SIGKILL");
  }, 250);
  for await (const line of createInterface({ input: child.stdout })) {
    last = JSON.parse(line) as Case;
    since = Date.now();
    if (last.fault) complain(last, last.fault);
    else counts[last.target] = (counts[last.target] ?? 0) + 1;
  }
  const [status] = await closed;
  clearInterval(watchdog);
  if (!last) throw new Error("The cases did not start.");
  if (isHung || status !== 0) {
    console.log(`deno task fuzz --seconds 0 --target ${last.target} --seed ${last.seed}`);
    console.log(isHung ? `It ran for over ${flags.hang} s.\n` : "It ended the process.\n");
    kinds.add(`${last.target} ${isHung}`);
  }
  return last;
}

console.log(`Fuzzing from seed ${flags.seed}`);
let seed = Number(flags.seed);
do seed = (await watch(seed)).seed + 1; while (Date.now() < until);
console.log(Object.entries(counts).map(([target, count]) => `${target} ${count}`).join(", "));
console.log(`Kinds of fault: ${kinds.size}`);
Deno.exit(kinds.size > 0 ? 1 : 0);
