// The tree of tags that a screen reader follows. An element is written once a whole page has added nothing to it, so
// memory stays flat.
import { latin1 } from "../../base/bytes.ts";
import { nameSyntax, stringSyntax } from "../../pdf/file/syntax.ts";
import { textString } from "../../pdf/file/writer.ts";
import { type Entries, ref, verbatim } from "./objects.ts";
import type { ObjectStore } from "./store.ts";
import { TableGrid } from "./table-grid.ts";

export interface Element {
  readonly id: number;
  readonly tag: string;
  /** Of its tag's last step. */
  readonly hash: number;
  readonly role: string;
  readonly parent: Element | undefined;
  /** A parent's open kids are a chain. A map would take longer to hash each tag than this does to find it. */
  older: Element | undefined;
  newest: Element | undefined;
  /** The page that it starts on. */
  readonly page: number;
  /** More of its dictionary. */
  entries: string;
  /** Their syntax. */
  kids: string;
  kidCount: number;
  /** The last page that added to it. */
  lastPage: number;
  /** One while it is open, and one for each annotation that is yet to be written. */
  holds: number;
  /** In PDF/UA, for a table: its rows, which wait for its end. */
  grid?: TableGrid<Element>;
}

/** The commonest first. */
// deno-fmt-ignore
const ROLES = [
  "TD", "P", "TR", "LI", "Lbl", "LBody", "Link", "TH", "L", "Table", "H1", "H2", "H3", "H4", "H5", "H6", "Div", "Code",
  "BlockQuote", "Figure", "Caption", "Note", "TOC", "TOCI", "Document",
];
const NUMBERINGS = /^(Disc|Circle|Square|Decimal|(Upper|Lower)(Roman|Alpha))$/;
/** A cell's rows and columns. */
const SPANS = /^(\d{1,9})x(\d{1,9})$/;
/** Steps of one tag. Documents nest far less deep. */
const MAX_STEPS = 1024;
/** PDF 1.4 limits the length of an array, so long lists are cut into groups. */
const MAX_KIDS = 4000;

export class Structure {
  /** That of the first document that states one. */
  language: string | undefined;
  readonly #store: ObjectStore;
  /** What the elements at the top have as their parent. */
  #root = 0;
  #hasCopies = false;
  /** Each with the page that it starts on. */
  readonly #tops: { readonly page: number; readonly id: number }[] = [];
  /** The chain of the open elements that have no parent. */
  #newest: Element | undefined;
  /** By key: what a page's marked stretches, or an annotation, belong to. */
  readonly #parents: number[] = [];
  /** The elements that have a name. Each character of a name is one byte. */
  readonly #ids = new Map<string, number>();
  /** What the roles of copied elements stand for. */
  readonly #roles = new Map<string, string>();
  readonly #namespaces = new Set<string>();
  /** The levels that the open headings were given as, from the outermost. */
  readonly #headings: number[] = [];
  #onPage: number[] = [];
  /** The last that this page asked for. */
  #last: Element | undefined;

  constructor(store: ObjectStore) {
    this.#store = store;
  }

  /** The parent of the elements at the top. To ask for it makes the file a tagged one. */
  get root(): number {
    this.#root ||= this.#store.file.reserve();
    return this.#root;
  }

  /** For an element that is copied from another PDF. */
  addTop(page: number, id: number): void {
    this.#hasCopies = true;
    this.#tops.push({ page, id });
  }

  /** A key in the tree of parents, for what is set later. */
  reserveKey(): number {
    return this.#parents.push(0) - 1;
  }

  setParent(key: number, id: number): void {
    this.#parents[key] = id;
  }

  addId(name: string, element: number): void {
    this.#ids.set(name, element);
  }

