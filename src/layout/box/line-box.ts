// One line as a fragment: its height, and the places of its text, its atoms and its inline boxes (CSS 2, 10.8).
import { sizeWithin } from "../../paint/art.ts";
import { NO_GLYPHS } from "../../paint/span-line.ts";
import type { RunSink } from "../../text/line.ts";
import type { Line } from "../../text/line-breaker.ts";
import { type Row, rowOf, strutOf } from "../../text/line-metrics.ts";
import { type PlacedLine, placeLine } from "../../text/paragraph.ts";
import { pieceAt, setPieces } from "../../text/pieces.ts";
import type { Box, Containing, InlineBox, InlineContent, InlinePiece, Note } from "./box.ts";
import { adopt, extend, FLAGS, type Fragment, newFragment, NO_FRAGMENTS } from "./fragment.ts";
import { edgeWidthOf, paintsBox } from "./inline-builder.ts";
import { layOut } from "./layout.ts";
import { across, down, edgesOf, marginsOf, widthOf } from "./sizes.ts";
import { BREAKS, isKnown, isRightToLeft, type Style, type TextStyle } from "./style.ts";
import { metricsOfText, riseOf } from "./text-metrics.ts";

/** A piece whose box has its size. */
export interface SizedPiece extends InlinePiece {
  readonly fragment?: Fragment;
}

/** A block's content, ready to be put into lines. */
export interface Paragraphs {
  readonly content: InlineContent;
  readonly pieces: readonly SizedPiece[];
  readonly style: Style;
  readonly tag: string;
  readonly containing: Containing;
}

/** In ems. */
const SHORTEST_LEADER = 1.5;

/** Lays out the atoms. */
export function sizedPieces(content: InlineContent, root: TextStyle, containing: Containing): readonly SizedPiece[] {
  if (!content.isRich) return content.pieces;
  return content.pieces.map((piece) => {
    if (!piece.box) return piece;
    return piece.atom
      ? sizedAtom(piece, piece.atom, root, containing)
      : { ...piece, box: objectOf(piece, root, containing) };
  });
}

/** The box of an edge, a leader or a span's image. */
export function objectOf(piece: InlinePiece, root: TextStyle, containing: Containing): InlinePiece["box"] {
  if (piece.edge) return { width: edgeWidthOf(piece.within!.style, piece.edge, containing.width), above: 0, below: 0 };
  if (piece.leader !== undefined) return { width: SHORTEST_LEADER * piece.style.size, above: 0, below: 0 };
  const { width, above, below } = piece.box!;
  const height = Math.max(root.size, containing.ceiling - metricsOfText(root).strut.height);
  const own = { width, height: above + below };
  const size = sizeWithin(own, own, { width: isKnown(containing.width) ? containing.width : Infinity, height });
  const sunk = below === 0 ? 0 : below - (own.height - size.height) / 2;
  return { width: size.width, above: size.height - sunk, below: sunk };
}

function sizedAtom(piece: InlinePiece, atom: Box, root: TextStyle, containing: Containing): SizedPiece {
  const { style } = atom;
  const margins = marginsOf(style, containing.width);
  const width = widthOf(atom, { containing, available: containing.width - across(margins) }, false);
  const fragment = layOut(atom, containing, width);
  const height = fragment.height + down(margins);
  const isBlock = atom.formatting.name === "block";
  const own = !isBlock
    ? fragment.baseline
    : style.overflowY === "hidden" && !atom.extra?.isControl
    ? NaN
    : fragment.lastBaseline;
  const above = isKnown(own) ? margins.top + own : height;
  const rise = piece.rise + riseOf(style, piece.text ?? root, above, height - above);
  fragment.x = margins.left;
  fragment.y = margins.top;
  fragment.flags |= FLAGS.atomic;
  return { ...piece, rise, fragment, box: { width: width + across(margins), above, below: height - above } };
}

