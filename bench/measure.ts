// What the benchmarks share. Speed is always a ratio within one run.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Bench } from "tinybench";

export interface Settings {
  /** A scratch folder, in memory where the system has one. */
  readonly folder: string;
  /** How many times each process is run. Its figure is the median. */
  readonly runs: number;
  /** The cases to run. All of them if it is empty. */
  readonly only: readonly string[];
}

export type Suite = (settings: Settings) => Promise<void>;
export type CommandLine = readonly string[];

export function pathOf(relative: string): string {
  return fileURLToPath(new URL(relative, import.meta.url));
}

/** The command that runs a script, named from this folder. */
export function script(relative: string, ...args: string[]): CommandLine {
  return [
    Deno.execPath(),
    "run",
    "-A",
    "--quiet",
    "--config",
    pathOf("../deno.json"),
    pathOf(relative),
    ...args,
  ];
}

/** Gives what it wrote to standard output. */
export function run([program, ...args]: CommandLine): string {
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 29 });
  if (status !== 0) throw new Error(`${program} failed with status ${status}: ${stderr}`);
  return stdout;
}

interface Timing {
  /** Reads a command's time from what it prints. */
  readonly stated?: (printed: string) => number;
  /** The file that the commands write. It is removed before each, so that none pays for replacing another's. */
  readonly output?: string;
}

/**
 * The median milliseconds of each command. They take turns, and each round starts with another, so that a slow spell
 * of the machine hits all alike.
 */
export function timeCommands(
  commands: Record<string, CommandLine>,
  runs: number,
  { stated, output }: Timing = {},
): Record<string, number> {
  const names = Object.keys(commands);
  const times = names.map((): number[] => []);
  for (let round = 0; round < runs; round++) {
    const bench = new Bench({ iterations: 1, time: 0, warmup: false, throws: true });
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(round + turn) % names.length];
      bench.add(name, () => {
        const printed = run(commands[name]);
        return stated && { overriddenDuration: stated(printed) };
      }, { async: false, beforeEach: () => void (output && rmSync(output, { force: true })) });
    }
    for (const { name, result } of bench.runSync()) {
      times[names.indexOf(name)].push("latency" in result ? result.latency.mean : NaN);
    }
  }
  return Object.fromEntries(names.map((name, index) => [name, median(times[index])]));
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/**
 * Prints each contender's rate, and Platen's speed as a multiple of the fastest peer's. Our names start with "Platen".
 */
export function report(title: string, count: number, unit: string, times: Record<string, number>): void {
  const entries = Object.entries(times);
  const best = Math.min(...entries.filter(([name]) => !name.startsWith("Platen")).map(([, time]) => time));
  console.log(title);
  for (const [name, time] of entries) {
    const ratio = name.startsWith("Platen") && best < Infinity ? `  ${(best / time).toFixed(2)}× the fastest peer` : "";
    console.log(`  ${name.padEnd(26)}${(count / time * 1000).toFixed(2).padStart(10)} ${unit}/s${ratio}`);
  }
}

/** Runs a script that ends by calling `printPeak`, and gives its peak memory in megabytes. */
export function peakMegabytes(command: CommandLine): number {
  return Number(run(command).trim().split("\n").at(-1));
}
