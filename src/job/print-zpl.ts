// A carrier's label that is ZPL already. It goes to a ZPL printer as it is, and Platen cannot show it any other way.
import { ArgumentError, InputError } from "../base/errors.ts";
import type { PageFormat } from "../options/format.ts";
import { mediaTypeOf } from "../options/formats.ts";
import type { InputFile } from "../host/input-file.ts";
import { laidOut, paintSheet } from "../sheets/sheet.ts";
import type { PrintResult } from "./job.ts";
import type { PrinterOptions } from "../options/printer.ts";
import { THERMAL_DPI } from "../options/thermal-defaults.ts";
import type { InputOptions } from "../read/input.ts";
import { printPages } from "./print-pages.ts";
import { latin1Text } from "../base/bytes.ts";

type RequestedOptions = PrinterOptions & InputOptions;

/** The options that concern the way to the printer, or the caller. Any other would have to change the labels. */
// deno-fmt-ignore
const HARMLESS: ReadonlySet<string> = new Set<keyof RequestedOptions>([
  "output", "printer", "credentials", "allowPlaintext", "trustCertificate", "timeout", "printProgram",
  "printerSelectionOption", "format", "preferredFormat", "copies", "paperSource", "paperType", "outputBin", "title",
  "creator", "pin", "hold", "user", "attributes", "signal", "onProgress", "onWarning", "onRead", "strict", "dryRun",
  "threads", "inputType", "folder", "fetch", "limits", "onSend", "defaultLanguage", "defaultPageSize", "resolution", "pageSize",
]);

/** @throws {PlatenError} If the destination takes no ZPL, or an option asks for a change. */
export async function printZpl(
  files: readonly InputFile[],
  printing: PrinterOptions,
  reading: InputOptions,
): Promise<PrintResult> {
  const { name } = files[0];
  const refusal = new InputError(
    "unsupported-input",
    `The input ${name} is ZPL, which only a ZPL printer can show. Send it to one with the format zpl (-f zpl), or ` +
      'list its source with inputType "text".',
  );
  if (typeof printing.dryRun === "object") throw refusal;
  const contents = await Promise.all(files.map((file) => file.bytes()));
  const empty = files.find((_, index) => contents[index].length === 0);
  if (empty) throw new InputError("empty-input", `The input ${empty.name} is empty, so there is nothing to print.`);
  // The resolution is the file's own affair, so the printer need not be asked for it.
  const requested = { preferredFormat: "zpl", resolution: THERMAL_DPI, ...printing } as const;
  return await printPages(requested, reading, {
    paths: files.flatMap(({ path }) => path ?? []),
    revise(plan) {
      if (plan.format.mediaType !== mediaTypeOf("zpl")) throw refusal;
      const other = Object.keys({ ...printing, ...reading }).find((option) => !HARMLESS.has(option));
      if (other) {
        const message = `The input ${name} is ZPL, and goes as it is, so ${other} cannot apply. Leave it out.`;
        throw new ArgumentError("invalid-option", message);
      }
      return Promise.resolve({ ...plan, raster: undefined, format: formatOf(contents) });
    },
    // A blank page stands for each label, so that they are counted.
    async *read(context) {
      for (let left = Math.max(1, contents.reduce((sum, bytes) => sum + labelsIn(bytes), 0)); left > 0; left--) {
        yield laidOut(await paintSheet(context.layout(), () => {}));
      }
    },
  });
}

function labelsIn(zpl: Uint8Array): number {
  return latin1Text(zpl).match(/\^XZ/gi)?.length ?? 0;
}

function formatOf(contents: readonly Uint8Array[]): PageFormat {
  return {
    mediaType: mediaTypeOf("zpl"),
    async *write(pages, { copies }) {
      for await (const _ of pages) continue;
      for (let copy = 0; copy < copies; copy++) yield* contents;
    },
  };
}
