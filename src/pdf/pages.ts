// The tree of pages. It is walked by its counts, so finding one page does not read the others.
import { intersect, isEmpty, type Rect, type Size, unite } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { Dict, type Entry, resolve } from "./file/objects.ts";
import { Damage } from "./problems.ts";
import type { PageBoxes } from "../record/page-content.ts";

export interface PdfPage {
  readonly dict: Dict;
  readonly resources: Dict;
  /** The part that is shown, in the page's own coordinates. */
  readonly box: Rect;
  /** The whole sheet, in the same coordinates. It is undefined if the file states none. */
  readonly media: Rect | undefined;
  /** Clockwise, in degrees: 0, 90, 180 or 270. */
  readonly rotation: number;
  /** The points in each of its units. */
  readonly unit: number;
  /** As it is shown, in points: cropped, turned and in its unit. */
  readonly size: Size;
  /** From the page's own coordinates to points from the top left corner of what is shown. */
  readonly transform: Transform;
  /** The file has lost it, and it is blank. */
  readonly isMissing: boolean;
}

/** A node with those above it, from which it inherits. */
type Lineage = readonly Dict[];

/** What a page that states no size has, by the custom of other readers. */
const LETTER: Rect = { x: 0, y: 0, width: 612, height: 792 };
const MAX_DEPTH = 256;
/** A higher count is likely to come of branches that are used again and again, which a walk enters only once. */
const MAX_TRUSTED_COUNT = 500_000;

export class PageTree {
  readonly #root: Dict;
  /** For each node that has been entered, by its id, how many pages come before each kid. None if all are pages. */
  readonly #starts = new Map<number, readonly number[] | undefined>();
  /** Every page, once the counts have proved wrong. */
  #walked: { readonly above: Lineage; readonly entry: Entry }[] | undefined;

  constructor(catalog: Dict) {
    const root = catalog.dict("Pages");
    if (!root) throw new Damage("it has no pages");
    this.#root = root;
    if (!this.#descend(0) || this.count > MAX_TRUSTED_COUNT) this.#walk();
  }

  /** It may change when a page is read, if that shows the file's counts to be wrong. */
  get count(): number {
    return this.#walked?.length ?? this.#root.number("Count")!;
  }

  page(index: number): PdfPage {
    const found = this.#walked ? undefined : this.#descend(index);
    if (found) return pageOf(found);
    const leaf = (this.#walked ?? this.#walk())[index];
    const dict = resolve(leaf?.entry);
    return pageOf([...leaf?.above ?? [], dict instanceof Dict ? dict : new Dict()]);
  }

  #descend(index: number): Lineage | undefined {
    const lineage = [this.#root];
    for (let node = this.#root, rest = index; lineage.length < MAX_DEPTH;) {
      const kids = kidsOf(node);
      if (!kids || !this.#measure(node, kids)) return undefined;
      const starts = this.#starts.get(node.id);
      const place = starts ? starts.findLastIndex((start) => start <= rest) : rest;
      const kid = resolve(kids[place]);
      if (!(kid instanceof Dict)) return undefined;
      lineage.push(kid);
      rest -= starts ? starts[place] : place;
      if (!kidsOf(kid)) return rest === 0 ? lineage : undefined;
      if (!starts && kid.number("Count") !== 1) return undefined;
      node = kid;
    }
  }

  /** Says whether a node's count is that of its kids. */
  #measure(node: Dict, kids: readonly Entry[]): boolean {
    if (this.#starts.has(node.id)) return true;
    const count = node.number("Count");
    let starts: number[] | undefined;
    if (count !== kids.length) {
      starts = [];
      let total = 0;
      for (const kid of kids.map(resolve)) {
        starts.push(total);
        total += kid instanceof Dict && kidsOf(kid) ? kid.number("Count") ?? NaN : 1;
      }
      if (total !== count || !Number.isSafeInteger(total) || total < 0) return false;
    }
    this.#starts.set(node.id, starts);
    return true;
  }

  #walk(): { above: Lineage; entry: Entry }[] {
    const leaves: { above: Lineage; entry: Entry }[] = [];
    const entered = new Set<number>();
    const visit = (entry: Entry, above: Lineage): void => {
      const node = resolve(entry);
      const kids = node instanceof Dict ? kidsOf(node) : undefined;
      if (!(node instanceof Dict) || !kids) {
        if (!(node instanceof Dict && node.name("Type") === "Pages")) leaves.push({ above, entry });
        return;
      }
      if (entered.has(node.id) || above.length >= MAX_DEPTH) return;
      entered.add(node.id);
      const lineage = [...above, node];
      for (const kid of kids) visit(kid, lineage);
    };
    visit(this.#root, []);
    this.#walked = leaves;
    return leaves;
  }
}

/** In points from the top left corner of what is shown. It is undefined if the page states no trim box. */
export function boxesOf({ dict, box, transform }: PdfPage): PageBoxes | undefined {
  const stated = dict.rect("TrimBox");
  const trim = stated && intersect(stated, box);
  if (!trim || isEmpty(trim)) return undefined;
  const bleed = unite(trim, intersect(dict.rect("BleedBox") ?? box, box));
  return { trim: transform.mapRect(trim), bleed: transform.mapRect(bleed) };
}

function kidsOf(node: Dict): Entry[] | undefined {
  const kids = node.get("Kids");
  return Array.isArray(kids) ? kids : undefined;
}

function pageOf(lineage: Lineage): PdfPage {
  const dict = lineage.at(-1)!;
  const holderOf = (key: string): Dict => lineage.findLast((node) => node.get(key) !== null) ?? dict;
  const stated = holderOf("MediaBox").rect("MediaBox");
  const media = stated && !isEmpty(stated) ? stated : LETTER;
  const cropped = intersect(media, holderOf("CropBox").rect("CropBox") ?? media);
  const box = isEmpty(cropped) ? media : cropped;
  const degrees = Math.round((holderOf("Rotate").number("Rotate") ?? 0) / 90) * 90;
  const statedUnit = dict.number("UserUnit") ?? 1;
  const unit = statedUnit > 0 ? statedUnit : 1;
  const upright = Transform.identity.rotate(degrees).scale(unit, -unit);
  const shown = upright.mapRect(box);
  // Subtracting the edges leaves noise in the last digits.
  const size = { width: +shown.width.toPrecision(10), height: +shown.height.toPrecision(10) };
  return {
    dict,
    resources: holderOf("Resources").dict("Resources") ?? new Dict(),
    box,
    media: media === stated ? media : undefined,
    rotation: (degrees % 360 + 360) % 360,
    unit,
    size,
    transform: Transform.identity.translate(-shown.x, -shown.y).multiply(upright),
    isMissing: dict.id === 0,
  };
}
