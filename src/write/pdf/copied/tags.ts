// The tags of pages that stay whole. An element is kept if something in it is on one of those pages.
import { edgesOf } from "../../../base/geometry/rect.ts";
import type { Transform } from "../../../base/geometry/transform.ts";
import { yieldIfBusy } from "../../../host/event-loop.ts";
import { latin1 } from "../../../base/bytes.ts";
import type { Tagging } from "../../../pdf/copy/copier.ts";
import {
  charactersOf,
  Dict,
  dictOf,
  type Entry,
  Ref,
  type Stream,
  type Value,
  withEntries,
} from "../../../pdf/file/objects.ts";
import { nameSyntax } from "../../../pdf/file/syntax.ts";
import type { PdfFile } from "../../../pdf/file/writer.ts";
import type { PdfPage } from "../../../pdf/pages.ts";
import type { Structure } from "../structure.ts";
import type { Source } from "./source.ts";

/** An annotation, an image, a form or a page in the copy. */
interface Owner {
  readonly number: number;
  /** In the tree of parents. */
  readonly key: number;
  /** For one with marked stretches: the element of each, by its number. */
  readonly parents?: Map<number, number>;
  readonly cutMarks?: ReadonlySet<number>;
}

/** A marked stretch, or with no `mark` a whole object. */
interface Item {
  readonly page: PageTags;
  readonly owner: Owner;
  readonly mark: number | undefined;
}

interface Element {
  readonly dict: Dict;
  readonly kids: readonly (Element | Item)[];
  /** The first kept page that it has content on. */
  readonly page: PageTags | undefined;
  /** Whether something in it was left out. */
  readonly hasLoss: boolean;
}

/** These tell of all that an element holds. */
const WORDINGS = ["T", "Alt", "ActualText", "E", "AF"];
const MAX_DEPTH = 200;
const MAX_ROLE_STEPS = 16;
/** A page's stretches are listed by their numbers, so one with a wild number would take a list as long. */
const MAX_MARK = 2 ** 18;
const ELEMENTS_PER_YIELD = 256;

export function isTagged({ document }: Source): boolean {
  return (document.catalog.dict("StructTreeRoot")?.list("K").length ?? 0) > 0;
}

/** What one page of the copy has that an element may hold. */
export class PageTags implements Tagging {
  /** By the ids of their dictionaries, the page's own among them. */
  readonly owners = new Map<number, Owner>();

  constructor(readonly page: number, readonly toSheet: Transform, private readonly structure: Structure) {}

  /** Gives the page's key. */
  addPage({ dict }: PdfPage, cutMarks: ReadonlySet<number>): number {
    return this.#add(dict, { number: this.page, parents: new Map(), cutMarks });
  }

  add(stream: Stream, number: number, cutMarks?: ReadonlySet<number>): string {
    if (this.owners.has(stream.id)) return "";
    if (stream.entries.has("StructParent")) return `/StructParent ${this.#add(stream, { number })}`;
    return `/StructParents ${this.#add(stream, { number, parents: new Map(), cutMarks })}`;
  }

  addAnnotation(annotation: Dict, number: number): number | undefined {
    return annotation.entries.has("StructParent") ? this.#add(annotation, { number }) : undefined;
  }

  #add({ id }: Dict, owner: Omit<Owner, "key">): number {
    const key = this.structure.reserveKey();
    this.owners.set(id, { ...owner, key });
    return key;
  }
}

/** The tags of one copy of one PDF. */
export class TagCopy {
  /** By the ids of their dictionaries. */
  readonly pages = new Map<number, PageTags>();
  readonly #root: Dict;
  readonly #file: PdfFile;
  readonly #seen = new Set<number>();
  /** Where an annotation or a stream is, since an element need not say. */
  readonly #homes = new Map<number, PageTags>();
  #written = 0;

  /** `idSuffix` keeps the names of its elements apart from those of other copies. */
  constructor(
    private readonly source: Source,
    private readonly structure: Structure,
    private readonly idSuffix: string,
  ) {
    this.#root = source.document.catalog.dict("StructTreeRoot")!;
    this.#file = source.copier.file;
  }

