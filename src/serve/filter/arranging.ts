// What CUPS's options ask of the pages, where no earlier filter has done it: ranges, n-up, copies, order and scale.
import { latin1Text } from "../../base/bytes.ts";
import { OutputError } from "../../base/errors.ts";
import type { InputFile } from "../../host/input-file.ts";
import type { PrintFilesOptions } from "../../job/print-files.ts";
import { PageRange } from "../../options/page-range.ts";
import type { Fit } from "../../sheets/fit.ts";
import { FITS_OF_SCALINGS } from "../scaling.ts";
import { chosen, type CupsOptions, isOn } from "./cups-options.ts";
import type { DeviceSettings, Ppd } from "./ppd.ts";

/** pdftopdf and imagetopdf say in a comment what is left for the printer to do. */
const ARRANGED = /^%%PDFTOPDFNumCopies *: *(\d+)(?:\s+%%PDFTOPDFCollate *: *(true))?/m;
const UNFOLLOWED = ["page-border", "page-label", "mirror", "booklet", "scaling", "natural-scaling"];

/** It gives nothing for a file that has not been arranged. */
export function leftToPrinter({ head }: InputFile): DeviceSettings | undefined {
  const [, copies, collate] = ARRANGED.exec(latin1Text(head.subarray(0, 1024))) ?? [];
  return copies === undefined ? undefined : { NumCopies: Number(copies), Collate: collate ? 1 : 0 };
}

export function unfollowed(options: CupsOptions): string[] {
  const names = UNFOLLOWED.filter((name) => !/^(none|false|off|100|)$/i.test(options.get(name) ?? ""));
  return /^(lrtb|rltb|)$/.test(options.get("number-up-layout") ?? "") ? names : [...names, "number-up-layout"];
}

/** `pageCount` is the most that the input may have. */
export function arrangingOf(options: CupsOptions, ppd: Ppd, pageCount: number): PrintFilesOptions {
  const nUp = Number(options.get("number-up") ?? 1);
  const handling = options.get("multiple-document-handling");
  const collate = options.get("collate");
  const order = options.get("outputorder") ?? options.get("output-order") ?? options.get("page-delivery") ??
    ppd.value("PageStackOrder", chosen("OutputBin", ppd, options)) ?? ppd.value("DefaultOutputOrder");
  const fit: Fit | undefined = FITS_OF_SCALINGS[options.get("print-scaling")!] ??
    (isOn(options.get("fit-to-page") ?? options.get("fitplot")) ? "contain" : undefined);
  const isLandscape = isOn(options.get("landscape")) || /^[45]$/.test(options.get("orientation-requested") ?? "");
  return {
    pages: pagesOf(options, nUp, pageCount),
    collate: collate === undefined ? /^(separate-documents-collated|single)/.test(handling ?? "") : isOn(collate),
    pageOrder: /^reverse/i.test(order ?? "") ? "last-page-first" : "first-page-first",
    ...nUp !== 1 && { nUp, binding: options.get("number-up-layout") === "rltb" ? "right" : "left" },
    ...fit && { fit },
    ...isLandscape && nUp === 1 && { orientation: "landscape" },
  };
}

/** CUPS counts the sides that n-up has made, where Platen counts the pages on them. */
function pagesOf(options: CupsOptions, nUp: number, pageCount: number): string | undefined {
  const ranges = ["page-ranges", "page-set"].map((name) => new PageRange(options.get(name)));
  if (ranges.every(({ text }) => text === "all")) return undefined;
  const spans: [number, number][] = [];
  for (let side = 1; (side - 1) * nUp < pageCount; side++) {
    if (!ranges.every((range) => range.includes(side))) continue;
    const last = spans.at(-1);
    if (last?.[1] === (side - 1) * nUp) last[1] += nUp;
    else spans.push([(side - 1) * nUp + 1, side * nUp]);
  }
  if (spans.length > 0) return spans.map((span) => span.join("-")).join();
  throw new OutputError("no-pages", "The job's page-ranges and page-set have none of its pages. Change them.");
}
