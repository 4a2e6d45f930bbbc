// Many PDFs ask for overprint where it changes nothing, and that need not cost them their vectors.
import { isCmyk } from "../../base/color/inks.ts";
import { contentOf } from "../../image/image.ts";
import { colorantsOf } from "../../image/inks.ts";
import { Op, Reader } from "../../record/reader.ts";
import type { Recording } from "../../record/recording.ts";

/** Whether the command may look different for its overprint. Solid black looks the same over any ink. */
export function changesLook(reader: Reader, { spots, hasInks }: Recording): boolean {
  const { style, paint, usesPaint } = reader;
  if (usesPaint && paint.type === "picture" && paint.picture.overprints) return hasInks;
  if (style.overprint === "none") return false;
  if (!usesPaint || paint.type === "image" || paint.type === "picture") return spots.length > 0 || namesFewInks(reader);
  const { space, red, green, blue, inks } = paint.type === "solid" ? paint.color : paint.stops[0].color;
  if (paint.type === "solid" && red + green + blue === 0 && style.opacity * paint.color.alpha === 1) return false;
  const hasEmptyInk = inks ? inks.some(({ tint }) => tint === 0) : red === green && green === blue;
  return spots.length > 0 || space === "spot" ||
    (paint.type === "solid" && style.overprint === "nonzero" && hasEmptyInk);
}

export function changesAnyLook(recording: Recording): boolean {
  for (const reader = new Reader(recording); recording.overprints && reader.next();) {
    if (reader.isInk && changesLook(reader, recording)) return true;
  }
  return false;
}

/** Ghostscript, for one, lets no pattern overprint. */
export function isTiled({ usesPaint, paint }: Reader): boolean {
  return usesPaint && (paint.type === "image" || paint.type === "picture");
}

function namesFewInks(reader: Reader): boolean {
  const colorants = reader.op === Op.Image ? colorantsOf(contentOf(reader.image.image)) : undefined;
  return colorants !== undefined && !isCmyk(colorants);
}
