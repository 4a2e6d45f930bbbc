// A target for a printer's reply: its bytes, the capabilities read from it, and a job settled against those.
import { readCapabilities } from "../../src/send/ipp/capabilities.ts";
import { decodeMessage, encodeMessage } from "../../src/send/ipp/codec.ts";
import {
  type Attributes,
  attributesOf,
  Group,
  groupOf,
  type IppValue,
  Tag,
  values,
} from "../../src/send/ipp/message.ts";
import type { PrinterOptions } from "../../src/mod.ts";
import { layoutFor } from "../../src/options/paper.ts";
import { negotiateJob } from "../../src/send/ipp/job/negotiate.ts";
import type { Random } from "../support/scenes.ts";
import { mutateBytes, mutateText, ODD_NUMBERS } from "./mutate.ts";

const words = (text: string): IppValue[] => values(Tag.keyword, ...text.split(" "));
const integer = (...list: number[]): IppValue[] => values(Tag.integer, ...list);
const span = (low: number, high: number): IppValue[] => values(RANGE, { low, high });
const collection = (members: Record<string, IppValue[]>): IppValue[] => values(COLLECTION, attributesOf(members));
const RESOLUTION = 0x32;
const RANGE = 0x33;
const COLLECTION = 0x34;
const DPI = values(RESOLUTION, { x: 300, y: 300, unit: 3 }, { x: 600, y: 600, unit: 3 });
const medium = (width: IppValue[], height: IppValue[]): IppValue[] =>
  collection({
    "media-size": collection({ "x-dimension": width, "y-dimension": height }),
    "media-source": words("main"),
    ...Object.fromEntries(["top", "left", "right", "bottom"].map((side) => [`media-${side}-margin`, integer(423)])),
  });
const A4 = medium(integer(21000), integer(29700));
const PRINTER = attributesOf({
  "document-format-supported": words("image/pwg-raster image/urf application/PCLm application/pdf"),
  "urf-supported": words("V1.4 W8 SRGB24 RS300-600 DM3 PQ3-4-5"),
  "pwg-raster-document-type-supported": words("black_1 sgray_8 srgb_8"),
  "pwg-raster-document-resolution-supported": DPI,
  "pwg-raster-document-sheet-back": words("rotated"),
  "pclm-source-resolution-supported": DPI,
  "pclm-strip-height-preferred": integer(16),
  "pclm-compression-method-preferred": words("flate rle"),
  "printer-resolution-supported": DPI,
  "printer-resolution-default": DPI.slice(1),
  "print-color-mode-supported": words("color monochrome"),
  "print-quality-supported": values(Tag.enum, 3, 4, 5),
  "sides-supported": words("one-sided two-sided-long-edge two-sided-short-edge"),
  "copies-supported": span(1, 99),
  "media-default": words("iso_a4_210x297mm"),
  "media-ready": words("iso_a4_210x297mm"),
  "media-supported": words("iso_a4_210x297mm na_letter_8.5x11in custom_min_3x5in custom_max_8.5x14in"),
  "media-col-supported": words("media-size media-source media-type media-top-margin"),
  "media-col-default": A4,
  "media-col-ready": A4,
  "media-col-database": [...A4, ...medium(span(7000, 21600), span(12000, 35600))],
  "media-top-margin-supported": integer(0, 423),
  "media-source-supported": words("main manual"),
  "output-bin-supported": words("face-up"),
  "marker-names": words("black"),
  "marker-levels": integer(50),
  "printer-supply": words("index=1;type=toner;maxcapacity=100;level=50;"),
});
const REQUESTS: readonly PrinterOptions[] = [
  {},
  { colorMode: "mono", copies: 3, quality: "draft", resolution: "high", duplex: "long-edge" },
  { pageSize: "4x6in", borderless: true, paperSource: "manual" },
  { format: "urf", duplex: "default", orientation: "landscape" },
  { format: "pclm", pageSize: "Letter" },
  { format: "pwg", resolution: 450 },
];

export function mutate(random: Random, attributes: Attributes): Attributes {
  const odd = (): number => random.pick(ODD_NUMBERS) | 0;
  const change = ({ tag, value }: IppValue): IppValue => {
    if (value instanceof Map) return { tag, value: mutate(random, value) };
    if (random.chance(0.93)) return { tag, value };
    if (random.chance(0.3)) return random.pick(random.pick([...PRINTER.values()]));
    if (typeof value === "string") return { tag, value: mutateText(random, [value]).slice(0, 2000) };
    if (tag === RESOLUTION) return { tag, value: { x: odd(), y: odd(), unit: random.pick([0, 3, 4]) } };
    return { tag, value: tag === RANGE ? { low: odd(), high: odd() } : odd() };
  };
  return new Map([...attributes].filter(() => random.chance(0.93)).map(([name, list]) => [name, list.map(change)]));
}

export function ipp(random: Random): void {
  const groups = [{ tag: Group.printer, attributes: mutate(random, PRINTER) }];
  const message = { version: [2, 0] as const, code: 0, requestId: 1, groups };
  const bytes = encodeMessage(message);
  const reply = decodeMessage(random.chance(0.3) ? mutateBytes(random, bytes) : bytes);
  const preference = random.pick(REQUESTS);
  const { jobAttributes, ...settlement } = negotiateJob(preference, readCapabilities(groupOf(reply, Group.printer)));
  const layout = layoutFor({ ...preference, ...settlement.options }, settlement);
  const attributes = jobAttributes({ layout, paperSource: preference.paperSource });
  encodeMessage({ ...message, groups: [{ tag: Group.job, attributes }] });
}
