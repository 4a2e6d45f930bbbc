// What a server answers to Get-Printer-Attributes, as IPP Everywhere (PWG 5100.14) and AirPrint want it.
import manifest from "../../../deno.json" with { type: "json" };
import { utf8 } from "../../base/bytes.ts";
import { type Margins, NO_MARGINS, SIDES } from "../../base/page/margins.ts";
import { QUALITY_CODES, SIDES_KEYWORDS, type Supply } from "../../send/ipp/capabilities.ts";
import { finishingCode } from "../../send/ipp/finishings.ts";
import { pageSizeOf } from "../../send/ipp/job/paper.ts";
import type { CustomSizes, LoadedMedium, Medium } from "../../send/ipp/media.ts";
import { Tag, values } from "../../send/ipp/message.ts";
import { PrinterState } from "../../send/ipp/reasons.ts";
import { ICON_SIZES } from "../http/icon.ts";
import { FITS_OF_SCALINGS } from "../scaling.ts";
import { OPEN_SECONDS, PATH, type Service } from "../service.ts";
import type { Traits } from "../target/traits.ts";
import { COMPRESSIONS } from "./request.ts";
import { HANDLINGS, JOB_ATTRIBUTES, NO_FINISHING, NUMBERS_UP, type Offer } from "./ticket.ts";
import {
  boolean,
  collections,
  date,
  type Described,
  enums,
  integers,
  keywords,
  keywordsOrNames,
  mediaTypes,
  name,
  NO_VALUE,
  range,
  resolutions,
  seconds,
  texts,
  uris,
} from "./values.ts";

export const WHICH_JOBS: readonly string[] = ["completed", "not-completed", "all"];
const UNKNOWN_LEVEL = -2;

/** What a job may ask for, and what it gets if it does not. */
export function templateOf({ traits, preset, maxCopies }: Offer): Described {
  const { color, sides, qualities, finishings, bins, defaultMedium } = traits;
  const duplex = sides.find((edge) => edge === preset.duplex) ?? "none";
  const offered = (word: string, all: Described[string], own = all?.slice(0, 1)): Described => ({
    [`${word}-default`]: own,
    [`${word}-supported`]: all,
  });
  const quality = QUALITY_CODES[preset.quality ?? "normal"];
  return {
    ...offered("copies", range(1, maxCopies), integers(preset.copies ?? 1)),
    ...offered("finishings", enums(NO_FINISHING, ...finishings.flatMap((word) => finishingCode(word) ?? []))),
    ...offered("job-hold-until", keywords("no-hold", "indefinite")),
    ...offered("job-priority", integers(1), integers(50)),
    ...offered("job-sheets", keywords("none")),
    ...offered("media", keywordsOrNames(...mediaNames(traits)), keywordsOrNames(nameOf(defaultMedium))),
    ...offered(
      "media-col",
      keywords("media-size", "media-size-name", "media-source", "media-type", ...SIDES.map(marginName)),
      collections(columnOf(defaultMedium)),
    ),
    ...offered("multiple-document-handling", keywords(...HANDLINGS)),
    ...offered("number-up", integers(...NUMBERS_UP), integers(preset.nUp ?? 1)),
    ...offered("orientation-requested", enums(3, 4, 7), NO_VALUE),
    ...offered("output-bin", keywordsOrNames("auto", ...bins)),
    "page-ranges-supported": boolean(true),
    ...offered("print-color-mode", keywords(...color ? ["color"] : [], "monochrome", "auto", "bi-level")),
    ...offered("print-content-optimize", keywords("auto")),
    ...offered(
      "print-quality",
      enums(...new Set([4, ...qualities.map((level) => QUALITY_CODES[level])].sort())),
      enums(quality),
    ),
    ...offered("print-rendering-intent", keywords("auto")),
    ...offered("print-scaling", keywords(...Object.keys(FITS_OF_SCALINGS))),
    ...offered("printer-resolution", resolutions(...ascending(traits)), resolutions(traits.resolutions[0])),
    ...offered("sides", keywords(...sides.map((edge) => SIDES_KEYWORDS[edge])), keywords(SIDES_KEYWORDS[duplex])),
  };
}

