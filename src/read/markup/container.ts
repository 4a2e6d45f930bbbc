// Gathers what an element holds: blocks, and the runs of text between them.
import { type BuildContext, tagIn } from "../../layout/blocks/scope.ts";
import { blockBox } from "../../layout/box/block.ts";
import { addExtra, type Box, type InlineContent } from "../../layout/box/box.ts";
import { InlineBuilder } from "../../layout/box/inline-builder.ts";
import { anonymousStyle, type TextStyle } from "../../layout/box/style.ts";
import type { Mark } from "../../record/marks.ts";
import type { Computed } from "./computed.ts";

/** Where an element stands. */
export interface Place {
  /** The element of a tagged PDF that it is in, and that one's role. */
  readonly tag: string;
  readonly role: string;
  /** The nearest that is no phrase. */
  readonly outerTag: string;
  /** Whether it is in a cell or a note of Platen's own. */
  readonly isNested: boolean;
  /** Whether its width is decided around it, as in a cell or a flex item. */
  readonly isHeld: boolean;
  /** The items so far of the list that it is in. */
  readonly items?: Box[];
  readonly link?: Mark;
}

export const TOP: Place = { tag: "", role: "", outerTag: "", isNested: false, isHeld: false };

/** Text in these needs no paragraph of its own. */
const PHRASE = /^(P|H\d|Caption|Code|Link)$/;

export function isPhrase(role: string): boolean {
  return PHRASE.test(role);
}

/** What an image becomes if it proves to stand alone. */
export const figures: WeakMap<Box, (place: Place) => Box> = new WeakMap();

export class Container {
  readonly boxes: Box[] = [];
  /** The style of its first letter, until that has come. */
  firstLetter: Computed | undefined;
  #inline: InlineBuilder | undefined;
  #textTag: string | undefined;
  /** What waits for the next block. */
  #strings: Map<string, string | Box> | undefined;

  /** With `keepsBlanks`, white space that is preserved makes a line even between blocks. */
  constructor(
    private readonly context: BuildContext,
    readonly text: TextStyle,
    readonly place: Place,
    readonly keepsBlanks = true,
  ) {}

  get inline(): InlineBuilder {
    if (!this.#inline) {
      this.#inline = new InlineBuilder(this.text, this.context.warn);
      this.#inline.link = this.place.link;
    }
    return this.#inline;
  }

  get hasText(): boolean {
    return this.#inline !== undefined && !this.#inline.isEmpty;
  }

  /** The element that the run of text in hand belongs to. */
  get textTag(): string {
    const { tag, role } = this.place;
    this.#textTag ??= isPhrase(role) || role === "TD" || role === "TH"
      ? tag
      : tagIn({ tag, context: this.context }, "P");
    return this.#textTag;
  }

  /** For what stands in the run of text, or after it. */
  placeOf(isInline: boolean): Place {
    const link = this.#inline ? this.#inline.link : this.place.link;
    const place = link === this.place.link ? this.place : { ...this.place, link };
    return isInline ? { ...place, tag: this.textTag, role: "P" } : place;
  }

  setString(name: string, value: string | Box): void {
    this.#strings ??= new Map();
    this.#strings.set(name, value);
    this.context.hasRunning = true;
  }

  addBlock(box: Box): void {
    this.#flush();
    this.boxes.push(this.#withMarks(box));
  }

  /** Gives a block its content: its lines, if it holds nothing else, or else its children. `make` gets its tag. */
  fill(make: (tag: string) => Box): Box {
    const content = this.boxes.length === 0 ? this.#take() : undefined;
    const figure = content && this.#figureOf(content);
    if (figure) this.boxes.push(figure);
    const box = make(content && !figure ? this.textTag : this.place.tag);
    if (content && !figure) box.inline = content;
    else box.children = this.children();
    return this.#withMarks(box);
  }

  /** All that it holds, with each run of text as a box. */
  children(): Box[] {
    this.#flush();
    if (this.boxes.length > 0) this.#withMarks(this.boxes.at(-1)!);
    return this.boxes;
  }

  #take(): InlineContent | undefined {
    return this.#inline?.take(this.boxes.length > 0);
  }

  #flush(): void {
    if (!this.#inline) return;
    const content = this.#take();
    if (!content) return void this.boxes.push(...this.#inline.takeAsides());
    const box = this.#figureOf(content) ??
      addExtra(blockBox(anonymousStyle(this.text), this.textTag), { isAnonymous: true });
    if (box.extra?.isAnonymous) box.inline = content;
    this.boxes.push(box);
    this.#textTag = undefined;
  }

  #figureOf({ text, pieces: [{ atom, anchors, spanStyle }], asides }: InlineContent): Box | undefined {
    const box = text.length === 1 && atom && !spanStyle.link && asides.length === 0
      ? figures.get(atom)?.(this.place)
      : undefined;
    const all = [...anchors ?? [], ...atom?.extra?.anchors ?? []];
    return box && all.length > 0 ? addExtra(box, { anchors: all }) : box;
  }

  #withMarks(box: Box): Box {
    const anchors = this.#inline?.anchors;
    if (anchors?.length) addExtra(box, { anchors: [...anchors.splice(0), ...box.extra?.anchors ?? []] });
    if (this.#strings) addExtra(box, { strings: new Map([...this.#strings, ...box.extra?.strings ?? []]) });
    this.#strings = undefined;
    return box;
  }
}
