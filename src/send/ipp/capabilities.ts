// What a printer can do, typed, from its reply to Get-Printer-Attributes.
import type { Quality, Sides } from "../../options/format.ts";
import type { Resolution } from "../../base/page/resolution.ts";
import { AttributeReader } from "./attribute-reader.ts";
import { FINISHING_NAMES } from "./finishings.ts";
import { type MediaSupport, readMedia } from "./media.ts";
import type { Attributes } from "./message.ts";
import { type Rasters, readRasters, urfNumbers } from "./raster-support.ts";

/** Where printed sheets land. */
export interface OutputBin {
  /** Its IPP keyword. It is "auto" for the bin of a printer that lists none. */
  readonly name: string;
  /** Whether the first sheet ends up at the bottom, face up. */
  readonly isFaceUp: boolean;
}

/** An ink, a toner or the like. */
export interface Supply {
  /** The printer's name for it. */
  readonly name: string;
  /** Its kind, such as "toner". */
  readonly type: string | undefined;
  /** Its colour, such as "#00FFFF". */
  readonly color: string | undefined;
  /** The percentage left, if the printer knows. */
  readonly level: number | undefined;
}

/** What a printer can do, and how it is. A list is empty where the printer does not say. */
export interface Capabilities extends MediaSupport {
  /** What it calls itself. */
  readonly name: string | undefined;
  /** Its make and model. */
  readonly model: string | undefined;
  /** Where it stands. */
  readonly location: string | undefined;
  /** Whether it is a queue of CUPS, and not the device itself. */
  readonly isQueue: boolean;
  /** The codes of its IPP operations. */
  readonly operations: number[];
  /** How a document may be compressed, such as "gzip". */
  readonly compressions: string[];
  /** The media types that it lists. */
  readonly formats: readonly string[];
  /** How it takes each raster format. */
  readonly rasters: Rasters;
  /** The resolutions of its engine. A raster has its own. */
  readonly resolutions: readonly Resolution[];
  /** Whether it prints in colour. */
  readonly color: boolean;
  /** The ways in which it prints on one side or two. */
  readonly sides: readonly Sides[];
  /** The one that it is set to. */
  readonly defaultSides: Sides;
  /** Its trays. */
  readonly paperSources: readonly string[];
  /** The kinds of paper that it knows. */
  readonly paperTypes: readonly string[];
  /** Its bins, the default first. There is at least one. */
  readonly outputBins: readonly OutputBin[];
  /** Its levels of quality. */
  readonly qualities: readonly Quality[];
  /** What it can do to a stack, as IPP keywords such as "staple-top-left". */
  readonly finishings: readonly string[];
  /** The maximum number of digits in a PIN. It is 0 if it takes none. */
  readonly longestPin: number;
  /** Until when it can hold a job, as IPP keywords such as "indefinite". */
  readonly holds: readonly string[];
  /** The maximum number of copies that it claims to make itself. */
  readonly mostCopies: number;
  /** Whether it wants a landscape page turned clockwise. */
  readonly turnsClockwise: boolean;
  /** What it is doing. */
  readonly state: "idle" | "processing" | "stopped" | "unknown";
  /** Why, as IPP keywords such as "media-empty-error". */
  readonly stateReasons: readonly string[];
  /** Whether it takes jobs at the moment. */
  readonly isAcceptingJobs: boolean;
  /** Its inks or toners. */
  readonly supplies: readonly Supply[];
  /** By job attribute, the words that it lists, with the spelling and IPP tag in which it wants them back. */
  readonly choices: Readonly<Record<string, readonly { readonly tag: number; readonly value: string }[]>>;
}

export const SIDES_KEYWORDS: Readonly<Record<Sides, string>> = {
  "none": "one-sided",
  "long-edge": "two-sided-long-edge",
  "short-edge": "two-sided-short-edge",
};
export const QUALITY_CODES: Readonly<Record<Quality, number>> = { draft: 3, normal: 4, high: 5 };

// deno-fmt-ignore
const CHOICES = [
  "sides", "media", "media-col", "media-source", "media-type", "output-bin", "print-color-mode", "output-mode",
  "print-scaling", "multiple-document-handling", "job-creation-attributes", "job-hold-until",
];
const STATES: Readonly<Record<number, Capabilities["state"]>> = { 3: "idle", 4: "processing", 5: "stopped" };
const REVERSE_LANDSCAPE = 5;
const URF_FACE_UP = 9;
const NO_FINISHING = 3;
/** Text with a language is read as plain text, so it goes back under the plain tag. */
const PLAIN_TAGS: Readonly<Record<number, number>> = { 0x35: 0x41, 0x36: 0x42 };

const replies = new WeakMap<Capabilities, AttributeReader>();

