// Waits for the person at the printer, between the two passes of manual duplex.
import { createReadStream, openSync } from "node:fs";
import process from "node:process";
import { createInterface } from "node:readline";
import { OutputError, type StackTurn } from "../mod.ts";
import { UsageError } from "./flags.ts";
import { complain, count } from "./terminal.ts";

const BY_SIDES = "--side fronts, and then with --side backs";

/** If standard input holds the document, the answer must come from the terminal. */
export function stackTurner(readsStandardInput: boolean): (turn: StackTurn) => Promise<void> {
  const terminal = readsStandardInput ? openTerminal() : undefined;
  return async ({ sheets, instructions, signal }) => {
    complain(`The fronts of ${count(sheets, "sheet")} are out. ${instructions}\nThen press Enter to print the backs.`);
    const input = terminal === undefined ? process.stdin : createReadStream("", { fd: terminal });
    const lines = createInterface({ input, terminal: false, signal });
    const isAnswered = await new Promise<boolean>((resolve) => {
      lines.once("line", () => resolve(true)).once("close", () => resolve(false));
    });
    lines.close();
    input.destroy();
    if (isAnswered) return;
    throw new OutputError(
      "write-failed",
      "Nobody answered, so only the fronts were printed. Print the rest with --side backs.",
    );
  };
}

function openTerminal(): number {
  try {
    return openSync(process.platform === "win32" ? "CONIN$" : "/dev/tty", "r");
  } catch {
    throw new UsageError(`--manual-duplex has no terminal to wait at. Print with ${BY_SIDES}.`);
  }
}
