// Cuts a fragment into the part that fits some room and the rest (CSS Fragmentation 3). Nothing is laid out again, so a
// break can be sought back and forth. It is sought with no rule broken, then with each stronger rule allowed.
import { checkNotStopped } from "../../base/stop-flag.ts";
import {
  bottomOf,
  copyOf,
  type Cut,
  type Cutting,
  extend,
  FLAGS,
  type Fragment,
  LAST_RESORT,
  newFragment,
  type Region,
  ROUNDING,
} from "../box/fragment.ts";
import { PIXEL } from "../box/style.ts";
import { cutRow } from "./cut-row.ts";
import { cutStack } from "./cut-stack.ts";

export interface CutterOptions {
  readonly height: number;
  readonly hasColumns: boolean;
  /** Whether what cannot be cut is sliced where it is too tall, as on pages. Otherwise it overflows. */
  readonly slices?: boolean;
  /** Whether it fails where it would have to break a rule even at the top, as when columns are balanced. */
  readonly isStrict?: boolean;
}

export class Cutter implements Cutting {
  readonly height: number;
  readonly hasColumns: boolean;
  waiting: Promise<unknown> | undefined;
  /** Whether a line of Platen's own text is taller than a whole column. */
  overflows = false;
  /** Rows within rows, and floats within floats, would each try every tolerance again. */
  readonly #known = new Map<Fragment["children"], Map<string, Cut | undefined>>();

  constructor(private readonly options: CutterOptions) {
    this.height = options.height;
    this.hasColumns = options.hasColumns;
  }

  attempt(fragment: Fragment, given: Region): Cut | undefined {
    const { flags, style } = fragment;
    const fits = fragment.reach <= given.room + ROUNDING;
    if (fits && !(flags & FLAGS.visit)) return { head: fragment };
    checkNotStopped();
    // At the top, there is no better place for what should stay together.
    const isKept = fragment.box && style.breakInside > given.tolerance && (!given.isAtTop || this.options.isStrict);
    const region = isKept && fragment.height > given.room + ROUNDING ? { ...given, tolerance: -1 } : given;
    if (fragment.extra?.cut) return fragment.extra.cut(fragment, region, this);
    if (flags & FLAGS.monolithic) return this.#cutMonolith(fragment, region);
    const cut = flags & FLAGS.row ? cutRow : cutStack;
    if (fragment.children.length === 0) return cut(fragment, region, this);
    const key =
      `${region.room} ${region.tolerance} ${region.isAtTop} ${fragment.height} ${fragment.y} ${fragment.slack} ${flags}`;
    const known = this.#known.get(fragment.children) ?? new Map<string, Cut | undefined>();
    if (!known.has(key)) known.set(key, cut(fragment, region, this));
    this.#known.set(fragment.children, known);
    return known.get(key);
  }

  #cutMonolith(fragment: Fragment, region: Region): Cut | undefined {
    const { room, tolerance, isAtTop } = region;
    const { line, children, height } = fragment;
    const isTooTall = height > room + ROUNDING;
    // What overflows an inline block goes on to the next page, as that of any other box does.
    if (!isTooTall) {
      return line && this.options.slices && fragment.reach > room + PIXEL
        ? this.attempt(opened(fragment), region)
        : { head: fragment };
    }
    if (!isAtTop || tolerance < LAST_RESORT || this.options.isStrict) return undefined;
    if (!this.options.slices || height < room + PIXEL || room <= 0) return { head: fragment };
    if (!line) return slice(fragment, room);
    if (children.some((child) => bottomOf(child) > room)) return cutRow(opened(fragment), region, this);
    this.overflows ||= fragment.style.text.isThemed && height > this.height;
    return { head: fragment };
  }
}

/** A line as a row of its text and its atoms, so that each can be cut by itself. */
function opened(fragment: Fragment): Fragment {
  const line = fragment.line!;
  const text = newFragment(undefined, fragment.style, fragment.width, 0);
  text.y = Math.max(0, line.placed.baseline - fragment.style.text.size);
  text.height = Math.min(fragment.height - text.y, 1.25 * fragment.style.text.size);
  text.reach = text.height;
  text.flags |= FLAGS.monolithic;
  text.line = { ...line, placed: { ...line.placed, baseline: line.placed.baseline - text.y } };
  const row = copyOf(fragment);
  row.flags = row.flags & ~FLAGS.monolithic | FLAGS.row;
  row.line = undefined;
  row.children = [...fragment.children, text];
  return row;
}

/** An image that no page holds is shown a part at a time. */
function slice(fragment: Fragment, room: number): Cut {
  const { whole = fragment, top = 0 } = fragment.extra?.slice ?? {};
  const [head, tail] = [[top, room], [top + room, fragment.height - room]].map(([from, height]) => {
    const part = newFragment(undefined, fragment.style, fragment.width, height);
    part.x = fragment.x;
    part.flags |= fragment.flags & (FLAGS.beside | FLAGS.monolithic);
    return extend(part, { slice: { whole, top: from } });
  });
  head.y = fragment.y;
  tail.after = fragment.after;
  return { head, tail };
}
