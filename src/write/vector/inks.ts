// What PDF and PostScript share in naming inks.
import { type Color, isNeutral } from "../../base/color/color.ts";
import { type Alternate, type Colorant, type Ink, mixedColor, PROCESS, standInFor } from "../../base/color/inks.ts";
import type { Overprint } from "../../record/values.ts";

/** The inks that a solid colour is written in, or none for sRGB or grey. A grey that is to overprint has only black. */
export function inksToWrite(color: Color, overprint: Overprint): readonly Ink[] | undefined {
  if (color.inks || overprint !== "nonzero" || !isNeutral(color)) return color.inks;
  return PROCESS.map(({ name }) => ({ name, tint: name === "Black" ? 1 - color.red : 0 }));
}

/** For a format that has no mode of overprint, the inks that "nonzero" would paint. There may be none. */
export function withoutEmptyInks(inks: readonly Ink[], overprint: Overprint): readonly Ink[] {
  return overprint === "nonzero"
    ? inks.filter(({ name, tint }) => tint > 0 || !PROCESS.some((ink) => ink.name === name))
    : inks;
}

/** That of a process ink too. */
export function alternateOf(colorant: Colorant): Alternate {
  return colorant.alternate ?? { space: "cmyk", ramp: [0, 1].map((tint) => standInFor(colorant, tint).values) };
}

/** A calculator function from the tints of several inks to a colour. Each ink filters what the others leave. */
export function mixingProcedure(colorants: readonly Colorant[]): { space: Alternate["space"]; code: string } {
  const isCmyk = colorants.every((colorant) => alternateOf(colorant).space === "cmyk");
  const absorbed = colorants.map((colorant) => {
    if (isCmyk) return standInFor(colorant, 1).values;
    const { red, green, blue } = mixedColor([colorant], [1]);
    return [1 - red, 1 - green, 1 - blue];
  });
  const count = colorants.length;
  const channels = absorbed[0].map((_, channel) => {
    const filters = absorbed.map((shares, ink) =>
      shares[channel] > 0 ? ` ${count - ink + channel} index ${+shares[channel].toFixed(4)} mul 1 exch sub mul\n` : ""
    );
    return `1${filters.join("")}${isCmyk ? " 1 exch sub" : ""}\n`;
  });
  const code = `{ ${channels.join("")}${count + channels.length} ${channels.length} roll${" pop".repeat(count)} }`;
  return { space: isCmyk ? "cmyk" : "srgb", code };
}
