// What the commands say. Results go to standard output; progress, warnings and errors go to standard error.
import type { PrinterOptions, PrintResult, Progress } from "../mod.ts";
import { isTerminal, terminalColumns, writeText } from "../host/terminal.ts";

const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 80;
const ERASE_LINE = "\r\x1b[K";

let isStatusShown = false;

/** Names and messages come from files and printers, and must not steer the terminal. */
export function printable(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f]/g, "\ufffd");
}

export function say(text: string): void {
  clearStatus();
  writeText("stdout", `${printable(text)}\n`);
}

export function complain(text: string): void {
  clearStatus();
  writeText("stderr", `platen: ${printable(text)}\n`);
}

/** Shows a line that the next one replaces, but only on a terminal. */
export function showStatus(text: string): void {
  if (!isTerminal("stderr")) return;
  writeText("stderr", ERASE_LINE + printable(text).slice(0, (terminalColumns() || 80) - 1));
  isStatusShown = true;
}

export function clearStatus(): void {
  if (isStatusShown) writeText("stderr", ERASE_LINE);
  isStatusShown = false;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** Such as "a, b or c". */
export function either(words: readonly string[]): string {
  return `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

/** The options that make a job report to the terminal. */
export function reporting(quiet: boolean): Pick<PrinterOptions, "onProgress" | "onWarning"> {
  let drawnAt = -Infinity;
  return {
    onWarning: ({ message, page }) => complain(`warning${page === undefined ? "" : ` on page ${page}`}: ${message}`),
    onProgress(progress): void {
      if (quiet || performance.now() - drawnAt < REDRAW_MILLISECONDS) return;
      drawnAt = performance.now();
      showStatus(progressBar(progress));
    },
  };
}

export function reportFallbacks({ fallbacks }: Pick<PrintResult, "fallbacks">): void {
  for (const { page, reason } of fallbacks) complain(`page ${page} fell back to PDFium: ${reason}`);
}

/** Until the total is known, a block moves along the bar. */
function progressBar({ sent, total, bytes }: Progress): string {
  const start = total ? 0 : sent % (BAR_WIDTH - 3);
  const length = total ? Math.round(BAR_WIDTH * sent / total) : 4;
  const bar = ("░".repeat(start) + "█".repeat(length)).padEnd(BAR_WIDTH, "░");
  return `${bar}  ${total ? `${sent} of ${count(total, "page")}` : count(sent, "page")}, ${
    (bytes / 1e6).toFixed(1)
  } MB`;
}

/** What `say` would replace is escaped, so that a program reads back the very text. */
export function sayJson(value: unknown): void {
  const escape = (control: string): string => `\\u00${control.charCodeAt(0).toString(16)}`;
  say(JSON.stringify(value, undefined, 2).replace(/[\x7f-\x9f]/g, escape));
}

/** Lines whose cells stand under each other. */
export function columns(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join("  ").trimEnd()).join("\n");
}
