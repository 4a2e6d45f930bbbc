// A workbook's colours, which are given outright, by the theme or by an old palette.
import { child, type Element } from "./xml.ts";

const THEME_SLOTS = "lt1 dk1 lt2 dk2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink".split(" ");
const OFFICE_THEME = "FFFFFF 000000 E7E6E6 44546A 4472C4 ED7D31 A5A5A5 FFC000 5B9BD5 70AD47 0563C1 954F72".split(" ");
const PALETTE = ("000000 FFFFFF FF0000 00FF00 0000FF FFFF00 FF00FF 00FFFF ".repeat(2) +
  "800000 008000 000080 808000 800080 008080 C0C0C0 808080 9999FF 993366 FFFFCC CCFFFF 660066 FF8080 0066CC CCCCFF " +
  "000080 FF00FF FFFF00 00FFFF 800080 800000 008080 0000FF 00CCFF CCFFFF CCFFCC FFFF99 99CCFF FF99CC CC99FF FFCC99 " +
  "3366FF 33CCCC 99CC00 FFCC00 FF9900 FF6600 666699 969696 003366 339966 003300 333300 993300 993366 333399 333333")
  .split(" ");

/** Gives the CSS colour of an element, or nothing for "automatic". */
export type ColorReader = (color: Element | undefined) => string | undefined;

export function colorReader(styles: Element | undefined, theme: Element | undefined): ColorReader {
  const themed = THEME_SLOTS.map((slot, index) => {
    const color = child(theme, "themeElements", "clrScheme", slot)?.children[0];
    return (color?.name === "srgbClr" ? color.attributes.val : color?.attributes.lastClr) ?? OFFICE_THEME[index];
  });
  const palette = child(styles, "colors", "indexedColors")?.children.map(({ attributes }) => attributes.rgb) ?? PALETTE;
  return (color) => {
    const { rgb, theme, indexed, tint } = color?.attributes ?? {};
    // Spreadsheets ignore the alpha, which many writers leave at 0.
    const hex = (themed[Number(theme)] ?? rgb ?? palette[Number(indexed)])?.slice(-6);
    return hex && /^[\da-f]{6}$/i.test(hex) ? tinted(hex, Math.max(-1, Math.min(1, Number(tint) || 0))) : undefined;
  };
}

/** Moves the lightness towards white or black, and keeps the hue and the saturation. */
function tinted(hex: string, tint: number): string {
  const channels = [0, 2, 4].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);
  const before = (Math.max(...channels) + Math.min(...channels)) / 2;
  const after = tint < 0 ? before * (1 + tint) : before + (1 - before) * tint;
  const room = (lightness: number): number => 1 - Math.abs(2 * lightness - 1);
  const scale = room(before) > 0 ? room(after) / room(before) : 0;
  const bytes = channels.map((channel) => Math.round((after + (channel - before) * scale) * 255));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}
