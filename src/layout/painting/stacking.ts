// Paints a tree of fragments in CSS's order (CSS 2, appendix E). Where that order changes nothing to the eye, floats and
// positioned boxes keep their turn in the document instead, so that the text is read as it was written.
import { EMPTY_RECT, intersect, isEmpty, type Rect, unite } from "../../base/geometry/rect.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { ARTIFACT } from "../../record/marks.ts";
import { FLAGS, type Fragment, NO_FRAGMENTS, walk } from "../box/fragment.ts";
import { INITIAL, PIXEL } from "../box/style.ts";
import { GridLines } from "../grid-lines.ts";
import type { TaggedPainter } from "../tagged-painter.ts";
import { paintOutline } from "./borders.ts";
import { hasContent, hasDecoration, paintContent, paintDecoration, paintMarks } from "./content.ts";
import { clipContext, isStackingContext, opacityOf, overflowClipOf, transformOf } from "./effects.ts";
import { borderShape, clipTo, type Shape } from "./shapes.ts";
import { paintLineBox } from "./text.ts";

/** What a fragment takes from those around it. */
interface Setting {
  readonly clips: readonly Shape[];
  /** What lies outside it is left out, so that no hidden text is there to find. */
  readonly visible: Rect;
  readonly tagged: TaggedPainter;
}

/** The rectangle is its border box. */
interface Placed extends Rect {
  readonly fragment: Fragment;
  readonly setting: Setting;
  /** Of a line: its atoms. Of a table: the rules that are painted after its backgrounds. */
  atoms?: Group[];
  rules?: GridLines;
}

/** What is painted as one: a float, an atom, an item, a positioned box or a stacking context. */
class Group {
  readonly backgrounds: Placed[] = [];
  readonly contents: (Placed | Group)[] = [];
  /** Its ink among that of its stacking context. */
  first = 0;
  end = 0;
  /** Whether it is painted out of its turn in the document. */
  isMoved = false;

  constructor(readonly root: Placed, readonly isContext: boolean) {}

  get z(): number {
    const { zIndex } = this.root.fragment.style;
    return zIndex === "auto" ? 0 : zIndex;
  }
}

/** Beyond this many tests of one rectangle against another, all is painted in CSS's order. */
const MAX_TESTS = 2e6;
const EVERYWHERE = { x: -1e9, y: -1e9, width: 2e9, height: 2e9 };

/** (x, y) is where the fragment's own place counts from. */
export function paintFragment(
  tagged: TaggedPainter,
  fragment: Fragment,
  x: number,
  y: number,
  visible = EVERYWHERE,
): void {
  paintContext(placed(fragment, x, y, { clips: [], visible, tagged }));
}

function placed(fragment: Fragment, left: number, top: number, setting: Setting): Placed {
  const offset = fragment.extra?.offset;
  const x = left + fragment.x + (offset ? offset.x : 0);
  const y = top + fragment.y + (offset ? offset.y : 0);
  const own = fragment.flags & FLAGS.repeat ? { ...setting, tagged: setting.tagged.within(ARTIFACT) } : setting;
  return {
    x,
    y,
    width: fragment.width,
    height: fragment.height,
    fragment,
    setting: own,
    atoms: undefined,
    rules: undefined,
  };
}

function paintContext(root: Placed): void {
  const { fragment, setting: { tagged, visible } } = root;
  const { painter } = tagged;
  if (!isStackingContext(fragment)) return new Context(root).paint();
  const transform = transformOf(fragment, root);
  const opacity = opacityOf(fragment);
  const seen = transform ? transform.invert()?.mapRect(visible) : visible;
  if (!seen || opacity <= 0) return;
  const { blendMode } = fragment.flags & FLAGS.part ? INITIAL.effects : fragment.style.effects;
  const isLayer = opacity < 1 || blendMode !== "normal";
  painter.save();
  if (transform) painter.transform = painter.transform.multiply(transform);
  const setting = { clips: [], visible: clipContext(painter, fragment, root, seen), tagged };
  if (isLayer) painter.beginLayer({ opacity, blendMode });
  const { slice } = fragment.extra ?? {};
  if (slice) paintContext(placed({ ...slice.whole, x: 0, y: -slice.top }, root.x, root.y, setting));
  else new Context({ ...root, setting }).paint();
  if (isLayer) painter.endLayer();
  painter.restore();
}

function meets(a: Rect, b: Rect): boolean {
  return a.x < b.x + b.width - 0.01 && b.x < a.x + a.width - 0.01 && a.y < b.y + b.height - 0.01 &&
    b.y < a.y + a.height - 0.01;
}