/** The height of a line, and its baseline. */
export function rowOfLine(line: Line, { pieces, style: { text }, content, containing }: Paragraphs): Row {
  const { strut, paragraph } = metricsOfText(text);
  if (text.isThemed) {
    const spaced = rowOf(line, pieces, strut);
    // A line that no page holds gives up the room around its letters.
    return spaced.height <= containing.ceiling ? spaced : rowOf(line, pieces, strutOf(paragraph, 1));
  }
  if (!content.isRich && pieces.length === 1 && !pieces[0].within) return strut;
  const rootBelow = strut.height - strut.baseline;
  let above = text.hasTightLines ? 0 : strut.baseline;
  let below = text.hasTightLines ? 0 : rootBelow;
  let tallestAtTop = 0;
  let tallestAtBottom = 0;
  for (let index = pieceAt(pieces, line.start), at = line.start; at < line.end || at === line.start; index++) {
    const { within, box, atom, rise, end } = pieces[index];
    const isOnlySpace = text.hasTightLines && (atom || (end === at + 1 && content.text[at] === " "));
    if (!isOnlySpace) {
      above = Math.max(above, within?.above ?? strut.baseline);
      below = Math.max(below, within?.below ?? rootBelow);
    }
    if (atom?.style.verticalAlign === "top") tallestAtTop = Math.max(tallestAtTop, box!.above + box!.below);
    else if (atom?.style.verticalAlign === "bottom") {
      tallestAtBottom = Math.max(tallestAtBottom, box!.above + box!.below);
    } else if (atom) {
      above = Math.max(above, rise + box!.above);
      below = Math.max(below, box!.below - rise);
    }
    at = Math.max(end, at + 1);
  }
  below = Math.max(below, tallestAtTop - above);
  above = Math.max(above, tallestAtBottom - below);
  return { height: above + below, baseline: above };
}

/** A line that has `room`. It also tells where each inline box that is decorated lies in it. */
export function lineFragment(
  line: Line,
  row: Row,
  room: number,
  paragraphs: Paragraphs,
  onInline: (inline: InlineBox, fragment: Fragment) => void,
): Fragment {
  const { content, style, tag } = paragraphs;
  const { align, alignLast } = style.text;
  let { pieces } = paragraphs;
  let filled = line;
  const leader = content.isRich ? piecesOf(line, pieces).find(({ leader }) => leader !== undefined) : undefined;
  if (leader && line.width < room) {
    pieces = pieces.with(pieces.indexOf(leader), {
      ...leader,
      box: { ...leader.box!, width: leader.box!.width + room - line.width },
    });
    filled = { ...line, width: room };
  } else if (alignLast === "justify") filled = { ...line, endsParagraph: false };
  const chosen = line.width > room + 1e-3 ? "start" : (line.endsParagraph && alignLast) || align;
  const placed = placeLine(filled, chosen, room, row.baseline);
  const fragment = newFragment(undefined, style, room, row.height);
  fragment.flags |= FLAGS.monolithic;
  fragment.baseline = row.baseline;
  fragment.lastBaseline = row.baseline;
  fragment.line = { placed, pieces, content, tag };
  if (content.isRich) {
    adopt(fragment, childrenOf(placed, row, pieces, paragraphs.containing, onInline));
    fragment.before = BREAKS.free;
    fragment.after = BREAKS.free;
    fragment.flags &= ~FLAGS.visit;
  }
  if (pieces.length > 1 || pieces[0].note) addCalls(fragment, line, pieces);
  return fragment;
}

function piecesOf<Piece extends InlinePiece>({ start, end }: Line, pieces: readonly Piece[]): Piece[] {
  return end > start ? pieces.slice(pieceAt(pieces, start), pieceAt(pieces, end - 1) + 1) : [];
}

function addCalls(fragment: Fragment, line: Line, pieces: readonly InlinePiece[]): void {
  for (let index = pieceAt(pieces, line.start); index < pieces.length && pieces[index].end <= line.end; index++) {
    const note = pieces[index].note as Note | undefined;
    if (!note) continue;
    extend(fragment, { calls: [...fragment.extra?.calls ?? [], { note, bottom: fragment.height }] });
    fragment.flags |= FLAGS.calls;
  }
}

