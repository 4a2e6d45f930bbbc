// Spans as the content of a block.
import {
  type ComputedSpanStyle,
  resolveSpans,
  type RichText,
  type SpanSetting,
  type SpanStyle,
} from "../../paint/spans.ts";
import { blockBox } from "../box/block.ts";
import { addExtra, type Box, type InlineContent, NO_ASIDES } from "../box/box.ts";
import { anonymousStyle, INITIAL } from "../box/style.ts";
import { computeTextStyle, definedOf } from "./block-style.ts";
import { callNote } from "./notes.ts";
import { type Scope, tagIn } from "./scope.ts";

/** Gives a box the lines of some text. */
export function setText(box: Box, text: RichText, scope: Scope, wrapping?: InlineContent["wrapping"]): Box {
  const { context, theme } = scope;
  const setting: SpanSetting = {
    width: Infinity,
    height: Infinity,
    computedStyleOf: (kind, around) => presetOf(theme[kind === "code" ? "inlineCode" : "link"], around),
    footnote: context.notes === undefined ? undefined : (span) => callNote(span, scope, bareText),
  };
  const spans = resolveSpans(text, box.style.text, setting);
  const { pieces, anchors } = spans;
  const isRich = pieces.some(({ box }) => box);
  box.inline = { text: spans.text, pieces, asides: NO_ASIDES, isRich, wrapping, warn: context.warn, whole: undefined };
  return anchors.length > 0 ? addExtra(box, { anchors: [...box.extra?.anchors ?? [], ...anchors] }) : box;
}

/** Text with no margins of its own. */
export function bareText(text: RichText, scope: Scope): Box {
  return setText(blockBox(anonymousStyle(scope.text), tagIn(scope, "P")), text, scope);
}

const presets = new WeakMap<object, Map<number, SpanStyle>>();

function presetOf(style: Scope["theme"]["link"], { size = 12 }: ComputedSpanStyle): SpanStyle {
  const bySize = presets.get(style) ?? new Map<number, SpanStyle>();
  if (!bySize.has(size)) {
    const computed = computeTextStyle(style, { ...INITIAL.text, size });
    const { font, bold, italic, underline, strikeOut, letterSpacing, features, language, systemFonts } = computed;
    const given = { font, bold, italic, underline, strikeOut, letterSpacing, features, language, systemFonts };
    // A style that says nothing of the size leaves that of raised text alone.
    const own = {
      size: style.size ? computed.size : undefined,
      color: style.color === "inherit" ? undefined : style.color,
    };
    bySize.set(size, definedOf({ ...given, ...own, background: style.background }));
    presets.set(style, bySize);
  }
  return bySize.get(size)!;
}
