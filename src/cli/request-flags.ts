// The flags that shape the request to a printer.
import { formats } from "../options/formats.ts";
import { type Flag, UsageError } from "./flags.ts";
import { CONNECTION_FLAGS, PRINTER_FLAG, USER_FLAG } from "./printer-flags.ts";
import { either } from "./terminal.ts";
import { environment } from "../host/runtime.ts";
import { fileSystem } from "../host/file-system.ts";

/** A list or a collection is JSON. */
function toAttribute(text: string, flag: string): unknown {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new UsageError(`${flag} needs NAME=VALUE.`);
  try {
    return [name, /^[[{]/.test(value) ? JSON.parse(value) : value];
  } catch {
    throw new UsageError(`${flag} ${name} starts like JSON, but is none.`);
  }
}

export const REQUEST_FLAGS: Readonly<Record<string, Flag>> = {
  "printer": PRINTER_FLAG,
  "format": {
    short: "f",
    value: "FORMAT",
    help: `${either(formats.filter((it) => it.isForPrinters).map(({ name }) => name))}; else the printer's best`,
  },
  "borderless": { help: "print to the paper's edges" },
  "output-bin": { value: "BIN", help: "face-down, top, ..." },
  "finishings": { value: "LIST", help: "staple-top-left,punch, ...; see platen info" },
  "pin": { value: "DIGITS", help: "print only once these are typed at the printer; or set PLATEN_PIN" },
  "pin-file": { value: "FILE", help: "the same from a file, which other users cannot see in the list of processes" },
  "hold": { value: "UNTIL", help: "indefinite, until platen release; or night, weekend, ..." },
  "user": USER_FLAG,
  "attribute": {
    value: "NAME=VALUE",
    help: "a further IPP attribute; repeat it for more",
    repeats: true,
    parse: toAttribute,
  },
  ...CONNECTION_FLAGS,
};

/** Turns those flags that are not options as they stand into options. */
export async function requestOptions(flags: Record<string, unknown>): Promise<Record<string, unknown>> {
  const { attribute, pinFile, ...options } = flags;
  if (pinFile !== undefined && options.pin !== undefined) throw new UsageError("Give either --pin or --pin-file.");
  const pin = pinFile === undefined ? options.pin ?? environment("PLATEN_PIN") : await readPin(pinFile as string);
  return { ...options, pin, attributes: attribute && Object.fromEntries(attribute as [string, unknown][]) };
}

async function readPin(path: string): Promise<string> {
  try {
    return new TextDecoder().decode(await fileSystem().readFile(path)).trim();
  } catch (error) {
    // The path is not shown, since it may be the PIN, given to the wrong flag.
    throw new UsageError(`Cannot read the file of --pin-file (${(error as { code?: string }).code}).`);
  }
}
