// What the parts of one document share: its links, its images, its formulas and its footnotes.
import { show, type Warning, type WarningCode } from "../../base/errors.ts";
import { type Element, elementsOf, textOf } from "../../base/xml/element.ts";
import { addExtra } from "../../layout/box/box.ts";
import type { Art } from "../../layout/box/style.ts";
import type { Loading, Markup, Part } from "../document/markup.ts";
import type { Origin } from "../references.ts";
import type { Formula } from "./formula-box.ts";
import type { Typesetter } from "./formulas.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { ImageLoader } from "./images.ts";
import { Links } from "./links.ts";
import { FORMULA } from "./names.ts";

const MAX_WARNINGS = 50;

export class Resources {
  readonly origin: Origin;
  readonly links: Links;
  readonly images: ImageLoader;
  readonly arts: WeakMap<Element, Art> = new WeakMap();
  readonly formulas: WeakMap<Element, Formula> = new WeakMap();
  /** Markdown's footnotes by their labels, and those that have been called. */
  readonly notes: Map<string, Element> = new Map();
  readonly called: Set<string> = new Set();
  /** The remote files that were not fetched. */
  readonly #remote = new Set<string>();
  #typesetter: Typesetter | undefined;

  constructor(readonly markup: Markup, readonly loading: Loading, drawingOf: Origin["drawingOf"]) {
    const told = new Set<string>();
    const warn = (code: WarningCode, message: string): void => {
      if (told.size < MAX_WARNINGS && !told.has(message)) loading.warn({ code, message });
      told.add(message);
    };
    const { name, folder, embedded } = markup;
    const refuse = (href: string): void => void this.#remote.add(href);
    this.origin = { kind: "document", name, folder, access: loading, embedded, warn, refuse, drawingOf };
    this.links = new Links(markup);
    this.images = new ImageLoader(this.origin, loading, !this.isMarkdown);
  }

  get isMarkdown(): boolean {
    return this.markup.kind === "markdown";
  }

  /** Loads the images and formulas of a tree. */
  async prepare(tree: Element, elements = elementsOf(tree)): Promise<void> {
    for (const element of elements) {
      const { name, attributes: { src, srcset } } = element;
      if (name === "img") {
        const art = await this.images.load(src || srcset?.trim().split(/\s+/)[0].replace(/,$/, "") || "");
        if (art) this.arts.set(element, art);
      } else if (name === FORMULA || name === "math") {
        this.#typesetter ??= new (await import("./formulas.ts")).Typesetter(this.loading.guard);
        const formula = this.#typesetter.typeset(element);
        await yieldIfBusy();
        this.loading.signal?.throwIfAborted();
        if (typeof formula !== "string") this.formulas.set(element, formula);
        else {this.origin.warn(
            "invalid-formula",
            `The formula ${
              show(textOf(element))
            } in the document ${this.markup.name} prints as it was typed: ${formula}.`,
          );}
      }
    }
  }

  /** The first part gets the file's anchor. After the last, the document gives its warnings, with `more`. */
  async *framed(parts: AsyncIterable<Part>, more: () => Warning[]): AsyncGenerator<Part> {
    const framed = ({ tree, boxIn }: Part, isFirst: boolean, isLast: boolean): Part => ({
      tree,
      boxIn: (scope, filled) => {
        const box = boxIn(scope, filled);
        if (isFirst && this.markup.path) {
          addExtra(box, { anchors: [this.links.anchorOf(), ...box.extra?.anchors ?? []] });
        }
        if (isLast) scope.context.opening.push(() => this.finish(more()));
        return box;
      },
    });
    let held: Part | undefined;
    let count = 0;
    for await (const part of parts) {
      if (held) yield ++count === 1 ? framed(held, true, false) : held;
      held = part;
    }
    if (held) yield framed(held, count === 0, true);
  }

  /** Gives some warnings, and those that only the whole document shows. */
  finish(warnings: readonly Warning[]): void {
    for (const { code, message } of warnings) this.origin.warn(code, message);
    const { name } = this.markup;
    const listed = ([first, ...others]: readonly string[]): string =>
      show(first) + (others.length > 0 ? ` and ${others.length} more` : "");
    const remote = [...this.#remote];
    if (remote.length > 0) {
      const message = `The document ${name} refers to ${
        listed(remote)
      }, and no URL is fetched. Allow the host with --allow-host or the option fetch, or copy the files into the document's folder.`;
      this.origin.warn("refused-reference", message);
    }
    const missing = this.links.missing().map((id) => `#${id}`);
    if (missing.length > 0) {
      this.origin.warn(
        "missing-anchor",
        `The document ${name} links to ${listed(missing)}, which it lacks. Such a link leads nowhere.`,
      );
    }
  }
}
