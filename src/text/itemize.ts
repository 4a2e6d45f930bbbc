// Splits a line into runs that each have one font, script and direction.
import { FontChooser, type MissingReason } from "./fallback.ts";
import type { Font } from "./font.ts";
import type { ResolvedStyle } from "./style.ts";
import { COMMON_SCRIPT, graphemeEnd, scriptOf, visibleCharacters } from "./unicode.ts";

export interface Run {
  readonly start: number;
  end: number;
  readonly font: Font;
  readonly script: string;
  /** Odd for right to left. */
  readonly level: number;
  /** Set if the run is one character that no font can draw. */
  readonly missing: MissingReason | undefined;
}

/** The runs of a stretch of a line that has no control characters, in the order of reading. */
export function itemize(
  text: string,
  style: ResolvedStyle,
  levels: Uint8Array | undefined,
  from = 0,
  to = text.length,
): Run[] {
  const chooser = new FontChooser(style);
  const runs: Run[] = [];
  let script = firstScript(text);

  const add = (start: number, end: number, font: Font, missing?: MissingReason): void => {
    const last = runs.at(-1);
    const level = levels?.[start] ?? 0;
    if (last?.font === font && last.script === script && last.level === level && !last.missing && !missing) {
      last.end = end;
    } else runs.push({ start, end, font, script, level, missing });
  };
  const addIfDrawable = (start: number, end: number): boolean => {
    const piece = text.slice(start, end);
    const last = runs.at(-1);
    // What draws nothing stays with the text before it, so as not to split a run.
    const isInvisible = last !== undefined && piece >= SOFT_HYPHEN && visibleCharacters(piece) === "";
    const font = isInvisible ? last.font : chooser.choose(piece);
    if (font) add(start, end, font);
    return font !== undefined;
  };

  for (let start = from, end; start < to; start = end) {
    end = Math.min(to, graphemeEnd(text, start));
    const own = scriptOf(text.codePointAt(start)!);
    if (own !== COMMON_SCRIPT) script = own;
    if (addIfDrawable(start, end)) continue;
    // No one font has all of the grapheme, so each of its characters finds its own.
    let at = start;
    for (const character of text.slice(start, end)) {
      const next = at + character.length;
      if (!addIfDrawable(at, next)) add(at, next, chooser.notdefFont, chooser.whyMissing(character.codePointAt(0)!));
      at = next;
    }
  }
  return runs;
}

/** The first character that is ignorable. */
const SOFT_HYPHEN = "\u00ad";

function firstScript(text: string): string {
  for (const character of text) {
    const script = scriptOf(character.codePointAt(0)!);
    if (script !== COMMON_SCRIPT) return script;
  }
  return COMMON_SCRIPT;
}
