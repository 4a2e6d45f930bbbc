// One job as a filter of CUPS: its options and its queue's PPD become a job's options, a format and a destination.
import { abortedError } from "../../base/abort.ts";
import { latin1Text } from "../../base/bytes.ts";
import { ArgumentError, PlatenError } from "../../base/errors.ts";
import { readSource } from "../../host/files.ts";
import { type Input, type InputFile, openInput } from "../../host/input-file.ts";
import type { PrintResult } from "../../job/job.ts";
import { type PrintFilesOptions, printKnownFiles, splitOptions } from "../../job/print-files.ts";
import type { Destination, OwnSender } from "../../options/destination.ts";
import { FilesRead } from "../../options/files-read.ts";
import type { OutputPage, OwnFormat, Quality } from "../../options/format.ts";
import { mediaTypeOf } from "../../options/formats.ts";
import type { BackSide } from "../../options/printer.ts";
import { kindOf } from "../../read/kinds.ts";
import { negotiateDestination } from "../../send/choose.ts";
import { BACK_SIDES } from "../../send/ipp/raster-support.ts";
import { TRAYS } from "../../write/raster-codes.ts";
import { arrangingOf, leftToPrinter, unfollowed } from "./arranging.ts";
import { deviceSettings, isOn, parseOptions, requestedPaper } from "./cups-options.ts";
import type { FilterOptions } from "./filter.ts";
import { Papers } from "./papers.ts";
import { Ppd } from "./ppd.ts";
import { formatFor, isForDriver, pixelKindOf } from "./rasters.ts";

const QUALITIES: Readonly<Record<string, Quality>> = { 3: "draft", 4: "normal", 5: "high" };
/** Ranges are worked out this far for an input that does not say how long it is. */
const MAX_UNCOUNTED = 10_000;
/** The queue of a job that has no PPD. */
const ANY_PRINTER = `*DefaultResolution: 600dpi
*DefaultPageSize: A4
*PaperDimension A4: "595.276 841.89"
*PaperDimension Letter: "612 792"
*ParamCustomPageSize Width: 1 points 1 14400
*ParamCustomPageSize Height: 2 points 1 14400
*OpenUI *ColorModel: PickOne
*ColorModel Gray: "<</cupsColorSpace 18/cupsBitsPerColor 8>>"
*ColorModel FastGray: "<</cupsColorSpace 3/cupsBitsPerColor 1>>"
*OpenUI *Duplex: PickOne
*Duplex DuplexNoTumble: "<</Duplex true>>"
*Duplex DuplexTumble: "<</Duplex true/Tumble true>>"
*OpenUI *Resolution: PickOne
*Resolution 300dpi: "<</HWResolution[300 300]>>"`;

export async function runFilter(input: Input, given: FilterOptions): Promise<PrintResult> {
  const ppd = new Ppd(given.ppd === undefined ? ANY_PRINTER : latin1Text(await readSource(given.ppd, "PPD")));
  const opened = await openInput(input, given.signal);
  try {
    const kind = await kindOf(opened, {});
    // A document must not read the files beside it, which are other users' jobs.
    const file = kind === "pdf" || kind === "raster" ? opened : { ...opened, path: undefined };
    const [printing, reading] = await splitOptions("filterJob", await optionsFor(opened, kind === "pdf", ppd, given));
    return await printKnownFiles([{ file, kind }], printing, reading);
  } catch (error) {
    throw given.signal?.aborted && !(error instanceof PlatenError) ? abortedError(error) : error;
  } finally {
    await opened.close();
  }
}

async function optionsFor(file: InputFile, isPdf: boolean, ppd: Ppd, given: FilterOptions): Promise<PrintFilesOptions> {
  const { contentType = mediaTypeOf("pwg"), title, signal, onMessage = () => {} } = given;
  const options = parseOptions(given.options ?? "");
  const left = leftToPrinter(file);
  const device = { ...deviceSettings(ppd, options), ...left };
  const [x, y] = device.HWResolution as number[] ?? [];
  if (!(x > 0 && y > 0)) {
    throw new ArgumentError("invalid-option", "The PPD gives no resolution. Check the queue's driver.");
  }
  const resolution = contentType === mediaTypeOf("urf") ? { x: Math.max(x, y), y: Math.max(x, y) } : { x, y };
  const kind = pixelKindOf(device, isForDriver(contentType));
  const requested = requestedPaper(ppd, options);
  const papers = new Papers(ppd, requested, contentType === mediaTypeOf("urf") ? undefined : resolution);
  const isRanged = !left && isPdf && (options.has("page-ranges") || options.has("page-set"));
  const pageCount = isRanged
    ? await (await import("../../read/pdf.ts")).pageCountOf([file], { signal })
    : MAX_UNCOUNTED;
  const arranging: PrintFilesOptions = left
    ? {}
    : { ...arrangingOf(options, ppd, pageCount), copies: given.copies, ...isPdf && { orientation: undefined } };
  for (const name of left ? [] : unfollowed(options)) onMessage(`WARNING: The option ${name} is not followed.`);
  const format = formatFor(contentType, { device, kind, paperOf: (page) => papers.of(page.layout.pageSize) });
  const isEven = (arranging.copies ?? 1) > 1 || arranging.pageOrder === "last-page-first" ||
    isOn(ppd.value("cupsEvenDuplex"));
  // A driver counts the pages itself, and an earlier filter may have.
  const count = (page: number): void =>
    onMessage(isForDriver(contentType) ? `INFO: Page ${page}` : left ? `PAGE: total ${page}` : `PAGE: ${page} 1`);
  const files = new FilesRead({});
  if (file.path) files.add(file.path);
  const { sender } = await negotiateDestination({ output: given.output }, signal!, files);
  const output: Destination & OwnSender = {
    ...sender as Destination,
    settle: () => ({
      paper: (size) => papers.paper(size, !left),
      turnsClockwise: ppd.value("LandscapeOrientation") !== "Plus90",
    }),
  };
  return {
    ...arranging,
    // Each side of a sheet would be copied by itself.
    ...device.Duplex && { collate: true },
    output,
    format: counted(format, !isEven, count),
    pageSize: requested || !left ? papers.sizeOf(requested ?? papers.preset) : undefined,
    resolution,
    colorMode: kind.colorMode,
    duplex: !device.Duplex ? "none" : device.Tumble ? "short-edge" : "long-edge",
    backSide: backSideOf(ppd),
    quality: QUALITIES[options.get("print-quality")!],
    paperSource: TRAYS[device.MediaPosition as number],
    title: title || undefined,
    signal,
    onWarning: ({ message }) => onMessage(`WARNING: ${message}`),
  };
}

function backSideOf(ppd: Ppd): BackSide {
  const word = ppd.value("cupsBackSide") ?? (isOn(ppd.value("cupsFlipDuplex")) ? "Rotated" : "");
  return BACK_SIDES.find((side) => side.replace("-", "") === word.toLowerCase()) ?? "normal";
}

/** With `endsOdd`, it leaves out the blank back of a last sheet, as CUPS's own filters do. */
function counted(format: OwnFormat, endsOdd: boolean, count: (page: number) => void): OwnFormat {
  async function* sent(pages: AsyncIterable<OutputPage>): AsyncGenerator<OutputPage> {
    let sides = 0;
    let last = 0;
    for await (const page of pages) {
      if (endsOdd && page.number === last) continue;
      last = page.number;
      yield { ...page, total: undefined };
      count(++sides);
    }
  }
  return { ...format, readsOnce: true, write: (pages, settings) => format.write(sent(pages), settings) };
}
