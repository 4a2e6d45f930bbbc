// Gathers text and inline boxes into the content of one block, with its white space as CSS has it.
import type { Warning } from "../../base/errors.ts";
import { leaveMainThread } from "../../host/turn-guard.ts";
import { shapesAlike } from "../../paint/spans.ts";
import type { Mark } from "../../record/marks.ts";
import { OBJECT } from "../../text/pieces.ts";
import { expandTabs } from "../tabs.ts";
import {
  type Aside,
  type Box,
  type InlineBox,
  type InlineContent,
  type InlinePiece,
  NO_ASIDES,
  type Note,
} from "./box.ts";
import { relativeOffsetOf } from "./layout.ts";
import { edgesOf, marginsOf } from "./sizes.ts";
import { INITIAL, isRightToLeft, type Style, type TextStyle } from "./style.ts";
import { metricsOfText, riseOf } from "./text-metrics.ts";

const LOOSE_SPACE = /[\t\n\r\f]| {2}/;
/** In characters. A paragraph is broken into lines in one piece, and a style sheet can make one of any length. */
const QUICK_LENGTH = 100_000;
const NO_OFFSET = { x: 0, y: 0 };
const NO_BOX = { width: 0, above: 0, below: 0 };
const UNKNOWN = { width: NaN, height: NaN, ceiling: NaN };

export class InlineBuilder {
  /** The innermost inline box that is open, and the link that text is in. */
  within: InlineBox | undefined;
  link: Mark | undefined;
  /** Those that no text has followed yet. */
  anchors: string[] = [];
  #text = "";
  #pieces: InlinePiece[] = [];
  #asides: Aside[] = [];
  #isRich = false;
  /** Whether a space here would be dropped. */
  #isAfterSpace = true;
  /** Where the space stands that is dropped if the line ends here. */
  #looseSpace = -1;

  /** `root` is the text of the block. */
  constructor(private readonly root: TextStyle, private readonly warn: (warning: Warning) => void) {}

  get isEmpty(): boolean {
    return this.#text === "";
  }

  get isAfterNote(): boolean {
    return this.#pieces.at(-1)?.note !== undefined;
  }

  /** Whether the next letter starts a word. */
  get isAtWordStart(): boolean {
    return this.#isAfterSpace || !/[\p{L}\p{N}'’]$/u.test(this.#text.slice(-2));
  }

  addText(given: string, style: TextStyle, note?: Note): void {
    let text = style.hyphens === "none" ? given.replaceAll("\u00ad", "") : given;
    if (style.whiteSpace === "preserve") return this.#addPreserved(text, style);
    if (style.whiteSpace === "preserve-breaks" && text.includes("\n")) {
      return text.split("\n").forEach((line, index) => {
        if (index > 0) this.addBreak(style);
        this.addText(line, style);
      });
    }
    if (LOOSE_SPACE.test(text)) text = text.replace(/[\t\n\r\f ]+/g, " ");
    if (this.#isAfterSpace && text.startsWith(" ")) text = text.slice(1);
    if (text === "") return;
    this.#push(text, style, note && { note });
    this.#isAfterSpace = text.endsWith(" ");
    this.#looseSpace = this.#isAfterSpace ? this.#text.length - 1 : -1;
  }

  /** A control of direction, which shows nothing and leaves the spaces around it as they are. */
  addControl(character: string, style: TextStyle): void {
    this.#push(character, style);
  }

  addBreak(style: TextStyle): void {
    this.#dropLooseSpace();
    this.#push("\n", style);
    this.#isAfterSpace = true;
  }

  addAtom(atom: Box): void {
    this.#addObject({ atom, box: NO_BOX });
    this.#isAfterSpace = false;
    this.#looseSpace = -1;
  }

  addLeader(leader: string): void {
    this.#addObject({ leader, box: NO_BOX });
    this.#isAfterSpace = false;
    this.#looseSpace = -1;
  }

  addAside(box: Box): void {
    this.#asides.push({ at: this.#text.length, box, within: this.within });
    this.#isRich = true;
  }

  open(style: Style): void {
    const parent = this.within;
    const around = parent?.style.text ?? this.root;
    const { height, baseline } = metricsOfText(style.text).strut;
    const rise = (parent?.rise ?? 0) + riseOf(style, around, baseline, height - baseline);
    const holder = style.text.hasTightLines ? undefined : parent;
    const own = style.position === "relative" ? relativeOffsetOf(style, UNKNOWN) : NO_OFFSET;
    const { x, y } = parent?.offset ?? NO_OFFSET;
    const isDecorated = (parent?.isDecorated ?? false) || paintsBox(style) || style.position !== "static";
    this.within = {
      style,
      parent,
      rise,
      above: Math.max(holder?.above ?? -Infinity, rise + baseline),
      below: Math.max(holder?.below ?? -Infinity, height - baseline - rise),
      offset: own === NO_OFFSET && x === 0 && y === 0 ? NO_OFFSET : { x: x + own.x, y: y + own.y },
      opacity: (parent?.opacity ?? 1) * style.effects.opacity,
      isDecorated,
    };
    if (edgeWidthOf(style, "start", 100) !== 0) this.#addObject({ edge: "start", box: NO_BOX });
  }

  close(): void {
    const { style, parent } = this.within!;
    if (edgeWidthOf(style, "end", 100) !== 0) this.#addObject({ edge: "end", box: NO_BOX });
    this.within = parent;
  }

  /** Those that no line has taken. */
  takeAsides(): Box[] {
    return this.#asides.splice(0).map(({ box }) => box);
  }

  /** Starts afresh, within the same inline boxes. It gives nothing if there is no line. */
  take(isContinued: boolean): InlineContent | undefined {
    this.#dropLooseSpace();
    this.#isAfterSpace = true;
    if (this.#text === "") return undefined;
    // A line end at the very end starts no line.
    const text = this.#text.endsWith("\n") ? this.#text.slice(0, -1) : this.#text;
    const asides = this.#asides.length > 0 ? this.#asides.splice(0) : NO_ASIDES;
    const content = {
      text,
      pieces: this.#pieces.slice(),
      asides,
      isRich: this.#isRich,
      isContinued,
      warn: this.warn,
      whole: undefined,
    };
    this.#text = "";
    this.#pieces.length = 0;
    this.#isRich = false;
    return content;
  }

  #addPreserved(given: string, style: TextStyle): void {
    if (given === "") return;
    const start = given.includes("\t") ? this.#text.slice(this.#text.lastIndexOf("\n") + 1) : undefined;
    const lines = start === undefined
      ? [given]
      : (start + given).split("\n").map((line) => expandTabs(line, style.tabSize));
    const text = lines.join("\n").slice(start?.length ?? 0);
    // Spaces at the end of what does not wrap take room, where the line breaker would let them hang.
    this.#push(style.wraps ? text : text.replace(/ (?=\n|$)/g, "\u00a0"), style);
    this.#isAfterSpace = given.endsWith("\n");
    this.#looseSpace = -1;
  }

  #addObject(more: Partial<InlinePiece>): void {
    this.#push(OBJECT, this.within?.style.text ?? this.root, more);
    this.#isRich = true;
  }