  /** `language` is for the elements at the top that state none. */
  async finish(language: Entry): Promise<void> {
    for (const page of this.pages.values()) for (const id of page.owners.keys()) this.#homes.set(id, page);
    const { kids } = await this.#prune(this.#root, undefined, 0);
    for (const top of kids) {
      if (!("dict" in top) || !top.page) continue;
      const dict = withEntries(top.dict, { Lang: top.dict.get("Lang") ?? language });
      this.structure.addTop(top.page.page, await this.#write({ ...top, dict }, this.structure.root));
    }
    for (const { key, parents } of [...this.pages.values()].flatMap(({ owners }) => [...owners.values()])) {
      if (!parents) continue;
      const length = [...parents.keys()].reduce((max, mark) => Math.max(max, mark + 1), 0);
      const list = Array.from({ length }, (_, mark) => parents.has(mark) ? `${parents.get(mark)} 0 R` : "null");
      this.structure.setParent(key, this.#file.object(`[${list.join(" ")}]`));
    }
  }

  async #prune(dict: Dict, inherited: Dict | undefined, depth: number): Promise<Element> {
    if (this.#seen.add(dict.id).size % ELEMENTS_PER_YIELD === 0) await yieldIfBusy();
    const pageDict = dict.dict("Pg") ?? inherited;
    const kids: (Element | Item)[] = [];
    let page: PageTags | undefined;
    let hasLoss = false;
    for (const given of dict.list("K")) {
      const isElement = given instanceof Dict && given.name("S") !== undefined;
      if (given === null || (isElement && (this.#seen.has(given.id) || depth >= MAX_DEPTH))) continue;
      const kid = isElement ? await this.#prune(given, pageDict, depth + 1) : this.#itemOf(given, pageDict);
      hasLoss ||= !kid || ("dict" in kid ? kid.hasLoss : kid.owner.cutMarks?.has(kid.mark!) === true);
      page ??= kid?.page;
      // An element that never held anything, such as an empty cell, keeps its place.
      if (kid && (kid.page || !(kid as Element).hasLoss)) kids.push(kid);
    }
    const own = dict.dict("Pg");
    return { dict, kids, page, hasLoss: hasLoss || (!page && own !== undefined && !this.pages.has(own.id)) };
  }

  #itemOf(given: Value, inherited: Dict | undefined): Item | undefined {
    const reference = given instanceof Dict ? given : dictOf({ MCID: given });
    const pageDict = reference.dict("Pg") ?? inherited;
    const holder = reference.dict("Obj") ?? reference.dict("Stm") ?? pageDict;
    const page = pageDict && !reference.dict("Obj")
      ? this.pages.get(pageDict.id)
      : this.pages.get(pageDict?.id ?? 0) ?? this.#homes.get(holder?.id ?? 0);
    const owner = page?.owners.get(holder?.id ?? 0);
    const mark = reference.number("MCID");
    const isSound = mark === undefined
      ? !owner?.parents
      : owner?.parents && Number.isInteger(mark) && mark >= 0 && mark < MAX_MARK;
    return owner && isSound ? { page: page!, owner, mark } : undefined;
  }

  /** Gives the element's number. */
  async #write(element: Element, parent: number, isInLoss = false): Promise<number> {
    if (++this.#written % ELEMENTS_PER_YIELD === 0) await yieldIfBusy();
    const { dict, page, hasLoss } = element;
    const number = this.#file.reserve();
    // An empty element that names no page may have been on one that was left out.
    const isDoubtful = hasLoss || (isInLoss && !page && !dict.dict("Pg"));
    const kids: string[] = [];
    for (const kid of element.kids) {
      kids.push("dict" in kid ? `${await this.#write(kid, number, isDoubtful)} 0 R` : this.#adopt(kid, number, page!));
    }
    const id = dict.string("ID");
    if (id) this.structure.addId(charactersOf(id) + this.idSuffix, number);
    const own: Record<string, Entry> = {
      Lang: dict.get("Lang"),
      ID: this.#renamed(id ?? null),
      A: this.#attributesOf(element),
      ...Object.fromEntries((isDoubtful ? [] : WORDINGS).map((key) => [key, dict.entries.get(key) ?? null])),
    };
    const place = `/P ${parent} 0 R${page ? `/Pg ${page.page} 0 R` : ""}/K[${kids.join(" ")}]`;
    return this.#file.object(
      `<</Type/StructElem${this.#roleOf(dict)}${place}${this.source.copier.entries(dictOf(own))}>>`,
      number,
    );
  }

  #adopt({ page, owner, mark }: Item, element: number, elementPage: PageTags): string {
    if (mark === undefined) {
      this.structure.setParent(owner.key, element);
      return `<</Type/OBJR/Pg ${page.page} 0 R/Obj ${owner.number} 0 R>>`;
    }
    owner.parents!.set(mark, element);
    if (owner.number === elementPage.page) return `${mark}`;
    return `<</Type/MCR/Pg ${page.page} 0 R${
      owner.number === page.page ? "" : `/Stm ${owner.number} 0 R`
    }/MCID ${mark}>>`;
  }

  /** A role of the source's own keeps its name, unless another file means something else by that. */
  #roleOf(element: Dict): string {
    const role = element.name("S")!;
    const space = element.entries.get("NS");
    if (space instanceof Ref) {
      return `/S${nameSyntax(role)}/NS ${this.structure.addNamespace(this.source.copier.value(space))}`;
    }
    const map = this.#root.dict("RoleMap");
    let standard = role;
    for (let step = 0; step < MAX_ROLE_STEPS; step++) standard = map?.name(standard) ?? standard;
    return `/S${nameSyntax(this.structure.mapRole(role, standard))}`;
  }

  /** Those of its classes become its own, since the classes of two files may clash. */
  #attributesOf({ dict, page, hasLoss }: Element): Entry {
    const classes = dict.list("C").flatMap((name) =>
      typeof name === "string" ? this.#root.dict("ClassMap")?.list(name) ?? [] : []
    );
    const attributes = [...classes, ...dict.list("A")].filter((item) => item instanceof Dict).map((given) => {
      const box = given.rect("BBox");
      return withEntries(given, {
        BBox: box && page ? edgesOf(page.toSheet.mapRect(box)) : null,
        Headers: given.array("Headers")?.map((id) => this.#renamed(id)) ?? null,
        ...hasLoss ? { Summary: null, P: null } : {},
      });
    });
    return attributes.length > 1 ? attributes : attributes[0] ?? null;
  }

  #renamed(id: Value): Value {
    return id instanceof Uint8Array ? latin1(charactersOf(id) + this.idSuffix) : id;
  }
}
