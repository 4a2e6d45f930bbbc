// A print program, such as lp, as a destination.
import { spawn } from "node:child_process";
import { basename } from "node:path";
import process from "node:process";
import { OutputError, show } from "../base/errors.ts";
import { Spool } from "../host/spool.ts";
import { causeOf, codeOf } from "../host/system-error.ts";
import type { Sender, Settlement } from "../options/destination.ts";
import type { PrinterOptions } from "../options/printer.ts";
import { lpArguments, negotiateWithLp } from "./lp.ts";
import { checkSaid, checkSecrecy } from "../options/unsent.ts";

/** The end of what a program said is kept, up to this many characters. */
const MAX_SAID = 2000;

/** @throws {ArgumentError} If the program cannot be told one of the job's settings. */
export function negotiateWithProgram(requested: PrinterOptions): { settlement: Settlement; sender: Sender } {
  const { printProgram, printer, printerSelectionOption } = requested;
  const [program, ...given] = [printProgram!].flat();
  const known = (["lp", "lpr"] as const).find((name) => name === basename(program));
  // Even lp is told no PIN, since other users can read a program's arguments.
  checkSecrecy(requested, known !== undefined);
  if (!known) checkSaid(requested, `The print program ${show(program)}, unlike lp and lpr,`);
  const selection = printerSelectionOption ?? (known === "lp" ? "-d" : "-P");
  const chosen = printer === undefined || printer === "default"
    ? []
    : selection.endsWith("=")
    ? [selection + printer]
    : [selection, printer];
  const sender: Sender = {
    // A program prints whatever it has when its input ends, so it starts only once the document is whole.
    async send(document, delivery) {
      const { signal } = delivery;
      const spool = new Spool();
      try {
        for await (const part of document) await spool.append(part);
        signal.throwIfAborted();
        const args = [...given, ...chosen, ...known ? lpArguments(known, requested, delivery) : []];
        await run(program, args, spool, signal);
      } finally {
        await spool.close();
      }
    },
  };
  return { settlement: known ? negotiateWithLp(requested) : {}, sender };
}

async function run(program: string, args: string[], input: Spool, signal: AbortSignal): Promise<void> {
  // In a group of its own, it can be ended together with whatever it starts.
  const hasGroups = process.platform !== "win32";
  const child = spawn(program, args, { detached: hasGroups });
  let said = "";
  let isFed = true;
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding("utf8").on("data", (text) => {
      said = (said + text).slice(-MAX_SAID);
    });
  }
  const kill = (): void => {
    try {
      process.kill(hasGroups ? -child.pid! : child.pid!, "SIGKILL");
    } catch {
      // It has ended already.
    }
  };
  const ended = new Promise<string | undefined>((resolve) => {
    child.on("error", (error) => {
      const cause = codeOf(error) === "ENOENT" ? "it is not installed, or not on the PATH" : causeOf(error);
      resolve(`cannot be started: ${cause}`);
    });
    child.on("close", (status, killedBy) => {
      resolve(status === 0 ? undefined : killedBy ? `was ended by ${killedBy}` : `failed with status ${status}`);
    });
  });
  signal.addEventListener("abort", kill);
  child.stdin?.on("error", () => {
    isFed = false;
  });
  try {
    for (let index = 0; index < input.length && isFed && child.pid; index++) {
      const part = await input.read(index);
      const written = new Promise<boolean>((resolve) => child.stdin.write(part, (error) => resolve(!error)));
      isFed = await Promise.race([written, ended.then(() => false)]);
    }
  } catch (error) {
    kill();
    throw error;
  } finally {
    child.stdin?.end();
    await ended;
    signal.removeEventListener("abort", kill);
  }
  signal.throwIfAborted();
  const fault = await ended ?? (isFed ? undefined : "ended before it had read the whole document");
  if (!fault) return;
  throw new OutputError(
    "program-failed",
    `The print program ${show(program)} ${fault}.${said.trim() && ` It said: ${said.trim()}`}`,
  );
}