class Context {
  readonly #top: Group;
  readonly #layers: Group[] = [];
  /** Where there is ink, in the order of the document. */
  readonly #inks: Rect[] = [];
  #tests = 0;
  /** The clips that are in force. */
  #clips: Setting["clips"] = [];

  constructor(private readonly root: Placed) {
    this.#top = new Group(root, false);
    this.#gather(root, this.#top, undefined);
  }

  paint(): void {
    const moved: Group[] = [];
    const bounds: Rect[] = [];
    for (const layer of this.#layers) {
      const own = this.#boundsOf(layer);
      layer.isMoved = layer.z !== 0 || this.#meetsAny(own, this.#inks, layer.end, this.#inks.length) ||
        this.#meetsAny(own, bounds, 0, bounds.length);
      if (layer.isMoved) moved.push(layer);
      if (layer.isMoved && layer.z === 0) bounds.push(own);
    }
    moved.sort((a, b) => a.z - b.z || (a.root.fragment.box?.order ?? 0) - (b.root.fragment.box?.order ?? 0));
    this.#paintGroup(this.#top, moved.filter(({ z }) => z < 0));
    for (const layer of moved) if (layer.z >= 0) this.#paintGroup(layer);
    this.#clipTo([]);
  }

  #boundsOf({ first, end }: Group): Rect {
    return this.#inks.slice(first, end).reduce(unite, EMPTY_RECT);
  }

  #meetsAny(rect: Rect, others: readonly Rect[], start: number, end: number): boolean {
    this.#tests += end - start;
    if (this.#tests > MAX_TESTS) return true;
    for (let at = start; at < end; at++) if (meets(rect, others[at])) return true;
    return false;
  }

  /** Lists what a fragment paints, and then its children. `rules` are those of the table that it is in. */
  #gather(own: Placed, group: Group, around: GridLines | undefined): void {
    checkNotStopped();
    const { fragment, x, y } = own;
    const { box, line, extra, style, children } = fragment;
    const isDecorated = hasDecoration(fragment);
    if (isDecorated) group.backgrounds.push(own);
    if (line) this.#inks.push({ x: x + line.placed.x, y, width: line.placed.width, height: own.height });
    else if ((isDecorated && group !== this.#top) || box?.extra?.art || extra?.paint) this.#inks.push(own);
    if (line || extra?.paint || extra?.anchors || box?.extra) group.contents.push(own);
    if (around && extra?.rules) extra.rules(around, own, fragment);
    const rules = box?.formatting.name === "table" && style.text.borderCollapse === "collapse"
      ? new GridLines()
      : undefined;
    if (children.length > 0 || extra?.positioned) {
      const clip = overflowClipOf(fragment, own);
      const { clips, visible, tagged } = own.setting;
      const setting = clip ? { clips: [...clips, clip], visible: intersect(visible, clip), tagged } : own.setting;
      const inOrder = box?.formatting.name === "grid" ? itemsInOrder(children) : children;
      for (const child of inOrder) {
        const next = placed(child, x, y + fragment.slack, setting);
        if (line) this.#addToLine(own, next, group);
        else this.#add(next, group, rules ?? around);
      }
      for (const child of extra?.positioned ?? NO_FRAGMENTS) this.#add(placed(child, x, y, setting), group, undefined);
    }
    if (rules && style.text.visibility === "visible") group.backgrounds.push({ ...own, rules });
    if (style.effects.outlineStyle !== "none" && !(fragment.flags & FLAGS.bare)) {
      group.contents.push({ ...own, rules: NO_RULES });
    }
  }

  #addToLine(line: Placed, child: Placed, group: Group): void {
    if (!child.fragment.box) {
      return void group.contents.splice(group.contents.lastIndexOf(line), 0, this.#groupOf(child, undefined));
    }
    line.atoms ??= [];
    line.atoms.push(this.#groupOf(child, undefined));
  }

  #add(child: Placed, group: Group, rules: GridLines | undefined): void {
    const { flags, style, box } = child.fragment;
    const isGroup = flags & FLAGS.atomic || (box && style.position !== "static") || isStackingContext(child.fragment);
    if (!isGroup) return this.#gather(child, group, rules);
    const own = this.#groupOf(child, rules);
    group.contents.push(own);
    if (style.float === "none" || style.position !== "static" || own.isContext) return;
    own.isMoved = this.#meetsAny(this.#boundsOf(own), this.#inks, group.first, own.first);
  }

  #groupOf(root: Placed, rules: GridLines | undefined): Group {
    const { fragment } = root;
    const group = new Group(root, isStackingContext(fragment));
    group.first = this.#inks.length;
    if (fragment.box && (group.isContext || fragment.style.position !== "static")) this.#layers.push(group);
    if (!group.isContext) this.#gather(root, group, rules);
    else {
      if (rules) fragment.extra?.rules?.(rules, root, fragment);
      let bounds: Rect = root;
      walk(
        fragment,
        ({ width, height }, x, y) => {
          bounds = unite(bounds, { x, y, width, height });
        },
        root.x - fragment.x,
        root.y - fragment.y,
      );
      this.#inks.push(transformOf(fragment, root)?.mapRect(bounds) ?? bounds);
    }
    group.end = this.#inks.length;
    return group;
  }

  #clipTo(clips: Setting["clips"]): void {
    const { painter } = this.root.setting.tagged;
    const current = this.#clips;
    if (clips === current) return;
    let shared = 0;
    while (shared < current.length && current[shared] === clips[shared]) shared++;
    for (let at = current.length; at > shared; at--) painter.restore();
    for (const shape of clips.slice(shared)) {
      painter.save();
      clipTo(painter, shape);
    }
    this.#clips = clips;
  }

  #paintGroup(group: Group, behind: readonly Group[] = []): void {
    const { root, backgrounds, contents } = group;
    if (group.isContext) {
      this.#clipTo(root.setting.clips);
      return paintContext(root);
    }
    const ownsFirst = backgrounds[0] === root;
    if (ownsFirst) this.#paintBackground(root);
    for (const layer of behind) this.#paintGroup(layer);
    for (let at = Number(ownsFirst); at < backgrounds.length; at++) this.#paintBackground(backgrounds[at]);
    const isFloat = ({ root: { fragment: { style } }, isContext }: Group): boolean =>
      style.position === "static" && !isContext;
    for (const item of contents) if (item instanceof Group && item.isMoved && isFloat(item)) this.#paintGroup(item);
    for (const item of contents) {
      if (!(item instanceof Group)) this.#paintContent(item);
      else if (!item.isMoved) this.#paintGroup(item);
    }
  }

  #paintBackground(own: Placed): void {
    const { clips, visible, tagged } = own.setting;
    if (isEmpty(visible) || (!meets(own, visible) && own.fragment.style.effects.shadows.length === 0)) return;
    this.#clipTo(clips);
    if (own.rules) own.rules.paint(tagged.artifact());
    else paintDecoration(tagged, own.fragment, rectOf(own));
  }

  #paintContent(own: Placed): void {
    const { fragment, setting: { clips, visible, tagged }, atoms } = own;
    const { box, line, extra, style } = fragment;
    const rect = rectOf(own);
    this.#clipTo(clips);
    if (own.rules) {
      return style.text.visibility === "visible"
        ? paintOutline(tagged.artifact(), style, borderShape(fragment, rect))
        : undefined;
    }
    if (extra?.anchors && !(fragment.flags & FLAGS.openTop)) {
      for (const name of extra.anchors) tagged.painter.addAnchor(rect, name);
    }
    if (box?.extra) paintMarks(tagged, fragment, rect);
    // What is a pixel wide or high was meant not to be seen.
    const isHidden = visible.width < 1.5 * PIXEL || visible.height < 1.5 * PIXEL;
    if (box?.extra && !isHidden && hasContent(box.extra) && (!box.extra.art || meets(own, visible))) {
      paintContent(tagged, fragment, rect);
    }
    if (!isHidden) extra?.paint?.(tagged, rect);
    if (!line) return;
    const { x, width, baseline } = line.placed;
    const { size } = style.text;
    const top = Math.min(0, baseline - 0.7 * size);
    const ink = {
      x: own.x + x - 0.02,
      y: own.y + top,
      width: width + 0.04,
      height: Math.max(own.height, baseline + 0.04) - top,
    };
    const paintAtom = (atom: Group | undefined): void => {
      if (atom && !atom.isMoved) this.#paintGroup(atom);
      this.#clipTo(clips);
    };
    if (isHidden || !meets(ink, visible)) atoms?.forEach(paintAtom);
    else paintLineBox(tagged, line, own, (atom) => paintAtom(atoms?.find(({ root }) => root.fragment.box === atom)));
  }
}

/** A grid's items may overlap, so they are painted in their own order and not row by row. */
function itemsInOrder(children: readonly Fragment[]): Fragment[] {
  return children.flatMap((child) =>
    child.box ? child : child.children.map((item) => ({ ...item, x: item.x + child.x, y: item.y + child.y }))
  )
    .sort((a, b) => a.style.arrangement.order - b.style.arrangement.order || (a.box?.order ?? 0) - (b.box?.order ?? 0));
}

/** Marks an outline among the contents. */
const NO_RULES = new GridLines();

function rectOf({ x, y, width, height }: Rect): Rect {
  return { x, y, width, height };
}
