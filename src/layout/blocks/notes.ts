// Footnotes: their numbers, and their boxes.
import { plainTextOf, type RichText, type SpanSetting, type TextSpan } from "../../paint/spans.ts";
import { isRightToLeft } from "../../text/bidi.ts";
import { addExtra, type Box, type Note } from "../box/box.ts";
import type { TextStyle } from "../box/style.ts";
import type { Block, ListItem } from "./blocks.ts";
import { type BuildContext, type Scope, styledBox, tagIn } from "./scope.ts";

export interface NumberedNote extends Note {
  readonly label: string;
  readonly anchor: string;
}

/** In ems, for each digit of a number and for the space after it. */
const DIGIT = 0.6;
export const AFTER_MARKER = 0.5;

const known = new WeakMap<BuildContext, WeakMap<object, NumberedNote>>();

/** A note that is called twice has one number. Its box is made when it is first asked for. */
export function noteFor(key: object, context: BuildContext, make: (note: NumberedNote) => Box): NumberedNote {
  const notes = known.get(context) ?? new WeakMap<object, NumberedNote>();
  known.set(context, notes);
  const earlier = notes.get(key);
  if (earlier) return earlier;
  const label = `${++context.notes!}`;
  let made: Box | undefined;
  const box = (): Box => {
    made ??= make(note);
    return made;
  };
  const note = { label, anchor: `${context.name} note ${label}`, box };
  notes.set(key, note);
  return note;
}

/** In the theme's style. `fill` gives it its content, and gives the text that that starts with. */
export function noteBox(
  { label, anchor }: NumberedNote,
  context: BuildContext,
  fill: (box: Box, scope: Scope) => string,
): Box {
  const scope = { ...context.root!, isNested: true };
  return styledBox({ anchor }, scope.theme.footnote, scope, tagIn(scope, "Note"), (box, inner) => {
    const tag = tagIn(inner, "Lbl");
    addNoteMarker(box, label, tag, fill(box, inner));
  });
}

export function addNoteMarker(box: Box, label: string, tag: string, words: string): Box {
  const { text } = box.style;
  return addMarker(box, { label, tag, indent: (Math.max(2, label.length) + 1) * DIGIT * text.size, text, words });
}

/** `words` start what it marks, and tell its direction. */
export function addMarker(
  box: Box,
  { label, tag, indent, text, words }: { label: string; tag: string; indent: number; text: TextStyle; words: string },
): Box {
  const gap = AFTER_MARKER * text.size;
  return addExtra(box, {
    marker: { label, tag, indent, text, gap, isRightToLeft: isRightToLeft(words, text.direction) },
  });
}

export function callNote(
  span: TextSpan,
  outer: Scope,
  bareText: (text: RichText, scope: Scope) => Box,
): ReturnType<NonNullable<SpanSetting["footnote"]>> {
  const content = span.footnote!;
  const fill = (box: Box, scope: Scope): string => {
    const { text, blocks = [] } = contentOf(content);
    box.children = [
      ...text === undefined ? [] : [bareText(text, scope)],
      ...blocks.map((block) => scope.boxOf(block, scope)),
    ];
    return plainTextOf(content as TextSpan);
  };
  const key = typeof content === "object" && content !== null ? content : span;
  const note = noteFor(key, outer.context, (own) => noteBox(own, outer.context, fill));
  return { label: note.label, anchor: note.anchor, note };
}

/** A block, or a list that has one, is blocks. Anything else is rich text. */
export function contentOf(given: NonNullable<TextSpan["footnote"]>): ListItem {
  if (typeof given === "string") return { text: given };
  const list = [given].flat() as Block[];
  const hasBlock = list.some((part) => typeof part === "object" && part !== null && "type" in part);
  return hasBlock ? { blocks: list } : { text: given as RichText };
}
