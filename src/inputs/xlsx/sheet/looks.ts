// Lays the styles of tables and rules over the formats of cells.
import type { CellFormat, Overlay, Typeface } from "../formats.ts";

export class Looks {
  readonly #under = new WeakMap<CellFormat, WeakMap<Overlay, CellFormat>>();
  readonly #over = new WeakMap<CellFormat, WeakMap<Overlay, CellFormat>>();

  /** `usual` is the font of a cell that has no format of its own. */
  constructor(private readonly usual: Typeface) {}

  /** A table's style gives way to what the cell has of its own. */
  under(format: CellFormat, overlay: Overlay): CellFormat {
    return remembered(this.#under, format, overlay, () => {
      const { font, fill = overlay.fill, borders } = format;
      const hasColor = font.color !== undefined && font.color !== (this.usual.color ?? "#000000");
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

  /** A rule wins over the cell. */
  over(format: CellFormat, overlay: Overlay): CellFormat {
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