/** `host` is the name and port by which the client reached it. */
export function descriptionOf(service: Service, host: string, operations: readonly number[]): Described {
  const { target: { traits, changedAt }, settings, uuid } = service;
  const { state, reasons, message } = service.status;
  const login = settings.users ? "basic" : "requesting-user-name";
  const page = `http://${host}/`;
  return {
    "charset-configured": values(Tag.charset, "utf-8"),
    "charset-supported": values(Tag.charset, "us-ascii", "utf-8"),
    "color-supported": boolean(traits.color),
    "compression-supported": keywords(...COMPRESSIONS),
    "document-format-default": mediaTypes(service.documentTypes[0]),
    "document-format-preferred": mediaTypes("application/pdf"),
    "document-format-supported": mediaTypes(...service.documentTypes),
    "generated-natural-language-supported": values(Tag.naturalLanguage, "en"),
    "identify-actions-default": keywords("display"),
    "identify-actions-supported": keywords("display"),
    "ipp-features-supported": keywords("ipp-everywhere", "airprint-2.1"),
    "ipp-versions-supported": keywords("1.1", "2.0"),
    "job-creation-attributes-supported": keywords(...JOB_ATTRIBUTES, "ipp-attribute-fidelity", "job-name"),
    "job-ids-supported": boolean(true),
    "job-k-octets-supported": range(0, Math.min(2 ** 31 - 1, Math.floor(service.maxBytes / 1024))),
    "landscape-orientation-requested-preferred": enums(4),
    ...mediaOf(traits),
    "multiple-document-jobs-supported": boolean(false),
    "multiple-operation-time-out": integers(OPEN_SECONDS),
    "multiple-operation-time-out-action": keywords("process-job"),
    "natural-language-configured": values(Tag.naturalLanguage, "en"),
    "operations-supported": enums(...operations),
    // These only choose pages. There is nothing that a page can have of its own.
    "overrides-supported": keywords("document-number", "document-numbers", "pages"),
    "pages-per-minute": integers(0),
    "pages-per-minute-color": traits.color ? integers(0) : undefined,
    "pdl-override-supported": keywords("attempted"),
    "preferred-attributes-supported": boolean(false),
    "printer-config-change-date-time": date(changedAt),
    "printer-config-change-time": seconds(changedAt),
    "printer-current-time": date(Date.now()),
    "printer-device-id": texts(
      `MFG:Platen;MDL:${service.model.replace(/^Platen |[;:]/g, "")};CMD:PDF,PWG,URF,JPEG,PNG;`,
    ),
    "printer-firmware-string-version": texts(manifest.version),
    "printer-geo-location": values(Tag.unknown, undefined),
    "printer-get-attributes-supported": keywords("document-format"),
    "printer-icons": uris(...ICON_SIZES.map((size) => `${page}icon-${size}.png`)),
    "printer-info": texts(service.name),
    "printer-is-accepting-jobs": boolean(true),
    "printer-kind": keywords(...kindsOf(traits)),
    "printer-location": texts(settings.location?.slice(0, 127) ?? ""),
    "printer-make-and-model": texts(service.model),
    "printer-more-info": uris(page),
    "printer-name": name(service.name),
    "printer-organization": texts(""),
    "printer-organizational-unit": texts(""),
    "printer-state": enums(PrinterState[state]),
    "printer-state-change-date-time": date(service.stateChangedAt),
    "printer-state-change-time": seconds(service.stateChangedAt),
    "printer-state-message": texts(message),
    "printer-state-reasons": keywords(...reasons.length > 0 ? reasons : ["none"]),
    ...suppliesOf(service.target.condition?.supplies ?? []),
    "printer-supply-info-uri": uris(page),
    "printer-up-time": seconds(Date.now()),
    "printer-uri-supported": uris(`ipp://${host}${PATH}`, `ipps://${host}${PATH}`),
    "printer-uuid": uris(`urn:uuid:${uuid}`),
    "pwg-raster-document-resolution-supported": resolutions(...ascending(traits)),
    "pwg-raster-document-sheet-back": keywords("normal"),
    "pwg-raster-document-type-supported": keywords("black_1", "sgray_8", ...traits.color ? ["srgb_8"] : []),
    "queued-job-count": integers(service.queue.active.size),
    "urf-supported": keywords(...urfOf(traits)),
    "uri-authentication-supported": keywords(login, login),
    "uri-security-supported": keywords("none", "tls"),
    "which-jobs-supported": keywords(...WHICH_JOBS),
  };
}

