// Which printer a name means.
import type { FoundPrinter } from "./found-printer.ts";

type Named = Pick<FoundPrinter, "name" | "source">;

export function isNamed(printer: Named, name: string): boolean {
  return printer.name.normalize().toLowerCase() === name.normalize().toLowerCase();
}

/**
 * CUPS lists and saves a network printer with one underscore for each run of anything but ASCII letters and digits.
 * One at the end need not match.
 */
export function isNamedInCups(printer: Named, name: string): boolean {
  const trimmed = (text: string): string => text.replace(/(?<=.)_$/, "").toLowerCase();
  return printer.source === "dns-sd" && trimmed(printer.name.replace(/[^A-Za-z\d]+/g, "_")) === trimmed(name);
}

/** The first that has just this name, or else all that CUPS spells so. */
export function printersNamed<T extends Named>(printers: readonly T[], name: string): T[] {
  const exact = printers.find((printer) => isNamed(printer, name));
  return exact ? [exact] : printers.filter((printer) => isNamedInCups(printer, name));
}
