// Where a whole process spends its CPU, from Linux's perf. A profile of script sees only a third of it.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { type CommandLine, run } from "./measure.ts";

export const KINDS = ["kernel", "other wasm", "script", "runtime", "V8 background", "writing", "system"] as const;
export type Kind = typeof KINDS[number];

/** All in milliseconds. */
export interface CpuProfile {
  readonly total: number;
  readonly byThread: ReadonlyMap<string, Record<Kind, number>>;
  /** Of the kernel and of compiled script, the costliest first. */
  readonly functions: readonly (readonly [name: string, time: number])[];
}

const SAMPLES_A_SECOND = 4000;
/** What `perf script` prints for a sample: its thread, and then a line for each frame, from the innermost. */
const SAMPLE = /^(\S.*?) +(\d+)\/(\d+) *\n((?:\t.*\n)+)/gm;
const FRAME = /^\s*[\da-f]+ (.*) \((.*)\)$/m;

export function hasPerf(): boolean {
  return spawnSync("perf", ["version"]).status === 0;
}

/** The command is Deno's, from `script`. */
export function profileOf([deno, verb, ...args]: CommandLine, folder: string): CpuProfile {
  const data = `${folder}/perf.data`;
  const sampling = ["-q", "-g", "-e", "cpu-clock", "-F", `${SAMPLES_A_SECOND}`, "-o", data];
  run([
    "perf",
    "record",
    ...sampling,
    "--",
    deno,
    verb,
    "--v8-flags=--perf-basic-prof,--logfile=/dev/null,--no-logfile-per-isolate",
    ...args,
  ]);
  const listing = run(["perf", "script", "-i", data, "-F", "comm,pid,tid,ip,sym,dso", "--max-stack", "12"]);
  const byThread = new Map<string, Record<Kind, number>>();
  const functions = new Map<string, number>();
  const time = 1000 / SAMPLES_A_SECOND;
  const processes = new Set<string>();
  let total = 0;
  for (const [, name, process, id, stack] of listing.matchAll(SAMPLE)) {
    const [, symbol, file] = FRAME.exec(stack)!;
    const thread = id === process ? "main" : /^(platen|worker|V8)/.test(name) ? name.trim() : "others";
    const kind = kindOf(thread, symbol, file, stack);
    if (!byThread.has(thread)) byThread.set(thread, Object.fromEntries(KINDS.map((kind) => [kind, 0])) as never);
    byThread.get(thread)![kind] += time;
    total += time;
    processes.add(process);
    if (kind !== "kernel" && kind !== "script") continue;
    const plain = symbol.replace(/^JS:[~^+*']*|assembly\/|-\d+(?=-liftoff)|-\d+-turbofan|file:\S*\/src\//g, "");
    functions.set(plain, (functions.get(plain) ?? 0) + time);
  }
  // V8 leaves the names of its code there.
  for (const process of processes) rmSync(`/tmp/perf-${process}.map`, { force: true });
  return { total, byThread, functions: [...functions].sort(([, a], [, b]) => b - a) };
}

/** The runtime is the rest of Deno: starting, loading modules, interpreting script, passing messages and collecting. */
function kindOf(thread: string, symbol: string, file: string, stack: string): Kind {
  if (thread.startsWith("V8")) return "V8 background";
  if (file.includes("kernel.kallsyms")) return /(vfs|file)_write/.test(stack) ? "writing" : "system";
  if (/-(liftoff|turbofan)$/.test(symbol)) return symbol.includes("assembly/") ? "kernel" : "other wasm";
  return symbol.startsWith("JS:") || symbol.startsWith("RegExp") ? "script" : "runtime";
}

export function timeOf({ byThread }: CpuProfile, kind: Kind): number {
  return [...byThread.values()].reduce((sum, times) => sum + times[kind], 0);
}

export function printProfile(profile: CpuProfile, functions: number): void {
  const row = (name: string, cells: readonly (string | number)[]): void =>
    console.log(`  ${name.padEnd(16)}${cells.map((cell) => `${cell}`.padStart(14)).join("")}`);
  row("CPU, ms", KINDS);
  for (const [thread, times] of profile.byThread) row(thread, KINDS.map((kind) => Math.round(times[kind])));
  const shares = KINDS.map((kind) => `${Math.round(100 * timeOf(profile, kind) / profile.total)}%`);
  row(`all ${Math.round(profile.total)}`, shares);
  for (const [name, time] of profile.functions.slice(0, functions)) {
    console.log(`  ${time.toFixed(0).padStart(6)}  ${name}`);
  }
}
