// Lays the styles of tables and rules over the formats of cells.
import type { Value } from "../cells.ts";
import type { CellFormat, Overlay, Typeface } from "../formats.ts";
import { holds } from "../range.ts";
import type { Effects, RuleRange } from "../rules/rules.ts";

/** What some rules, in the order of their priority, do to a cell. */
export function effectsOf(rules: readonly RuleRange[], value: Value, row: number, column: number): Effects | undefined {
  let effects: Effects | undefined;
  for (const rule of rules) {
    if (!holds(rule, row, column)) continue;
    effects ??= { overlays: [] };
    if (rule.apply(effects, value, row, column) && rule.stops) break;
  }
  return effects;
}

export class SheetStyles {
  readonly #under = new WeakMap<CellFormat, WeakMap<Overlay, CellFormat>>();
  readonly #over = new WeakMap<CellFormat, WeakMap<Overlay, CellFormat>>();

  /** `defaultFont` is the font of a cell that has no format of its own. */
  constructor(private readonly defaultFont: Typeface) {}

  /** A table's style gives way to what the cell has of its own. */
  under(format: CellFormat, overlay: Overlay): CellFormat {
    return remembered(this.#under, format, overlay, () => {
      const { font, fill = overlay.fill, borders } = format;
      const hasColor = font.color !== undefined && font.color !== (this.defaultFont.color ?? "#000000");
      const { bold, italic, underline, strike, color = font.color } = overlay.font ?? {};
      return {
        ...format,
        font: {
          ...font,
          bold: font.bold || bold,
          italic: font.italic || italic,
          underline: font.underline || underline,
          strike: font.strike || strike,
          color: hasColor ? font.color : color,
        },
        fill,
        borders: overlay.borders ? { ...overlay.borders, ...borders } : borders,
      };
    });
  }

  withEffects(format: CellFormat, { overlays }: Effects): CellFormat {
    return overlays.reduceRight<CellFormat>((under, overlay) => this.#with(under, overlay), format);
  }

  /** A rule wins over the cell. */
  #with(format: CellFormat, overlay: Overlay): CellFormat {
    return remembered(this.#over, format, overlay, () => ({
      ...format,
      pattern: overlay.pattern ?? format.pattern,
      font: overlay.font ? { ...format.font, ...overlay.font } : format.font,
      fill: overlay.fill ?? format.fill,
      borders: overlay.borders ? { ...format.borders, ...overlay.borders } : format.borders,
    }));
  }
}

function remembered(
  known: WeakMap<CellFormat, WeakMap<Overlay, CellFormat>>,
  format: CellFormat,
  overlay: Overlay,
  make: () => CellFormat,
): CellFormat {
  if (!known.has(format)) known.set(format, new WeakMap());
  const byOverlay = known.get(format)!;
  if (!byOverlay.has(overlay)) byOverlay.set(overlay, make());
  return byOverlay.get(overlay)!;
}
