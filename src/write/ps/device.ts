// What a PostScript job asks of the printer. Each feature is asked for alone, so that one refusal spares the others.
import { show, type Warning } from "../../base/errors.ts";
import type { JobSettings, OutputPage } from "../../options/format.ts";
import { fixed } from "../vector/rounding.ts";

const MANUAL_SOURCES = ["manual", "by-pass-tray"];

export function jobRequests({ duplex, copies, collate }: JobSettings): string {
  const sides = duplex === "none" ? "/Duplex false" : `/Duplex true /Tumble ${duplex === "short-edge"}`;
  return requests([sides, ...copies > 1 ? [`/NumCopies ${copies}`, `/Collate ${collate}`] : []]);
}

/** The value of the DSC comment `Requirements`, which may be empty. */
export function requirements({ duplex, copies, collate }: JobSettings): string {
  return [
    ...duplex === "none" ? [] : [duplex === "short-edge" ? "duplex(tumble)" : "duplex"],
    ...copies > 1 ? [`numcopies(${copies})`, ...collate ? ["collate"] : []] : [],
  ].join(" ");
}

/** Unless `setsTray`, the tray is left as the printer or the spooler has it. */
export function mediaRequests({ layout: { pageSize }, paperSource }: OutputPage, setsTray: boolean): string {
  const size = [fixed(pageSize.width), fixed(pageSize.height)];
  const source = paperSource?.toLowerCase() ?? "auto";
  const isManual = MANUAL_SOURCES.includes(source);
  const position = trayPosition(source);
  const tray = setsTray ? [`/ManualFeed ${isManual}`, `/MediaPosition ${position}`] : [];
  const name = `${size.join("x")}-${isManual ? "manual" : position}`;
  return `{\n${requests([`/PageSize [${size.join(" ")}]`, ...tray])}} /media${name} Media\n`;
}

/** For a file. A printer is told the tray in the request. */
export function trayWarning({ paperSource }: OutputPage): Warning | undefined {
  const source = paperSource?.toLowerCase() ?? "auto";
  if (source === "auto" || MANUAL_SOURCES.includes(source) || trayPosition(source) !== null) return undefined;
  const message = `PostScript cannot ask for the paperSource ${show(paperSource)}, so it does nothing here. ` +
    'Give "tray-1" or another number, "main", "alternate" or "manual".';
  return { code: "unused-option", message };
}

/** PostScript has no names for trays. Most printers number them from 0. */
function trayPosition(source: string): number | null {
  const numbered = /^tray-([1-9]\d?)$/.exec(source);
  return numbered ? Number(numbered[1]) - 1 : source === "main" ? 0 : source === "alternate" ? 1 : null;
}

function requests(features: readonly string[]): string {
  return features.map((feature) => `<< ${feature} >> Request\n`).join("");
}
