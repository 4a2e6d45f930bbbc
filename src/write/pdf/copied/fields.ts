// The form of the file that is being written: the fields whose widgets are on its pages.
import { latin1 } from "../../../base/bytes.ts";
import { Field } from "../../../pdf/annotations/fields.ts";
import { styleOf } from "../../../pdf/annotations/lettering.ts";
import { Copied } from "../../../pdf/copy/resources.ts";
import { charactersOf, Dict, dictOf, type Entry } from "../../../pdf/file/objects.ts";
import { nameSyntax, textBytes } from "../../../pdf/file/syntax.ts";
import { textOf } from "../../../pdf/file/text-string.ts";
import { type Entries, ref, verbatim } from "../objects.ts";
import type { ObjectStore } from "../store.ts";
import type { Source } from "./source.ts";
import { uniqueName } from "./unique-name.ts";

/** A field above a widget. */
interface Node {
  readonly number: number;
  readonly dict: Dict;
  readonly parent: Node | undefined;
  readonly kids: number[];
  /** The states that its kept buttons can take. */
  readonly states: Set<string>;
}

const FIELD_KEYS = ["FT", "T", "TU", "TM", "Ff", "V", "DV", "DA", "Q", "DS", "RV", "Opt", "TI", "I", "MaxLen"];
const FONT_IN_STYLE = /\/[^\s/]+(?=\s+[-+\d.]+\s+Tf)/;

export class Form {
  readonly roots: number[] = [];
  readonly #names = new Set<string>();
  /** By their names. */
  readonly #fonts = new Map<string, string>();

  constructor(readonly store: ObjectStore) {}

  /** Fields of the same name share one value, so those of another file, or of another copy, get a number. */
  claimName(name: string): string {
    const unique = uniqueName(name, (other) => this.#names.has(other));
    this.#names.add(unique);
    return unique;
  }

  /** Gives the name that the font has here. */
  addFont(name: string, syntax: string): string {
    const unique = uniqueName(name, (other) => (this.#fonts.get(other) ?? syntax) !== syntax);
    this.#fonts.set(unique, syntax);
    return unique;
  }

  /** Gives the entries for the catalogue. Every field has its appearance, so readers are not asked to make any. */
  finish(): Entries {
    if (this.roots.length === 0) return {};
    const Font = verbatim(`<<${Array.from(this.#fonts, ([name, font]) => `${nameSyntax(name)} ${font}`).join(" ")}>>`);
    return { AcroForm: ref(this.store.add({ Fields: this.roots.map(ref), DR: { Font } })) };
  }
}

/** The fields of one copy of one PDF. */
export class FieldCopy {
  readonly #own: Dict;
  /** By the ids of their dictionaries. */
  readonly #nodes = new Map<number, Node>();
  readonly #rootNames = new Map<string, string>();

  constructor(private readonly source: Source, private readonly form: Form) {
    this.#own = source.document.catalog.dict("AcroForm") ?? new Dict();
  }

  /** Gives what changes in the widget's dictionary. */
  addWidget(widget: Dict, number: number): Record<string, Entry> {
    const parent = this.#nodeOf(new Field(widget, this.#own).ancestors);
    (parent?.kids ?? this.form.roots).push(number);
    for (const state of widget.dict("AP")?.dict("N")?.entries.keys() ?? []) parent?.states.add(state);
    if (this.#own.get("XFA") !== null) this.source.lose("xfa");
    return this.#changesOf(widget, parent);
  }

  /** With `hasAllPages`, the fields that are on no page are kept too. */
  finish(hasAllPages: boolean): void {
    if (hasAllPages && this.source.document.access.annotations !== "none") this.#addUnplaced();
    for (const { number, dict, parent, kids, states } of this.#nodes.values()) {
      const entries = new Map(FIELD_KEYS.map((key) => [key, dict.entries.get(key) ?? null]));
      // The button that is chosen may be on a page that was left out.
      if (!hasAllPages && !states.has(dict.name("V") ?? "") && dict.name("V")) entries.set("V", "Off");
      const own = dictOf({ ...Object.fromEntries(entries), ...this.#changesOf(dict, parent) });
      const list = kids.length === 0 ? "" : `/Kids [${kids.map((kid) => `${kid} 0 R`).join(" ")}]`;
      this.form.store.file.object(`<<${this.source.copier.entries(own)} ${list}>>`, number);
    }
  }

  #addUnplaced(): void {
    const seen = new Set<number>();
    const fields = this.#own.list("Fields");
    for (const field of fields) {
      if (!(field instanceof Dict) || seen.has(field.id) || field.get("Rect") !== null) continue;
      seen.add(field.id);
      for (const kid of field.list("Kids")) fields.push(kid);
      const described = new Field(field, this.#own);
      if (described.isSigned) this.source.lose("signatures");
      else if (field.list("Kids").length === 0) this.#nodeOf([field, ...described.ancestors]);
    }
  }

  /** `lineage` has the nearest first. */
  #nodeOf([dict, ...above]: readonly Dict[]): Node | undefined {
    if (!dict || this.#nodes.has(dict.id)) return dict && this.#nodes.get(dict.id);
    const parent = this.#nodeOf(above);
    const node = { number: this.form.store.file.reserve(), dict, parent, kids: [], states: new Set<string>() };
    (parent?.kids ?? this.form.roots).push(node.number);
    this.#nodes.set(dict.id, node);
    if (dict.dict("AA")?.entries.size) this.source.lose("scripts");
    return node;
  }

  /** A field at the top takes over what it had from its own form. */
  #changesOf(field: Dict, parent: Node | undefined): Record<string, Entry> {
    const style = field.string("DA") ?? (parent ? undefined : this.#own.string("DA"));
    const DA = style ? this.#restyle(style, field) : null;
    if (parent) return { DA, Parent: new Copied(parent.number) };
    const name = textOf(field.get("T"));
    if (!this.#rootNames.has(name)) this.#rootNames.set(name, this.form.claimName(name));
    const unique = this.#rootNames.get(name)!;
    return { DA, Q: field.get("Q") ?? this.#own.get("Q"), T: unique === name ? field.get("T") : textBytes(unique) };
  }

  /** Only the fonts that fields name are copied, since a form's resources are often those of all its pages. */
  #restyle(style: Uint8Array, field: Dict): Uint8Array {
    const { copier } = this.source;
    const resources = [field.dict("DR"), this.#own.dict("DR")].filter((dict) => dict !== undefined);
    const { fontName, font } = styleOf(style, 0, resources);
    if (!font) return style;
    copier.fontOf(font)!.isOpenEnded = true;
    const entry = resources.map((dict) => dict.dict("Font")?.entries.get(fontName)).find(Boolean)!;
    const name = nameSyntax(this.form.addFont(fontName, copier.value(entry)));
    return latin1(charactersOf(style).replace(FONT_IN_STYLE, () => name));
  }
}
