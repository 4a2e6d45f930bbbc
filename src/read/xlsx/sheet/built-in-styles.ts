// The table styles that a workbook names but does not store. They come in families of seven: one in the colour of text,
// and one for each accent of the theme.
import { type Theme, tinted } from "../colors.ts";
import type { Borders, Line, Overlay } from "../formats.ts";

/** By the names of its parts, such as "headerRow". */
export type TableStyle = Readonly<Record<string, Overlay | undefined>>;

/** Gives the family's colour, moved towards white or black. */
type Shade = (tint?: number) => string;

const WHITE = "#ffffff";
const BLACK = "#000000";
const FIRST_ACCENT = 4;
const BOLD: Overlay = { font: { bold: true } };

const line = (color: string, style = "thin"): Line => ({ style, color });
const filled = (color: string): Overlay => ({ fill: { color } });
const bold = (borders: Borders): Overlay => ({ ...BOLD, borders });
const banner = (color: string, borders?: Borders): Overlay => ({
  font: { bold: true, color: WHITE },
  fill: { color },
  borders,
});
const box = (side: Line): Borders => ({ top: side, right: side, bottom: side, left: side });
const grid = (side: Line): Borders => ({ ...box(side), horizontal: side, vertical: side });
const stripes = (color: string): TableStyle => ({ firstRowStripe: filled(color), firstColumnStripe: filled(color) });
const edges = (overlay: Overlay): TableStyle => ({ firstColumn: overlay, lastColumn: overlay });

const FAMILIES: Readonly<Record<string, readonly ((shade: Shade) => TableStyle)[]>> = {
  TableStyleLight: [
    (shade) => ({
      wholeTable: { font: { color: shade(-0.25) }, borders: { top: line(shade()), bottom: line(shade()) } },
      ...stripes(shade(0.8)),
      headerRow: bold({ bottom: line(shade()) }),
      totalRow: bold({ top: line(shade()) }),
    }),
    (shade) => ({
      wholeTable: { borders: box(line(shade())) },
      ...Object.fromEntries(["first", "second"].flatMap((which) => [
        [`${which}RowStripe`, { borders: { top: line(shade()) } }],
        [`${which}ColumnStripe`, { borders: { left: line(shade()) } }],
      ])),
      headerRow: banner(shade()),
      totalRow: bold({ top: line(shade(), "double") }),
    }),
    (shade) => ({
      wholeTable: { borders: grid(line(shade())) },
      ...stripes(shade(0.8)),
      headerRow: bold({ bottom: line(shade(), "medium") }),
      totalRow: bold({ top: line(shade(), "double") }),
    }),
  ],
  TableStyleMedium: [
    (shade) => ({
      wholeTable: { borders: { ...box(line(shade(0.4))), horizontal: line(shade(0.4)) } },
      ...stripes(shade(0.8)),
      headerRow: banner(shade()),
      totalRow: bold({ top: line(shade(), "double") }),
    }),
    (shade) => ({
      wholeTable: { ...filled(shade(0.8)), borders: { horizontal: line(WHITE), vertical: line(WHITE) } },
      ...stripes(shade(0.6)),
      ...edges(banner(shade())),
      headerRow: banner(shade(), { bottom: line(WHITE, "thick") }),
      totalRow: banner(shade(), { top: line(WHITE, "thick") }),
    }),
    (shade) => ({
      wholeTable: { borders: { top: line(BLACK, "medium"), bottom: line(BLACK, "medium") } },
      ...stripes("#d9d9d9"),
      ...edges(banner(shade())),
      headerRow: banner(shade(), { bottom: line(BLACK, "medium") }),
      totalRow: { borders: { top: line(BLACK, "double") } },
    }),
    (shade) => ({
      wholeTable: { ...filled(shade(0.8)), borders: grid(line(shade(0.4))) },
      ...stripes(shade(0.6)),
      headerRow: BOLD,
      totalRow: bold({ top: line(shade(), "medium") }),
    }),
  ],
  TableStyleDark: [
    (shade) => ({
      wholeTable: { ...filled(shade(shade() === BLACK ? 0.45 : 0)), font: { color: WHITE } },
      ...stripes(shade(shade() === BLACK ? 0.25 : -0.25)),
      ...edges(banner(shade(-0.25))),
      headerRow: banner(BLACK, { bottom: line(WHITE, "medium") }),
      totalRow: banner(shade(-0.5), { top: line(WHITE, "medium") }),
    }),
  ],
  PivotStyleLight: [
    (shade) => pivot(bold({ top: line(shade()), bottom: line(shade()) }), BOLD, stripes(shade(0.8))),
    (shade) => pivot(bold(box(line(shade(), "medium"))), { ...BOLD, ...filled(shade(0.8)) }),
    (shade) =>
      pivot({ ...filled(shade(0.8)), ...bold({ bottom: line(shade(0.4)) }) }, bold({ bottom: line(shade(0.4)) })),
    (shade) => pivot(BOLD, BOLD, { wholeTable: { font: { color: shade(-0.25) }, borders: grid(line(shade(0.4))) } }),
  ],
  PivotStyleMedium: [
    (shade) => pivot(banner(shade(-0.25)), banner(shade(0.4)), { totalRow: bold({ top: line(shade(), "double") }) }),
    (shade) => pivot(banner(shade()), { ...BOLD, ...filled(shade(0.8)) }, { totalRow: bold({ top: line(shade()) }) }),
    (shade) => pivot(banner(BLACK), BOLD, { wholeTable: filled(shade(0.8)) }),
    (shade) => pivot(BOLD, BOLD, { wholeTable: filled(shade(0.8)), firstColumn: filled(shade(0.6)) }),
  ],
  PivotStyleDark: [
    (shade) => pivot(banner(shade(-0.5)), BOLD, { wholeTable: filled(shade(0.6)) }),
    (shade) => pivot(banner("#404040"), { ...BOLD, ...filled(shade(0.6)) }, { wholeTable: filled(shade(0.8)) }),
    (shade) =>
      pivot(banner(BLACK), banner(shade(-0.25)), { wholeTable: { ...filled(shade()), font: { color: WHITE } } }),
    (shade) => pivot(banner(shade(-0.5)), BOLD, { wholeTable: { ...filled(shade()), font: { color: WHITE } } }),
  ],
};

