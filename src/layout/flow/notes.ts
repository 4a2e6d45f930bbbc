// Footnotes: their numbers, and their fragments.
import { plainTextOf, type SpanSetting, type TextSpan } from "../../paint/spans.ts";
import { isRightToLeft } from "../../text/bidi.ts";
import { BlockLayout, type Box, fragmentsOf, type LayoutContext } from "./block-layout.ts";
import { contentOf, setHanging } from "./list.ts";
import type { Fragment } from "./fragment.ts";

interface Note {
  readonly label: string;
  readonly anchor: string;
  /** It is gone once the note is set. */
  content: TextSpan["footnote"];
}

/** In ems, for each digit of a number and for the space after it. */
const DIGIT = 0.6;

export class Notes {
  readonly #known = new WeakMap<object, Note>();
  #count = 0;

  /** `box` is the room at the foot of a column. */
  constructor(private readonly context: LayoutContext, public box: Box) {}

  /** A note that is called twice has one number, and stands under the first call. */
  call(span: TextSpan): ReturnType<NonNullable<SpanSetting["footnote"]>> {
    const key = typeof span.footnote === "object" && span.footnote !== null ? span.footnote : span;
    let note = this.#known.get(key);
    if (!note) {
      const label = `${++this.#count}`;
      note = { label, anchor: `${this.context.name} note ${label}`, content: span.footnote };
      this.#known.set(key, note);
    }
    return { label: note.label, anchor: note.anchor, note };
  }

  /** The fragments of a note, and of those that it calls. There are none the second time. */
  take(called: object): Fragment[] {
    const note = called as Note;
    const { label, anchor, content } = note;
    if (content === undefined) return [];
    note.content = undefined;
    const flow = new BlockLayout(this.context, true);
    const item = contentOf(content);
    // A note must share its column with a line of the text.
    const outer = { ...this.box, height: this.box.height / 2 };
    const steps = flow.boxed(
      { anchor },
      outer.theme.footnote,
      outer,
      flow.tagIn(outer, "Note"),
      (box) => {
        const indent = (Math.max(2, label.length) + 1) * DIGIT * box.text.size;
        const rightToLeft = isRightToLeft(plainTextOf(content as TextSpan), box.text.direction ?? "auto");
        return setHanging(flow, item, { label, indent, rightToLeft, body: box.tag }, box);
      },
    );
    const fragments = fragmentsOf(steps);
    return [...fragments, ...fragments.flatMap(({ notes }) => notes ?? [])];
  }
}