  #push(text: string, style: TextStyle, more?: Partial<InlinePiece>): void {
    const { within, link } = this;
    const pieces = this.#pieces;
    const last = pieces.length > 0 ? pieces[pieces.length - 1] : undefined;
    this.#text += text;
    const end = this.#text.length;
    if (end > QUICK_LENGTH) leaveMainThread();
    const goesOn = last && !more && !last.box && !last.note && last.text === style && last.within === within &&
      last.spanStyle.link === link && this.anchors.length === 0;
    if (goesOn) {
      pieces[pieces.length - 1] = { ...last, end };
      return;
    }
    const { span, resolved } = metricsOfText(style);
    const isAlike = last && shapesAlike(last.spanStyle, span) && last.style.wordSpacing === resolved.wordSpacing;
    this.#isRich ||= within?.isDecorated === true;
    pieces.push({
      end,
      style: isAlike ? last.style : resolved,
      rise: within?.rise ?? 0,
      spanStyle: link ? { ...span, link } : span,
      anchors: this.anchors.length > 0 ? this.anchors.splice(0) : undefined,
      box: more?.box,
      note: more?.note,
      text: style,
      within,
      atom: more?.atom,
      edge: more?.edge,
      leader: more?.leader,
    });
  }

  #dropLooseSpace(): void {
    const at = this.#looseSpace;
    if (at < 0) return;
    const pieces = this.#pieces;
    this.#looseSpace = -1;
    this.#text = this.#text.slice(0, at) + this.#text.slice(at + 1);
    for (let index = pieces.length - 1; index >= 0 && pieces[index].end > at; index--) {
      const { end, anchors } = pieces[index];
      if (end - 1 > (index > 0 ? pieces[index - 1].end : 0) || end - 1 > at) {
        pieces[index] = { ...pieces[index], end: end - 1 };
      } else {
        pieces.splice(index, 1);
        this.anchors.push(...anchors ?? []);
      }
    }
    for (let index = this.#asides.length - 1; index >= 0 && this.#asides[index].at > at; index--) {
      this.#asides[index] = { ...this.#asides[index], at: this.#asides[index].at - 1 };
    }
  }
}

/** The margin, border and padding at one end of an inline box. */
export function edgeWidthOf(style: Style, edge: "start" | "end", baseWidth: number): number {
  const side = (edge === "start") === isRightToLeft(style) ? "right" : "left";
  return marginsOf(style, baseWidth)[side] + edgesOf(style, baseWidth)[side];
}

/** Whether it has a background, a border or the like. */
export function paintsBox(style: Style): boolean {
  const { effects } = style;
  return style.background !== "transparent" ||
    style.borderTopWidth + style.borderRightWidth + style.borderBottomWidth + style.borderLeftWidth > 0 ||
    (effects !== INITIAL.effects &&
      (effects.images.length + effects.shadows.length > 0 || effects.outlineStyle !== "none"));
}