function pivot(header: Overlay, heading: Overlay, more?: TableStyle): TableStyle {
  const subtotals = {
    firstSubtotalRow: heading,
    secondSubtotalRow: BOLD,
    firstRowSubheading: heading,
    secondRowSubheading: BOLD,
  };
  return { headerRow: header, totalRow: header, ...subtotals, ...more };
}

export function builtInStyle(name: string, { colors }: Theme): TableStyle | undefined {
  const [, kind, number] = /^((?:Table|Pivot)Style(?:Light|Medium|Dark))([1-9]\d?)$/.exec(name) ?? [];
  if (!kind) return undefined;
  const index = Number(number) - 1;
  // Light tints of black are a little lighter than those of the accents.
  const shadeOf = (accent: number): Shade => (tint = 0) =>
    accent === 0 ? tinted("000000", tint > 0.5 ? tint + 0.05 : tint) : tinted(colors[FIRST_ACCENT + accent - 1], tint);
  // The last four dark ones each pair two accents.
  if (kind === "TableStyleDark" && index >= 7 && index < 11) {
    const [body, head] = [2 * (index - 7) - 1, 2 * (index - 7)].map((accent) => shadeOf(Math.max(0, accent)));
    const totalRow = bold({ top: line(BLACK, "double") });
    const headerRow = banner(head());
    return { wholeTable: filled(body(0.8)), ...stripes(body(0.6)), ...edges(BOLD), headerRow, totalRow };
  }
  const style = FAMILIES[kind][Math.floor(index / 7)]?.(shadeOf(index % 7));
  return style && kind.startsWith("Table") ? { ...edges(BOLD), ...style } : style;
}