  /** Gives the role to write: the one given, unless that already stands for something else. */
  mapRole(role: string, standard: string): string {
    if (!this.#roles.has(role)) this.#roles.set(role, standard);
    return this.#roles.get(role) === standard ? role : standard;
  }

  /** Takes a reference, and gives it back. */
  addNamespace(reference: string): string {
    this.#namespaces.add(reference);
    return reference;
  }

  /** The element of a tag, made along with its ancestors if need be. */
  element(tag: string, page: number, alternative = "", depth = 0): Element {
    const cut = tag.lastIndexOf("/");
    const parent = cut > 0 && depth < MAX_STEPS ? this.#parentOf(tag, cut, page, depth + 1) : undefined;
    const hash = hashOf(tag, cut + 1);
    let known = parent ? parent.newest : this.#newest;
    while (known && !(known.hash === hash && known.tag === tag)) known = known.older;
    this.#last = known ?? this.#create(tag, hash, parent, page, alternative);
    this.#last.lastPage = page;
    return this.#last;
  }

  #create(tag: string, hash: number, within: Element | undefined, page: number, alternative = ""): Element {
    // A parent that is full goes on as a second one.
    const { isAccessible, maxText } = this.#store.standard;
    const isFull = within !== undefined && within.kidCount >= MAX_KIDS && !isAccessible;
    const parent = isFull ? this.#create(within.tag, within.hash, within.parent, page) : within;
    const cut = tag.lastIndexOf("/");
    const key = tag.indexOf(":", cut);
    const more = tag.indexOf(":", key + 1);
    const given = tag.slice(cut + 1, key);
    const attribute = key >= 0 && more >= 0 ? tag.slice(more + 1) : "";
    const known = ROLES[ROLES.indexOf(given)] ?? "Div";
    const role = isAccessible && /^H\d$/.test(known) ? this.#headingFor(Number(known[1]), tag) : known;
    const { file } = this.#store;
    this.#root ||= file.reserve();
    const element: Element = {
      id: file.reserve(),
      tag,
      hash,
      role,
      parent,
      older: parent ? parent.newest : this.#newest,
      newest: undefined,
      page,
      entries: "",
      kids: "",
      kidCount: 0,
      lastPage: page,
      holds: 1,
    };
    element.entries = this.#entriesOf(element, attribute) +
      (alternative && `/Alt${textString(alternative.slice(0, maxText))}`);
    if (isAccessible) this.#joinGrid(element, attribute);
    if (parent) adopt(parent, `${element.id} 0 R`);
    else this.#tops.push({ page, id: element.id });
    if (parent) parent.newest = element;
    else this.#newest = element;
    return element;
  }

  /** PDF/UA lets no level be skipped, so a heading is one level below the nearest that outranks it. */
  #headingFor(level: number, tag: string): string {
    // Their place in the tree may be before headings that have been given a level.
    if (/\/(Table|Note):/.test(tag)) return "P";
    while (this.#headings.at(-1)! >= level) this.#headings.pop();
    return `H${this.#headings.push(level)}`;
  }