/** Reads a printer's attributes. Whatever is missing or makes no sense is left out, so it never throws. */
export function readCapabilities(attributes: Attributes): Capabilities {
  const printer = new AttributeReader(attributes);
  const rasters = readRasters(printer);
  const sidesIn = (name: string): Sides[] =>
    (Object.keys(SIDES_KEYWORDS) as Sides[]).filter((sides) => printer.keywords(name).includes(SIDES_KEYWORDS[sides]));
  const twoSided = sidesIn("sides-supported").filter((sides) => sides !== "none");
  const qualities = printer.numbers("print-quality-supported");
  const capabilities: Capabilities = {
    name: printer.text("printer-name"),
    model: printer.text("printer-make-and-model"),
    location: printer.text("printer-location"),
    // CUPS does not always give its version.
    isQueue: ["cups-version", "printer-is-shared"].some((name) => printer.values(name).length > 0),
    operations: printer.numbers("operations-supported"),
    compressions: printer.keywords("compression-supported"),
    formats: printer.texts("document-format-supported"),
    rasters,
    resolutions: printer.resolutions("printer-resolution-supported"),
    color: hasColor(printer, rasters),
    sides: ["none", ...twoSided],
    defaultSides: sidesIn("sides-default").find((sides) => sides !== "none" && twoSided.includes(sides)) ?? "none",
    ...readMedia(printer),
    paperSources: printer.texts("media-source-supported"),
    paperTypes: printer.texts("media-type-supported"),
    outputBins: readBins(printer),
    qualities: (Object.keys(QUALITY_CODES) as Quality[]).filter((name) => qualities.includes(QUALITY_CODES[name])),
    finishings: printer.numbers("finishings-supported").flatMap((code) =>
      code > NO_FINISHING && FINISHING_NAMES.get(code) || []
    ),
    longestPin: Math.max(0, ...printer.numbers("job-password-supported")),
    holds: printer.keywords("job-hold-until-supported").filter((hold) => hold !== "no-hold"),
    mostCopies: Math.max(1, ...printer.spans("copies-supported").map(({ high }) => high)),
    turnsClockwise: printer.numbers("landscape-orientation-requested-preferred")[0] === REVERSE_LANDSCAPE,
    state: STATES[printer.numbers("printer-state")[0]] ?? "unknown",
    stateReasons: printer.keywords("printer-state-reasons").filter((reason) => reason !== "none"),
    isAcceptingJobs: printer.values("printer-is-accepting-jobs")[0]?.value !== false,
    supplies: readSupplies(printer),
    choices: Object.fromEntries(CHOICES.map((name) => [name, readChoices(printer, `${name}-supported`)])),
  };
  replies.set(capabilities, printer);
  return capabilities;
}

/** All that the printer said, for what is too rarely wanted to have a name here. */
export function replyOf(capabilities: Capabilities): AttributeReader {
  return replies.get(capabilities) ?? new AttributeReader(new Map());
}

function readChoices(printer: AttributeReader, name: string): Capabilities["choices"][string] {
  const texts = printer.column(name);
  return printer.values(name).map(({ tag }, index) => ({ tag: PLAIN_TAGS[tag] ?? tag, value: texts[index] }))
    .filter(({ value }) => value !== "");
}

function hasColor(printer: AttributeReader, rasters: Rasters): boolean {
  const stated = printer.values("color-supported")[0]?.value;
  if (typeof stated === "boolean") return stated;
  const modes = [...printer.keywords("print-color-mode-supported"), ...printer.keywords("output-mode-supported")];
  if (modes.length > 0) return modes.includes("color");
  return [rasters.urf, rasters.pwg].some((raster) => raster?.colorModes.includes("color"));
}

function readBins(printer: AttributeReader): OutputBin[] {
  const listed = printer.texts("output-bin-supported");
  const preset = printer.text("output-bin-default");
  const trays = printer.column("printer-output-tray").map((tray) => `;${tray.toLowerCase()};`);
  const urfBins = urfNumbers(printer, "OB");
  return [...new Set([preset ?? listed[0] ?? "auto", ...listed])].map((name) => {
    const key = name.toLowerCase();
    if (/face-(up|down)/.test(key)) return { name, isFaceUp: key.includes("face-up") };
    const place = trays.length === listed.length ? listed.indexOf(name) : listed.length <= 1 ? 0 : -1;
    const tray = trays.find((text) => text.includes(`;name=${key};`)) ?? trays[place] ?? "";
    const stacking = /stackingorder=(lasttofirst|firsttolast)/.exec(tray) ?? /pagedelivery=face(up|down)/.exec(tray);
    if (stacking) return { name, isFaceUp: stacking[1] === "lasttofirst" || stacking[1] === "up" };
    return { name, isFaceUp: urfBins.length === 1 && urfBins[0] === URF_FACE_UP };
  });
}

function readSupplies(printer: AttributeReader): Supply[] {
  const types = printer.column("marker-types");
  const colors = printer.column("marker-colors");
  const levels = printer.values("marker-levels");
  return printer.column("marker-names").flatMap((name, index) => {
    const value = levels[index]?.value;
    const level = typeof value === "number" && value >= 0 ? value : undefined;
    return name ? [{ name, type: types[index] || undefined, color: colors[index] || undefined, level }] : [];
  });
}
