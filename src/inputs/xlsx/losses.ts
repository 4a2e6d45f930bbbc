// What a sheet has that is not printed, so that none of it is lost in silence.
import type { Warning } from "../../errors.ts";
import { child, type Element, isTrue } from "./xml.ts";

/** The code of each loss's warning, and what the sheet then has. */
const LOSSES = {
  drawing: ["drawing-left-out", "charts or pictures, which are left out"],
  conditions: ["format-left-out", "conditional formats, which are left out"],
  tableStyle: ["format-left-out", "a table style, which is left out"],
  control: ["drawing-left-out", "check boxes or other controls, which are left out"],
  sparkline: ["drawing-left-out", "sparklines, which are left out"],
  cellPicture: ["drawing-left-out", "a picture in a cell, which is left out"],
  runningText: ["format-left-out", "a page header or footer, which is left out"],
  rightToLeft: ["format-left-out", "columns from right to left, which print from left to right"],
  raised: ["format-left-out", "raised or lowered text, which prints on the line"],
  struckPart: ["format-left-out", "text that is partly struck out, which prints plain"],
  mixed: ["format-left-out", "text in mixed styles, which prints in one"],
  rotated: ["format-left-out", "turned text, which prints upright"],
  pattern: ["format-left-out", "a pattern or gradient fill, which prints as one colour"],
  diagonal: ["format-left-out", "a diagonal border, which is left out"],
  moved: ["format-left-out", "cells above its table that print as lines of text, out of their columns"],
} as const;

export type Loss = keyof typeof LOSSES;

const LOSSES_OF_ELEMENTS: Readonly<Record<string, Loss>> = {
  drawing: "drawing",
  oleObject: "drawing",
  legacyDrawingHF: "runningText",
  conditionalFormatting: "conditions",
  tablePart: "tableStyle",
  control: "control",
  sparkline: "sparkline",
};

/** For an element of a sheet, outside its rows. */
export function lossOfElement(name: string, { rightToLeft }: Element["attributes"]): Loss | undefined {
  if (name === "sheetView") return isTrue(rightToLeft) ? "rightToLeft" : undefined;
  return Object.hasOwn(LOSSES_OF_ELEMENTS, name) ? LOSSES_OF_ELEMENTS[name] : undefined;
}

/** The job's own footer has the page's number and the sheet's name, which is all that most headers hold. */
export function lossOfRunningText(text: string): Loss | undefined {
  const rest = text.replace(/&"[^"]*"|&K\w{6}|&\d+|&[LCRPNABIUES]/g, " ")
    .replace(/\b(page|of|seite|von|sur|página|de)\b|[\s/-]/gi, "");
  return rest === "" ? undefined : "runningText";
}

/** For an element that formats one run of a cell's text. The graver of two losses is kept. */
export function lossOfRun(name: string, { val = "1" }: Element["attributes"], before?: Loss): Loss | undefined {
  if (name === "vertAlign" && val !== "baseline") return "raised";
  if (name === "strike" && isTrue(val)) return "struckPart";
  return before ?? (/^[biu]$/.test(name) && !/^(0|false|none)$/.test(val) ? "mixed" : undefined);
}

export function lossOfFormat(
  parts: Readonly<Record<"font" | "fill" | "border" | "alignment", Element | undefined>>,
): Loss | undefined {
  const { patternType = "none" } = child(parts.fill, "patternFill")?.attributes ?? {};
  const { diagonalUp, diagonalDown } = parts.border?.attributes ?? {};
  if ((child(parts.font, "vertAlign")?.attributes.val ?? "baseline") !== "baseline") return "raised";
  if (Number(parts.alignment?.attributes.textRotation)) return "rotated";
  if (child(parts.border, "diagonal")?.attributes.style && (isTrue(diagonalUp) || isTrue(diagonalDown))) {
    return "diagonal";
  }
  return child(parts.fill, "gradientFill") || !/^(none|solid)$/.test(patternType) ? "pattern" : undefined;
}

/** `losses` has the first cell of each, if it is a cell's. */
export function lossWarnings(losses: ReadonlyMap<Loss, string | undefined>, subject: string): Warning[] {
  return Array.from(losses, ([loss, cell]) => {
    const [code, what] = LOSSES[loss];
    const place = cell ? ` (first in ${cell})` : "";
    return { code, message: `${subject} has ${what}${place}. To keep that, export a PDF from the spreadsheet.` };
  });
}