/** It is long, so a client gets it only by name. */
export function databaseOf({ media, customSizes }: Traits): Described {
  const sizes = [...media, ...customSizes];
  const borderless = sizes.filter(({ borderless, margins }) => borderless && SIDES.some((side) => margins[side] > 0));
  const all = [...sizes, ...borderless.map((size) => ({ ...size, margins: NO_MARGINS }))];
  return { "media-col-database": collections(...all.map(columnOf)) };
}

export function urfOf(traits: Traits): string[] {
  const dpis = new Set(ascending(traits).map(({ x, y }) => Math.max(x, y)));
  const sides = traits.sides.length > 1 ? ["DM1"] : [];
  return ["V1.4", "CP99", "W8", ...traits.color ? ["SRGB24"] : [], "PQ4", `RS${[...dpis].join("-")}`, ...sides];
}

export function kindsOf({ contentType }: Traits): string[] {
  return /zpl/.test(contentType) ? ["label"] : /escpos/.test(contentType) ? ["receipt"] : ["document"];
}

function ascending(traits: Traits): Traits["resolutions"] {
  return traits.resolutions.toSorted((a, b) => a.x * a.y - b.x * b.y);
}

function mediaOf(traits: Traits): Described {
  const { media, customSizes, loadedMedia, defaultMedium, paperSources, paperTypes } = traits;
  const sizes = [...media, ...customSizes];
  const ready = loadedMedia.length > 0 ? loadedMedia : [defaultMedium];
  const margins = SIDES.map((side) => {
    const all = sizes.flatMap(({ margins, borderless }) => borderless ? [0, margins[side]] : margins[side]);
    return [`${marginName(side)}-supported`, integers(...new Set(all.sort((a, b) => a - b)))];
  });
  return {
    ...Object.fromEntries(margins),
    "media-col-ready": collections(...ready.map(columnOf)),
    "media-ready": keywordsOrNames(...new Set(ready.map(nameOf))),
    "media-size-supported": collections(...sizes.map(sizeOf)),
    "media-source-supported": keywordsOrNames(...new Set(["auto", ...paperSources])),
    "media-type-supported": keywordsOrNames(...new Set(["auto", ...paperTypes])),
  };
}

function marginName(side: keyof Margins): string {
  return `media-${side}-margin`;
}

function nameOf(medium: Medium): string {
  return medium.name ?? pageSizeOf(medium).pwgName;
}

function mediaNames({ media, customSizes }: Traits): string[] {
  const ends = customSizes.slice(0, 1).flatMap(({ width, height }) => [
    `custom_min_${width.low / 100}x${height.low / 100}mm`,
    `custom_max_${width.high / 100}x${height.high / 100}mm`,
  ]);
  return [...new Set(media.map(nameOf)), ...ends];
}

function sizeOf({ width, height }: Medium | CustomSizes): Described {
  const [x, y] = [width, height].map((side) => typeof side === "number" ? integers(side) : range(side.low, side.high));
  return { "x-dimension": x, "y-dimension": y };
}

function columnOf(size: Medium | CustomSizes): Described {
  const { source, type } = size as LoadedMedium;
  return {
    "media-size": collections(sizeOf(size)),
    ...Object.fromEntries(SIDES.map((side) => [marginName(side), integers(size.margins[side])])),
    "media-source": source ? keywordsOrNames(source) : undefined,
    "media-type": type ? keywordsOrNames(type) : undefined,
  };
}

/** IPP Everywhere wants at least one. */
function suppliesOf(known: readonly Supply[]): Described {
  const supplies = known.length > 0 ? known : [{ name: "Unknown", level: undefined }];
  const levels = supplies.map(({ level = UNKNOWN_LEVEL }) => level);
  const entries = levels.map((level, index) =>
    utf8(`index=${index + 1};class=supplyThatIsConsumed;type=unknown;unit=percent;maxcapacity=100;level=${level};`)
  );
  return {
    "printer-supply": values(Tag.octetString, ...entries),
    "printer-supply-description": texts(...supplies.map(({ name }) => name)),
    ...known.length > 0 && {
      "marker-names": known.flatMap((supply) => name(supply.name)),
      "marker-colors": known.flatMap(({ color = "none" }) => name(color)),
      "marker-types": keywordsOrNames(...known.map(({ type = "unknown" }) => type)),
      "marker-levels": integers(...levels),
    },
  };
}
