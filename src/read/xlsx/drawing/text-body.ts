// The text of shapes and charts.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import type { Rect } from "../../../base/geometry/rect.ts";
import { measureText } from "../../../paint/measure-text.ts";
import type { Painter } from "../../../paint/painter.ts";
import type { Theme } from "../colors.ts";
import type { Typefaces } from "../fonts.ts";
import type { Typeface } from "../formats.ts";
import type { Run } from "../strings.ts";
import { child, isTrue, lookUp, numberOf, textAt } from "../xml.ts";
import { colorIn, pointsOf } from "./paints.ts";
import { sum } from "../../../base/arithmetic.ts";

const ALIGNS = { l: "left", ctr: "center", r: "right", just: "justify", dist: "justify" } as const;
const ANCHORS = { ctr: 0.5, b: 1 };
const TURNS = { vert: 90, eaVert: 90, vert270: -90 };

/** A face, with what some properties of a run change. */
export function faceWith(face: Typeface, properties: Element | undefined, theme: Theme): Typeface {
  if (!properties) return face;
  const { sz, b, i, u, strike, baseline } = properties.attributes;
  const name = child(properties, "latin")?.attributes.typeface;
  const rise = numberOf(baseline) ?? 0;
  return {
    name: name?.startsWith("+") ? (name.startsWith("+mj") ? theme.headingFont : theme.bodyFont) : name || face.name,
    size: (numberOf(sz, 100, 40_000) ?? 100 * face.size) / 100,
    bold: b === undefined ? face.bold : isTrue(b),
    italic: i === undefined ? face.italic : isTrue(i),
    underline: u === undefined ? face.underline : u !== "none" && "single",
    strike: strike === undefined ? face.strike : strike !== "noStrike",
    script: rise === 0 ? undefined : rise > 0 ? "super" : "sub",
    color: colorIn(child(properties, "solidFill") ?? child(properties, "gradFill", "gsLst", "gs"), theme) ?? face.color,
  };
}

export function runsOf(paragraph: Element, face: Typeface, theme: Theme): Run[] {
  const around = faceWith(face, child(paragraph, "pPr", "defRPr"), theme);
  return childrenOf(paragraph).filter(({ name }) => /^(r|fld|br)$/.test(name)).map((run) => ({
    text: run.name === "br" ? "\n" : textAt(run, "t") ?? "",
    font: faceWith(around, child(run, "rPr"), theme),
  }));
}

export function paintTextBody(
  painter: Painter,
  outer: Rect,
  body: Element,
  { face, theme, typefaces }: { face: Typeface; theme: Theme; typefaces: Typefaces },
): void {
  const { lIns, rIns, tIns, bIns, anchor, wrap, vert, vertOverflow } = child(body, "bodyPr")?.attributes ?? {};
  const [left, right] = [lIns, rIns].map((inset) => pointsOf(inset) ?? 7.2);
  const [top, bottom] = [tIns, bIns].map((inset) => pointsOf(inset) ?? 3.6);
  const turn = lookUp(TURNS, vert) ?? 0;
  const inner = [outer.width - left - right, outer.height - top - bottom].map((side) => Math.max(1, side));
  const [width, height] = turn ? inner.toReversed() : inner;
  let number = 0;
  const paragraphs = childrenOf(body, "p").map((paragraph) => {
    const runs = runsOf(paragraph, face, theme);
    const own = runs[0]?.font as Typeface ?? faceWith(face, child(paragraph, "endParaRPr"), theme);
    number = child(paragraph, "pPr", "buAutoNum") ? number + 1 : 0;
    const bullet = number > 0 ? `${number}. ` : child(paragraph, "pPr", "buChar") ? "• " : "";
    const spans = typefaces.spansOf(runs.length > 0 ? [{ text: bullet, font: own }, ...runs] : [], own);
    const align = lookUp(ALIGNS, child(paragraph, "pPr")?.attributes.algn);
    return { spans, style: { ...typefaces.letteringOf(own, false), align, wrap: wrap !== "none" } };
  });
  const heightsAt = (scale: number): number[] =>
    paragraphs.map(({ spans, style }) => measureText(spans, { ...style, width: width / scale }).height);
  const totalAt = (scale: number): number => sum(heightsAt(scale));
  // What its box would cut off is made smaller instead.
  let scale = 1;
  while (vertOverflow === "clip" && scale > 0.5 && scale * totalAt(scale) > height + top + bottom) scale -= 0.05;
  painter.save();
  painter.translate(outer.x + left + inner[0] / 2, outer.y + top + inner[1] / 2);
  painter.rotate(turn);
  painter.scale(scale);
  let y = -height / scale / 2 + (height / scale - totalAt(scale)) * (lookUp(ANCHORS, anchor) ?? 0);
  for (const [index, own] of heightsAt(scale).entries()) {
    const { spans, style } = paragraphs[index];
    painter.drawTextBox({ x: -width / scale / 2, y, width: width / scale, height: Infinity }, spans, style);
    y += own;
  }
  painter.restore();
}
