// A workbook's colours, which are given outright, by the theme or by an old palette.
import { childrenOf, type Element } from "../../base/xml/element.ts";
import { hasEffects } from "./effects.ts";
import { child } from "./xml.ts";
import { clamp } from "../../base/arithmetic.ts";

export const HEX = /^[\da-f]{6}$/i;
export const THEME_SLOTS = "lt1 dk1 lt2 dk2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink".split(" ");
const OFFICE_THEME = "FFFFFF 000000 E7E6E6 44546A 4472C4 ED7D31 A5A5A5 FFC000 5B9BD5 70AD47 0563C1 954F72".split(" ");
const PALETTE = ("000000 FFFFFF FF0000 00FF00 0000FF FFFF00 FF00FF 00FFFF ".repeat(2) +
  "800000 008000 000080 808000 800080 008080 C0C0C0 808080 9999FF 993366 FFFFCC CCFFFF 660066 FF8080 0066CC CCCCFF " +
  "000080 FF00FF FFFF00 00FFFF 800080 800000 008080 0000FF 00CCFF CCFFFF CCFFCC FFFF99 99CCFF FF99CC CC99FF FFCC99 " +
  "3366FF 33CCCC 99CC00 FFCC00 FF9900 FF6600 666699 969696 003366 339966 003300 333300 993300 993366 333399 333333")
  .split(" ");

/** Gives the CSS colour of an element, or nothing for "automatic". */
export type ColorReader = (color: Element | undefined) => string | undefined;

export interface Theme {
  /** Six hexadecimal digits for each of `THEME_SLOTS`. */
  readonly colors: readonly string[];
  readonly bodyFont: string;
  readonly headingFont: string;
  /** For each of its styles of effect, whether that has any. */
  readonly effects: readonly boolean[];
}

export function readTheme(root: Element | undefined): Theme {
  const colors = THEME_SLOTS.map((slot, index) => {
    const color = childrenOf(child(root, "themeElements", "clrScheme", slot))[0];
    const hex = color?.name === "srgbClr" ? color.attributes.val : color?.attributes.lastClr;
    return hex && HEX.test(hex) ? hex : OFFICE_THEME[index];
  });
  const fontOf = (kind: string): string =>
    child(root, "themeElements", "fontScheme", kind, "latin")?.attributes.typeface || "Calibri";
  const effects = childrenOf(child(root, "themeElements", "fmtScheme", "effectStyleLst")).map(hasEffects);
  return { colors, bodyFont: fontOf("minorFont"), headingFont: fontOf("majorFont"), effects };
}

export function colorReader(styles: Element | undefined, { colors: themed }: Theme): ColorReader {
  const indexed = child(styles, "colors", "indexedColors");
  const palette = indexed ? childrenOf(indexed).map(({ attributes }) => attributes.rgb) : PALETTE;
  return (color) => {
    const { rgb, theme, indexed, tint } = color?.attributes ?? {};
    // Spreadsheets ignore the alpha, which many writers leave at 0.
    const hex = (themed[Number(theme)] ?? rgb ?? palette[Number(indexed)])?.slice(-6);
    return hex && HEX.test(hex) ? tinted(hex, clamp(Number(tint) || 0, -1, 1)) : undefined;
  };
}

/** Moves the lightness towards white or black. */
export function tinted(hex: string, tint: number): string {
  return relit(hex, (before) => tint < 0 ? before * (1 + tint) : before + (1 - before) * tint);
}

/** Changes the lightness, and keeps the hue and the saturation. */
export function relit(hex: string, change: (lightness: number) => number): string {
  const channels = channelsOf(hex);
  const before = (Math.max(...channels) + Math.min(...channels)) / 2;
  const after = clamp(change(before), 0, 1);
  const room = (lightness: number): number => 1 - Math.abs(2 * lightness - 1);
  const scale = room(before) > 0 ? room(after) / room(before) : 0;
  return hexOf(channels.map((channel) => after + (channel - before) * scale));
}

/** `share` of the way from one colour to another. */
export function mixed(from: string, to: string, share: number): string {
  const ends = channelsOf(to);
  return hexOf(channelsOf(from).map((start, at) => start + (ends[at] - start) * share));
}

/** From 0 to 1. */
export function channelsOf(hex: string): number[] {
  const number = parseInt(hex.replace("#", "").slice(0, 6), 16);
  return [number >> 16, number >> 8 & 255, number & 255].map((byte) => byte / 255);
}

export function hexOf(channels: readonly number[]): string {
  const bytes = channels.map((channel) => clamp(Math.round(channel * 255), 0, 255));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}
