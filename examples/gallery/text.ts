import { Font, measureText, type Painter, type TextBoxStyle, textToPath } from "platen";
import { at, BLUE, box, CORAL, GOLD, INK, INNER, paintSheet, TEAL, TEXT } from "./sheet.ts";

const PROSE =
  "A platen is the plate that presses the paper against the inked type, so that every letter prints evenly.";

export async function paintText(painter: Painter): Promise<void> {
  const [bold, italic, serif, mono] = await Promise.all([
    Font.find({ family: "Arimo", weight: "bold" }),
    Font.find({ family: "Arimo", style: "italic" }),
    Font.find("DejaVu Serif"),
    Font.find("DejaVu Sans Mono"),
  ]);
  const lines = (size: number, ...rows: [string, TextBoxStyle?][]) => () => {
    rows.forEach(([text, style], row) => {
      painter.drawText(at(10, 10 + (row + 0.75) * 68 / rows.length), text, { ...TEXT, size, ...style });
    });
  };
  const inBox = (text: string, style: TextBoxStyle) => () => {
    painter.fillRect(INNER, "white");
    painter.drawTextBox(INNER, text, { ...TEXT, size: 8.5, ...style });
  };
  paintSheet(painter, "Text", {
    "Families and styles": lines(13, ["Bold", { font: bold }], ["Italic", { font: italic }], ["Serif", {
      font: serif,
    }], ["Mono", { font: mono }]),
    "Kerning on and off": lines(19, ["AVATAR"], ["AVATAR", { features: { kern: false } }]),
    "Ligatures on and off": lines(22, ["fi fl ff", { font: serif }], ["fi fl ff", {
      font: serif,
      features: { liga: false },
    }]),
    "Lines and spacing": lines(14, ["Underline", { underline: true }], ["Strike out", { strikeOut: true }], ["Wide", {
      letterSpacing: 6,
    }]),
    "Scripts and fallback": lines(13, ["Győr, Київ"], ["Ελλάδα"], ["♞ ☂ ✓ ∮"]),
    "Mixed direction": lines(13, ["مرحبا بالعالم"], ["שלום עולם"], ["A سلام 12 B"]),
    "Wrapped": inBox(PROSE, {}),
    "Justified": inBox(PROSE, { align: "justify" }),
    "Centre and middle": inBox("Set in the middle of its box", { align: "center", verticalAlign: "middle" }),
    "End and bottom": inBox("Set at the end,\nwell spaced", { align: "end", verticalAlign: "bottom", lineHeight: 2 }),
    "Ellipsis": inBox(PROSE, { size: 13, ellipsis: true }),
    "Measured": () => {
      const style = { ...TEXT, size: 30 };
      const { width, ascent, descent } = measureText("Type", style);
      painter.drawRect(box(18, 54 - ascent, width, ascent + descent), { fill: "white", stroke: TEAL });
      painter.drawLine(at(10, 54), at(94, 54), CORAL);
      painter.drawText(at(18, 54), "Type", style);
    },
    "As a path": () => {
      painter.drawPath(textToPath(at(14, 62), "Ag", { font: bold, size: 56, systemFonts: false }), {
        fill: GOLD,
        stroke: INK,
      });
    },
    "With a brush": () => {
      const stops = [{ offset: 0, color: CORAL }, { offset: 1, color: BLUE }];
      const color = { type: "linear", from: at(14, 0), to: at(90, 0), stops } as const;
      painter.drawText(at(14, 62), "Ink", { ...TEXT, font: bold, size: 52, color });
    },
    "Turned": () => {
      painter.translate(52, 44);
      for (let spoke = 0; spoke < 8; spoke++) {
        painter.drawText(at(11, 3), "Platen", { ...TEXT, size: 9, color: spoke % 2 ? BLUE : INK });
        painter.rotate(45);
      }
    },
  });
}
