// Where the examples' pages go: to the printer that is the program's first argument, or else to a file in out/.
import { mkdir } from "node:fs/promises";
import process from "node:process";
import type { PrinterOptions } from "platen";

export async function target(file: string): Promise<PrinterOptions> {
  const [printer] = process.argv.slice(2);
  const output = `out/${file}`;
  if (!printer) await mkdir("out", { recursive: true });
  console.log(`Printing to ${printer || output}`);
  return { ...printer ? { printer } : { output }, onWarning: ({ message }) => console.warn(message) };
}
