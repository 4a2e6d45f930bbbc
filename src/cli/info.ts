import { type Capabilities, type Medium, printerInfo, type Resolution } from "../mod.ts";
import { type Command, UsageError } from "./flags.ts";
import { CONNECTION_FLAGS, HELP_FLAG, JSON_FLAG } from "./printer-flags.ts";
import { columns, say, sayJson } from "./terminal.ts";

export const command: Command = {
  usage: "platen info [URI|NAME] [options]",
  about: "Shows what a printer can do, what it has loaded, and how it is. With no name, it is the default printer.",
  examples: [
    ['platen info "Office Laser"', "A printer by its name."],
    ["platen info ipp://printer.local/ipp/print --json", "Everything that is known, for a program."],
  ],
  groups: [{ title: "Options", flags: { ...CONNECTION_FLAGS, json: JSON_FLAG, help: HELP_FLAG } }],
  async run([printer = "default", ...extra], { json, ...options }, signal): Promise<void> {
    if (extra.length > 0) throw new UsageError("Give one printer. Put quotes around a name that has spaces.");
    const info = await printerInfo(printer, { ...options, signal });
    if (json) return sayJson(info);
    const rows = Object.entries({ Address: info.uri, ...facts(info) });
    say(columns(rows.map(([label, value]) => [label, [value ?? []].flat().join(", ")]).filter(([, text]) => text)));
  },
};

function facts(printer: Capabilities): Record<string, string | readonly string[] | undefined> {
  const dpi = ({ x, y }: Resolution): string => x === y ? `${x}` : `${x}x${y}`;
  const size = ({ name, width, height }: Medium): string => name ?? `${width / 100}x${height / 100}mm`;
  return {
    "Name": printer.name,
    "Model": printer.model,
    "Location": printer.location,
    "State": [printer.state, ...printer.isAcceptingJobs ? [] : ["not accepting jobs"], ...printer.stateReasons],
    "Supplies": printer.supplies.map(({ name, level }) => level === undefined ? name : `${name} ${level}%`),
    "Formats": printer.formats,
    "Rasters": Object.entries(printer.rasters).flatMap(([name, raster]) =>
      raster ? [`${name} at ${raster.resolutions.map(dpi).join(" or ")} dpi`] : []
    ),
    "Colour": printer.color ? "yes" : "no",
    "Duplex": printer.sides,
    "Quality": printer.qualities,
    "Finishings": printer.finishings,
    "PIN": printer.longestPin > 0 ? `up to ${printer.longestPin} digits` : undefined,
    "Holds": printer.holds,
    "Loaded": [...new Set(printer.loadedMedia.map((it) => `${size(it)}${it.source ? ` in ${it.source}` : ""}`))],
    "Paper": printer.media.map(size),
    "Custom paper": printer.customSizes.map(({ width, height }) =>
      `${width.low / 100}x${height.low / 100}mm to ${width.high / 100}x${height.high / 100}mm`
    ),
    "Borderless": printer.media.filter(({ borderless }) => borderless).map(size),
    "Paper types": printer.paperTypes,
    "Trays": printer.paperSources,
    "Bins": printer.outputBins.map(({ name, isFaceUp }) =>
      `${name}${isFaceUp && name !== "face-up" ? " (face up)" : ""}`
    ),
  };
}
