// The options that CUPS gives a filter, and what they choose in the queue's PPD.
import { PageSize } from "../../base/page/page-size.ts";
import type { Size } from "../../base/geometry/rect.ts";
import type { DeviceSettings, Ppd, PpdPaper } from "./ppd.ts";

/** By name in lower case. */
export type CupsOptions = ReadonlyMap<string, string>;

const OPTION = /([^\s=]+)(?:=((?:\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\{(?:[^{}]|\{[^{}]*\})*\}|[^\s\\])*))?/gs;
const DUPLEXES: Readonly<Record<string, string>> = {
  "one-sided": "None",
  "two-sided-long-edge": "DuplexNoTumble",
  "two-sided-short-edge": "DuplexTumble",
};
const COLOR_MODELS: Readonly<Record<string, readonly string[]>> = {
  "color": ["RGB", "CMYK"],
  "monochrome": ["Gray", "FastGray"],
  "bi-level": ["FastGray", "Gray"],
};
const QUALITIES: Readonly<Record<string, string>> = { 3: "Draft", 4: "Normal", 5: "High" };
/** In points. */
const SAME_SIZE = 3;

/** A name alone is true, and one after "no" is false. */
export function parseOptions(text: string): CupsOptions {
  return new Map(Array.from(text.matchAll(OPTION), ([, given, value]) => {
    const name = given.toLowerCase();
    if (value === undefined) return name.startsWith("no") ? [name.slice(2), "false"] : [name, "true"];
    return [name, value.replace(/\\(.)|["']/gs, "$1")];
  }));
}

export function isOn(value: string | undefined): boolean {
  return /^(true|yes|on)$/i.test(value ?? "");
}

/** The choice that a job makes for one of the PPD's options: by its own name, by IPP's, or by default. */
export function chosen(keyword: string, ppd: Ppd, options: CupsOptions): string | undefined {
  const media = options.get("media")?.split(",") ?? [];
  const inIpp: Record<string, readonly (string | undefined)[]> = {
    Duplex: [DUPLEXES[options.get("sides")!]],
    ColorModel: COLOR_MODELS[options.get("print-color-mode") ?? options.get("output-mode")!],
    cupsPrintQuality: [QUALITIES[options.get("print-quality")!]],
    Resolution: [options.get("printer-resolution")],
    InputSlot: [options.get("media-source"), ...media],
    MediaType: [options.get("media-type"), ...media],
    OutputBin: [options.get("output-bin")],
  };
  const words = [options.get(keyword.toLowerCase()), ...inIpp[keyword] ?? [], ppd.value(`Default${keyword}`)];
  return words.map((word) => ppd.choice(keyword, word)).find((choice) => choice !== undefined);
}

/** All that the job's choices set, but for the paper's size. */
export function deviceSettings(ppd: Ppd, options: CupsOptions): DeviceSettings {
  const [, x, y = x] = /^(\d+)(?:x(\d+))?/.exec(ppd.value("DefaultResolution") ?? "") ?? [];
  const settings: DeviceSettings = x ? { HWResolution: [Number(x), Number(y)] } : {};
  for (const keyword of ppd.options.filter((keyword) => !/^Page(Size|Region)$/.test(keyword))) {
    const choice = chosen(keyword, ppd, options);
    if (choice) ppd.settingsOf(keyword, choice, settings);
  }
  return settings;
}

/** The paper that the job names, if the printer has it. */
export function requestedPaper(ppd: Ppd, options: CupsOptions): PpdPaper | undefined {
  const [, x, y] = /x-dimension=(\d+) y-dimension=(\d+)/.exec(options.get("media-col") ?? "") ?? [];
  const words = ["pagesize", "pageregion", "media"].flatMap((name) => options.get(name)?.split(",") ?? []);
  const papers = [...words, ...x ? [`${Number(x) / 100}x${Number(y) / 100}mm`] : []].map((word) => {
    const name = ppd.choice("PaperDimension", word);
    const size = name === undefined ? sizeNamed(word) : undefined;
    return size ? paperOfSize(ppd, size) ?? ppd.customPaper(size) : ppd.papers.find((paper) => paper.name === name);
  });
  return papers.find((paper) => paper !== undefined);
}

/** One that has margins comes before one that is borderless. */
export function paperOfSize(ppd: Ppd, { width, height }: Size): PpdPaper | undefined {
  return ppd.papers.sort((a, b) => a.name.length - b.name.length).find((paper) =>
    Math.abs(paper.width - width) <= SAME_SIZE && Math.abs(paper.height - height) <= SAME_SIZE
  );
}

function sizeNamed(word: string): Size | undefined {
  try {
    return PageSize.from(word.replace(/^Custom\.(.*?)([a-z]*)$/i, (_, size, unit) => size + (unit || "pt")));
  } catch {
    return undefined;
  }
}
