// A document's outermost boxes, laid one under another as they come, so that a long one is never held whole.
import type { Size } from "../../base/geometry/rect.ts";
import { blockBox, BlockFlow } from "../box/block.ts";
import { addExtra, type Box } from "../box/box.ts";
import { adopt, copyOf, type Escaping, extend, FLAGS, type Fragment, moved, newFragment } from "../box/fragment.ts";
import { place } from "../box/layout.ts";
import { sizesOf } from "../box/sizes.ts";
import { anonymousStyle, SOFT_TOP, type TextStyle } from "../box/style.ts";
import { childAt, countOf } from "./cut-stack.ts";

export class Feed {
  /** The boxes that are fixed on each page. */
  readonly fixed: Escaping[] = [];
  readonly #flow: BlockFlow;
  /** The height of all that it has given. */
  #given = 0;

  /** `size` is that of a column. With `isAtTop`, the first soft margin is dropped. */
  constructor(private readonly text: TextStyle, private readonly size: Size, isAtTop: boolean, isRoll = false) {
    const root = addExtra(blockBox(anonymousStyle(text), ""), { trims: isAtTop ? SOFT_TOP : 0 });
    const containing = { width: size.width, height: isRoll ? NaN : size.height, ceiling: size.height };
    this.#flow = new BlockFlow(root, { ...sizesOf(root, containing, size.width, "content", NaN), inner: containing });
  }

  add(box: Box): void {
    this.#flow.add(this.#flow.root, box);
  }

  /** How far down what has been added since the last `take` would reach in a flow. */
  depthIn(flow: Fragment | undefined): number {
    return (flow?.natural ?? 0) + this.#flow.y - this.#given;
  }

  /** Gives what is left of the flow so far, with what has been added since. */
  take(left: Fragment | undefined, isLast: boolean): Fragment {
    const { root, floats } = this.#flow;
    if (isLast) this.#flow.placeAnchors();
    const earlier = left ? copyOf(left) : newFragment(undefined, root.box.style, this.size.width, 0);
    const shift = earlier.natural - this.#given;
    this.#given = Math.max(this.#given, this.#flow.y, floats.bottom);
    const flow = newFragment(undefined, earlier.style, earlier.width, this.#given + shift);
    flow.flags = earlier.flags | FLAGS.flow | FLAGS.visit | (this.text.isThemed ? FLAGS.snug : 0);
    const added = adopt(
      flow,
      root.children.splice(0).map((child) => shift === 0 ? child : moved(child, child.y + shift)),
    );
    const own = root.escaping.splice(0).map((it) => ({ ...it, area: { ...it.area, y: it.area.y + shift } }));
    const escaping = [...added.extra?.escaping ?? [], ...own];
    extend(flow, { escaping: undefined, positioned: earlier.extra?.positioned });
    const page = { x: 0, y: 0, ...this.size };
    this.fixed.push(
      ...place(flow, escaping, ({ box }) => box.style.position !== "fixed", ({ block }) => block ?? page),
    );
    flow.children = [
      ...Array.from({ length: countOf(earlier) }, (_, at) => childAt(earlier, at, 0)),
      ...added.children,
    ];
    flow.reach = Math.max(flow.reach, earlier.reach);
    flow.floatReach = -Infinity;
    return flow;
  }
}