  #joinGrid(element: Element, attribute: string): void {
    const { role, parent } = element;
    if (role === "Table") element.grid = new TableGrid();
    const grid = role === "TR" ? parent?.grid : role === "TD" || role === "TH" ? parent?.parent?.grid : undefined;
    const [, rows = 1, columns = 1] = SPANS.exec(attribute) ?? [];
    const isHeld = role === "TR"
      ? grid?.addRow(element)
      : grid?.addCell(parent!, element, Number(rows), Number(columns));
    if (isHeld) element.holds++;
  }

  /** Makes a table's rows all as wide, with no cell that reaches past the last or into another. */
  #closeGrid(grid: TableGrid<Element>): void {
    for (const { row, spanning, missing } of grid.regular()) {
      for (const { cell, rows, columns } of spanning) {
        cell.entries = this.#entriesOf(cell, `${rows}x${columns}`);
        this.#release(cell);
      }
      for (let left = missing; left > 0; left--) {
        adopt(row, `${this.#store.file.object(`<</S/TD/P ${row.id} 0 R>>`)} 0 R`);
      }
      this.#release(row);
    }
  }

  /** Gives the number of a new marked stretch of the page. */
  addContent(element: Element, page: number): number {
    const number = this.#onPage.push(element.id) - 1;
    adopt(element, page === element.page ? `${number}` : `<</Type/MCR/Pg ${page} 0 R/MCID ${number}>>`);
    return number;
  }

  /** Gives what must be called once with the annotation's object, if it is kept. That gives the annotation's key. */
  expectAnnotation(element: Element, page: number): (annotation: number | undefined) => number | undefined {
    element.holds++;
    return (annotation) => {
      if (annotation !== undefined) adopt(element, `<</Type/OBJR/Pg ${page} 0 R/Obj ${annotation} 0 R>>`);
      this.#release(element);
      return annotation && this.#parents.push(element.id) - 1;
    };
  }

  /** Gives the entries for the page's dictionary. */
  endPage(page: number): Entries {
    this.#newest = this.#closeIdle(this.#newest, page);
    this.#last = undefined;
    if (this.#onPage.length === 0) return {};
    const list = this.#store.file.object(`[${this.#onPage.join(" 0 R ")} 0 R]`);
    this.#onPage = [];
    return { StructParents: this.#parents.push(list) - 1, Tabs: "S" };
  }

  /** Gives the entries for the catalogue. It comes after the annotations. */
  finish(): Entries {
    if (this.#store.standard.isAccessible) this.#root ||= this.#store.file.reserve();
    if (this.#root === 0) return {};
    this.endPage(0);
    const leaves = [];
    for (let first = 0; first < this.#parents.length; first += MAX_KIDS) {
      const numbers = this.#parents.slice(first, first + MAX_KIDS).flatMap((id, at) => id ? [[first + at, id]] : []);
      if (numbers.length === 0) continue;
      const Nums = verbatim(`[${numbers.map(([key, id]) => `${key} ${id} 0 R`).join(" ")}]`);
      leaves.push(ref(this.#store.add({ Limits: [numbers[0][0], numbers.at(-1)![0]], Nums })));
    }
    const ids = [...this.#ids.keys()].sort().map((name) => `${stringSyntax(latin1(name))} ${this.#ids.get(name)} 0 R`);
    const roles = [...this.#roles].filter(([role, standard]) => role !== standard).flat().map(nameSyntax);
    const K = this.#tops.sort((a, b) => a.page - b.page).map(({ id }) => ref(id));
    // Readers expect one element at the top, so a merge gets one around those of its parts.
    const root = (this.#hasCopies || this.#store.standard.isAccessible) && K.length > 1
      ? this.#store.file.reserve()
      : this.#root;
    if (root !== this.#root) this.#store.add({ Type: "StructElem", S: "Document", P: ref(root), K }, this.#root);
    this.#store.add({
      Type: "StructTreeRoot",
      K: root === this.#root ? K : [ref(this.#root)],
      ParentTree: { Kids: leaves },
      ParentTreeNextKey: this.#parents.length,
      IDTree: ids.length > 0 ? { Names: verbatim(`[${ids.join(" ")}]`) } : undefined,
      RoleMap: roles.length > 0 ? verbatim(`<<${roles.join(" ")}>>`) : undefined,
      Namespaces: this.#namespaces.size > 0 ? [...this.#namespaces].map(verbatim) : undefined,
    }, root);
    return { StructTreeRoot: ref(root), MarkInfo: { Marked: true } };
  }

  #parentOf(child: string, cut: number, page: number, depth: number): Element {
    // It is nearly always an ancestor of the last.
    let near = this.#last;
    while (near && near.tag.length > cut) near = near.parent;
    const tag = child.slice(0, cut);
    return near?.tag === tag ? near : this.element(tag, page, "", depth);
  }

  /** Closes those of a chain, and of the chains within them, that a page added nothing to. Gives what is left. */
  #closeIdle(newest: Element | undefined, page: number): Element | undefined {
    const kept: Element[] = [];
    for (let element = newest; element;) {
      const { older } = element;
      element.older = undefined;
      element.newest &&= this.#closeIdle(element.newest, page);
      if (element.lastPage === page) kept.push(element);
      else this.#release(element);
      element = older;
    }
    for (let index = 1; index < kept.length; index++) kept[index - 1].older = kept[index];
    return kept.at(0);
  }

  #release(element: Element): void {
    if (--element.holds > 0) return;
    if (element.grid) this.#closeGrid(element.grid);
    this.#write(element);
  }

  #entriesOf({ id, role }: Element, attribute: string): string {
    switch (role) {
      case "Document":
        this.language ??= attribute || undefined;
        return attribute && `/Lang${textString(attribute)}`;
      case "L":
        return NUMBERINGS.test(attribute) ? `/A<</O/List/ListNumbering/${attribute}>>` : "";
      case "TH":
      case "TD": {
        if (role === "TD" && attribute === "") return "";
        const [, rows, columns] = SPANS.exec(attribute) ?? [];
        const entries = (role === "TH" ? "/Scope/Column" : "") + (rows ? `/RowSpan ${rows}/ColSpan ${columns}` : "");
        return entries && `/A<</O/Table${entries}>>`;
      }
      case "Note": {
        this.addId(`note${id}`, id);
        return `/ID(note${id})`;
      }
      default:
        return "";
    }
  }

  #write({ id, role, parent, page, entries, kids }: Element): void {
    const above = parent?.id ?? this.#root;
    this.#store.file.object(`<</S/${role}/P ${above} 0 R/Pg ${page} 0 R/K[${kids}]${entries}>>`, id);
  }
}

function hashOf(tag: string, start: number): number {
  let hash = 0;
  for (let at = start; at < tag.length; at++) hash = (31 * hash + tag.charCodeAt(at)) & 0xffffff;
  return hash;
}

function adopt(parent: Element, kid: string): void {
  parent.kids += parent.kidCount++ === 0 ? kid : ` ${kid}`;
}
