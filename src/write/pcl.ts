// PCL 5 for lasers, inside PJL: each page is one raster, of one bit a pixel or, in PCL 5c, of 24.
import { latin1 } from "../base/bytes.ts";
import { refusal } from "../base/check.ts";
import { show } from "../base/errors.ts";
import type { PageSize } from "../base/page/page-size.ts";
import { isSameSize } from "../base/page/size-names.ts";
import type { FormatWriter, JobSettings, OutputPage } from "../options/format.ts";
import { PCL_RESOLUTIONS } from "../options/formats.ts";

const ESC = "\x1b";
const EXIT_LANGUAGE = `${ESC}%-12345X`;
const RESET = `${ESC}E`;
/** By their sizes in millimetres. */
const PAPERS: readonly (readonly [code: number, width: number, height: number])[] = [
  [1, 184.15, 266.7],
  [2, 215.9, 279.4],
  [3, 215.9, 355.6],
  [6, 279.4, 431.8],
  [24, 105, 148],
  [25, 148, 210],
  [26, 210, 297],
  [27, 297, 420],
  [45, 182, 257],
  [46, 257, 364],
  [71, 100, 148],
  [80, 98.425, 190.5],
  [81, 104.775, 241.3],
  [90, 110, 220],
  [91, 162, 229],
  [100, 176, 250],
];
const CUSTOM_PAPER = 101;
/** In decipoints: how far in from the left edge PCL's own coordinates start. */
const INSETS = { inches: 180, metric: 170.4 };
const INCH_PAPERS = [1, 2, 3, 6, 80, 81, CUSTOM_PAPER];
/** PCL's number for each source, and PJL's name, as on HP's lasers, whose first tray is the one for odd paper. */
const TRAYS = new Map<string, readonly [number, string]>([
  ["auto", [7, "AUTO"]],
  ["main", [1, "TRAY2"]],
  ["manual", [2, "MANUALFEED"]],
  ["by-pass-tray", [4, "TRAY1"]],
  ["alternate", [4, "TRAY1"]],
  ["large-capacity", [5, "TRAY3"]],
  ["envelope", [6, "ENVFEED"]],
  ["tray-1", [4, "TRAY1"]],
  ["tray-2", [1, "TRAY2"]],
  ["tray-3", [5, "TRAY3"]],
  ["tray-4", [8, "TRAY4"]],
]);
const SIDES = { "none": 0, "long-edge": 1, "short-edge": 2 };
/** Device RGB, a value for each pixel, and eight bits for an index and for each primary. */
const RGB_PIXELS = `${ESC}*v6W\x00\x03\x08\x08\x08\x08`;
/** The most that PJL can ask for. */
const MAX_COPIES = 999;
const MAX_NAME = 80;

export const pcl: FormatWriter = {
  makesCopies: true,
  raster({ resolution: { x, y }, copies }) {
    if (x !== y || !PCL_RESOLUTIONS.includes(x)) {
      throw refusal(`PCL 5 cannot have a resolution of ${x} × ${y}. Give one of ${PCL_RESOLUTIONS.join(", ")}.`);
    }
    if (copies > MAX_COPIES) throw refusal(`PCL cannot ask for ${copies} copies. Give up to ${MAX_COPIES}.`);
    return { encoding: "pcl", asFed: true };
  },
  async *write(pages, settings) {
    let paper: string | undefined;
    let isBack = false;
    for await (const page of pages) {
      if (paper === undefined) yield latin1(jobHeader(page, settings));
      // To name the paper again would start a new sheet.
      const isNew = paper !== paperCommands(page, settings);
      paper = paperCommands(page, settings);
      if (isNew) isBack = false;
      yield latin1((isNew ? paper : "") + rasterHeader(page, settings, isBack));
      for await (const band of page.bands) yield band.data;
      yield latin1(`${ESC}*rC\f`);
      isBack = !isBack;
    }
    yield latin1(`${RESET}${EXIT_LANGUAGE}@PJL EOJ\r\n${EXIT_LANGUAGE}`);
  },
};

function jobHeader(first: OutputPage, { title, resolution, duplex, copies, collate, colorMode }: JobSettings): string {
  const name = (title ?? "").replace(/[^ -~]|"/gu, "?").slice(0, MAX_NAME);
  const tray = trayOf(first);
  const lines = [
    name ? `JOB NAME="${name}"` : "JOB",
    `SET RESOLUTION=${300 % resolution.x === 0 ? 300 : Math.max(600, resolution.x)}`,
    `SET RENDERMODE=${colorMode === "color" ? "COLOR" : "GRAYSCALE"}`,
    `SET DUPLEX=${duplex === "none" ? "OFF" : "ON"}`,
    ...duplex === "none" ? [] : [`SET BINDING=${duplex === "long-edge" ? "LONGEDGE" : "SHORTEDGE"}`],
    ...copies > 1 ? [`SET ${collate ? "QTY" : "COPIES"}=${copies}`] : [],
    ...tray ? [`SET MEDIASOURCE=${tray[1]}`] : [],
    "ENTER LANGUAGE=PCL",
  ];
  const pjl = lines.map((line) => `@PJL ${line}\r\n`).join("");
  return `${EXIT_LANGUAGE}${pjl}${RESET}${ESC}&l${collate ? 1 : copies}X${ESC}&l${SIDES[duplex]}S`;
}

function trayOf({ paperSource }: OutputPage): readonly [number, string] | undefined {
  return TRAYS.get(paperSource?.toLowerCase() ?? "");
}

function codeOf(size: PageSize): number {
  const points = 72 / 25.4;
  return PAPERS.find(([, width, height]) => isSameSize(size, { width: width * points, height: height * points }))
    ?.[0] ??
    CUSTOM_PAPER;
}

/** Upright, with no top margin. */
function paperCommands(page: OutputPage, { forPrinter }: JobSettings): string {
  const { layout: { pageSize }, paperSource } = page;
  const tray = trayOf(page);
  if (paperSource !== undefined && !tray && !forPrinter) {
    const message = `PCL cannot ask for the paperSource ${show(paperSource)}, so it does nothing here. ` +
      `Give one of: ${[...TRAYS.keys()].join(", ")}.`;
    page.warn({ code: "unused-option", message });
  }
  const code = codeOf(pageSize);
  const [width, height] = [pageSize.width, pageSize.height].map((points) => Math.round(10 * points));
  const size = code === CUSTOM_PAPER ? `${ESC}&f${width}I${ESC}&f${height}J` : "";
  return `${tray ? `${ESC}&l${tray[0]}H` : ""}${size}${ESC}&l${code}A${ESC}&l0O${ESC}&l0L${ESC}&l0E`;
}

/** It moves PCL's origin out to the paper's corner. That move counts the other way on the back of a book's leaf. */
function rasterHeader(
  { layout, pixels, pixelFormat }: OutputPage,
  { resolution, duplex }: JobSettings,
  isBack: boolean,
): string {
  const inset = INCH_PAPERS.includes(codeOf(layout.pageSize)) ? INSETS.inches : INSETS.metric;
  const shift = Math.round(isBack && duplex === "long-edge" ? inset : -inset);
  return `${ESC}&l${shift}U${ESC}&l0Z${ESC}*p0x0Y${ESC}*t${resolution.x}R${ESC}*r0F${
    pixelFormat === "rgb8" ? RGB_PIXELS : ""
  }` +
    `${ESC}*r${pixels.width}S${ESC}*r${pixels.height}T${ESC}*r1A`;
}