interface Reach {
  left: number;
  right: number;
  /** Whether it has its start, and its end. */
  starts: boolean;
  ends: boolean;
}

/** The boxes of its decorated inlines, the outermost first, and then its atoms. */
function childrenOf(
  line: PlacedLine,
  row: Row,
  pieces: readonly SizedPiece[],
  containing: Containing,
  onInline: (inline: InlineBox, fragment: Fragment) => void,
): readonly Fragment[] {
  if (line.end === line.start) return NO_FRAGMENTS;
  const parts: { piece: SizedPiece; left: number }[] = [];
  const width = setPieces(line, pieces, line.wordSpacing, {
    begin(piece, left): RunSink {
      parts.push({ piece, left });
      return NO_GLYPHS;
    },
    missing() {},
  });
  const reaches = new Map<InlineBox, Reach>();
  const atoms: Fragment[] = [];
  const cover = (inline: InlineBox | undefined, left: number, right: number): void => {
    if (!inline?.isDecorated) return;
    cover(inline.parent, left, right);
    const reach = reaches.get(inline) ?? { left, right, starts: false, ends: false };
    reach.left = Math.min(reach.left, left);
    reach.right = Math.max(reach.right, right);
    reaches.set(inline, reach);
  };
  parts.forEach(({ piece, left }, index) => {
    const { within, edge, fragment, box, rise, atom } = piece;
    cover(within, left, parts[index + 1]?.left ?? width);
    if (edge && within!.isDecorated) reaches.get(within!)![edge === "start" ? "starts" : "ends"] = true;
    if (!fragment) return;
    const align = atom!.style.text.isThemed ? "baseline" : atom!.style.verticalAlign;
    const top = align === "top"
      ? 0
      : align === "bottom"
      ? row.height - box!.above - box!.below
      : row.baseline - rise - box!.above;
    const { x = 0, y = 0 } = within?.offset ?? {};
    const placed = { ...fragment, x: line.x + left + fragment.x + x, y: top + fragment.y + y };
    atoms.push(within && within.opacity < 1 ? extend(placed, { opacity: within.opacity }) : placed);
  });
  const boxes: Fragment[] = [];
  for (const [inline, reach] of reaches) {
    const fragment = inlineFragment(inline, reach, containing);
    fragment.x += line.x;
    fragment.y += row.baseline;
    onInline(inline, fragment);
    if (paintsBox(inline.style)) boxes.push(fragment);
  }
  return [...boxes, ...atoms];
}

/** Its place is from the start of the line's baseline. */
function inlineFragment({ style, rise, offset, opacity }: InlineBox, reach: Reach, containing: Containing): Fragment {
  const { ascent, descent } = metricsOfText(style.text);
  const edges = edgesOf(style, containing.width);
  const margins = marginsOf(style, containing.width);
  const [hasLeft, hasRight] = isRightToLeft(style) ? [reach.ends, reach.starts] : [reach.starts, reach.ends];
  const left = reach.left + (hasLeft ? margins.left : 0);
  const right = reach.right - (hasRight ? margins.right : 0);
  const fragment = newFragment(undefined, style, Math.max(0, right - left), ascent + descent + down(edges));
  const isOpen = (has: boolean, edge: number): boolean => !has && edge > 0 && style.effects.decorationBreak === "slice";
  fragment.flags = FLAGS.part | (isOpen(hasLeft, edges.left) ? FLAGS.openLeft : 0) |
    (isOpen(hasRight, edges.right) ? FLAGS.openRight : 0);
  fragment.x = left + offset.x;
  fragment.y = offset.y - rise - ascent - edges.top;
  fragment.edges = edges;
  // Its padding takes no room in the line, and so none on a page.
  fragment.reach = -Infinity;
  return opacity < 1 ? extend(fragment, { opacity }) : fragment;
}
