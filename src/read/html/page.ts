// A tree of HTML with all that it refers to, ready to give boxes and the rules of its pages.
import type { Size } from "../../base/geometry/rect.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { type Element, elementsOf, textOf } from "../../base/xml/element.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { unguarded } from "../../host/turn-guard.ts";
import type { Scope } from "../../layout/blocks/scope.ts";
import { BASE_TEXT, DEFAULT_THEME } from "../../layout/blocks/theme.ts";
import type { Art, ImageValue } from "../../layout/box/style.ts";
import type { PageRules } from "../../layout/pages/flow.ts";
import { Draft, isFollowed } from "../css/draft.ts";
import { addPlaces } from "../css/selectors.ts";
import type { StyleSheet } from "../css/sheet.ts";
import { physicalOf } from "../css/shorthands.ts";
import type { Filled, Part, View } from "../document/markup.ts";
import { type Token, tokensOf, urlOf } from "../css/tokens.ts";
import { type Computed, INITIAL_COMPUTED } from "../markup/computed.ts";
import type { Resources } from "../markup/resources.ts";
import { Fonts } from "./fonts.ts";
import { Omissions } from "./omissions.ts";
import { PageStyles } from "./page-rules.ts";
import type { Mode } from "./parse.ts";
import { holdsSheet, loadSheets } from "./sheets.ts";
import { CssStyler } from "./styler.ts";
import { Targets } from "./targets.ts";
import { HtmlBoxBuilder, type Page } from "./builder.ts";

/** What needs a browser to show. */
const LIVE = /^(script|iframe|video|audio|canvas|object|embed|frameset)$/;
/** For a document that does not know its paper: A4. */
const PAPER = { width: 595.28, height: 841.89 };

/** The documents whose footnotes are ready for selectors. */
const withPlaces = new WeakSet<Resources>();

export interface PageSetting {
  readonly mode: Mode;
  readonly isDesigned: boolean;
  /** Those of a whole document, whose parts are pages here. */
  readonly omissions?: Omissions;
}

export class HtmlPage implements Page {
  readonly targets: Targets;
  readonly omissions: Omissions;
  readonly #fonts: Fonts;
  readonly #images = new Map<string, ImageValue>();
  /** What loads each image that has been named and not yet handed on. */
  readonly #pending: (() => Promise<void>)[] = [];
  #sheets: readonly StyleSheet[] = [];
  #paper: Size = PAPER;
  #builder: HtmlBoxBuilder | undefined;
  #pages: PageStyles | undefined;

  private constructor(
    readonly resources: Resources,
    readonly root: Element,
    elements: readonly Element[],
    private readonly setting: PageSetting,
  ) {
    this.targets = new Targets(elements, resources.links);
    this.omissions = setting.omissions ?? new Omissions();
    const generated = (): string[] =>
      this.#sheets.flatMap(({ rules }) =>
        rules.flatMap(({ selectors, declarations }) => selectors.includes(":") ? declarations : [])
      )
        .flatMap(({ property, value }) => property === "content" ? tokensOf(value).map(({ text }) => text) : []);
    this.#fonts = new Fonts(
      resources.origin,
      (isAll) => textOf(root) + (isAll ? generated().join("") : ""),
      setting.isDesigned,
    );
  }

  static async load(
    resources: Resources,
    root: Element,
    setting: PageSetting,
    elements = elementsOf(root),
  ): Promise<HtmlPage> {
    const page = new HtmlPage(resources, root, elements, setting);
    addPlaces(root);
    if (!withPlaces.has(resources)) resources.notes.forEach(addPlaces);
    withPlaces.add(resources);
    const holders = elements.filter(holdsSheet);
    if (holders.length > 0) await page.#loadSheets(holders);
    await resources.prepare(root, elements);
    for (const { name, attributes } of elements) {
      if (LIVE.test(name) && !(name === "script" && /json|template/i.test(attributes.type ?? ""))) {
        page.omissions.element(name);
      }
    }
    return page;
  }

  /** It is undefined for a page of Platen's own look that has no sheet, whose pages can stream. */
  get rules(): PageRules | undefined {
    if (!this.setting.isDesigned && this.#sheets.length === 0) return undefined;
    const pageRules = this.#sheets.flatMap((sheet) => sheet.pageRules);
    const pages = (): PageStyles => {
      this.#pages ??= this.#pagesOf(this.#stylerFor(undefined, this.#paper), BASE_TEXT);
      return this.#pages;
    };
    return {
      isDesigned: this.setting.isDesigned,
      hasPageRules: pageRules.length > 0,
      hasFooter: pageRules.some(({ boxes }) =>
        boxes.some(({ selectors, declarations }) =>
          selectors.startsWith("bottom") || declarations.some(({ value }) => /counter\(\s*page\b/.test(value))
        )
      ),
      optionsOf: (page) => pages().styleOf(page).options,
      styleOf: (page) => pages().styleOf(page).frame,
      marginBoxesOf: (page) => {
        const { styler, scope } = this.#builder!;
        const boxes = [...pages().styleOf(page).boxes];
        return new Map(
          boxes.map(([name, computed]) => [name, new HtmlBoxBuilder(this, styler, scope, page).marginBoxOf(computed)]),
        );
      },
      canvas: () => this.#builder?.canvas,
      isStale: (pageOf) => this.targets.isStale(pageOf),
    };
  }

  async partIn({ scope: known, size = this.#paper, pageOf }: View): Promise<Part> {
    const ready = await this.#loadFonts(known, size);
    await yieldIfBusy();
    const boxIn: Part["boxIn"] = (scope: Scope, filled?: Filled) => {
      const tree = filled?.tree ?? this.root;
      if (filled) addPlaces(tree);
      const styler = scope === known && ready || this.#stylerFor(scope, size, tree);
      this.#builder = new HtmlBoxBuilder(this, styler, scope, undefined, filled);
      this.targets.begin(pageOf);
      const box = this.#builder.build(tree);
      if (this.#sheets.length > 0) this.#pages = this.#pagesOf(styler, scope.text);
      for (const { own, style } of this.#pages?.styleAll() ?? []) {
        const urls = own.content?.flatMap((token) => urlOf(token) ?? []) ?? [];
        for (const image of [...style.effects.images, ...urls.map(this.imageAt)]) this.want(image);
      }
      for (const load of this.#pending.splice(0)) scope.context.opening.push(load);
      return box;
    };
    return { tree: this.root, boxIn };
  }

  /** Loads those of its own fonts that its elements want. It gives the styler that found no more. */
  async #loadFonts(scope: Scope | undefined, size: Size): Promise<CssStyler | undefined> {
    const { guard = unguarded } = this.resources.loading;
    const text = scope?.text ?? BASE_TEXT;
    while (this.#fonts.hasOwn) {
      const styler = guard(() => this.#stylerFor(scope, size));
      const visit = (element: Element, parent: Computed): void => {
        checkNotStopped();
        const computed = styler.styleOf(element, parent);
        if (computed.style.display !== "none") {
          for (const child of element.children) if (typeof child !== "string") visit(child, computed);
        }
      };
      guard(() => {
        visit(this.root, styler.rootOf(text));
        this.#pagesOf(styler, text).styleAll();
      });
      if (!await this.#fonts.load()) return styler;
    }
  }

  readonly imageAt = (url: string): ImageValue => this.#imageOf(url, () => this.resources.images.load(url));

  drawingOf(source: string): ImageValue {
    return this.#imageOf(source, () => this.resources.images.loadSource(source));
  }

  #imageOf(key: string, load: () => Promise<Art | undefined>): ImageValue {
    if (!this.#images.has(key)) this.#images.set(key, { art: undefined, load });
    return this.#images.get(key)!;
  }

  want(image: ImageValue | undefined): void {
    const load = image?.load;
    if (!load) return;
    image.load = undefined;
    this.#pending.push(async () => {
      image.art = await load();
    });
  }

  async #loadSheets(holders: readonly Element[]): Promise<void> {
    const { loading, origin } = this.resources;
    this.#paper = await loading.paper?.() ?? PAPER;
    const { environment } = this.#stylerFor(undefined, this.#paper, { name: "", attributes: {}, children: [] });
    const supports = (property: string, value: readonly Token[]): boolean =>
      property.startsWith("--") ||
      (isFollowed(property) && new Draft(INITIAL_COMPUTED, environment).set(physicalOf(property, false), value));
    this.#sheets = await loadSheets(holders, { ...this.#paper, supports }, origin, loading.guard);
    for (const { fontFaces, skipped } of this.#sheets) {
      for (const face of fontFaces) this.#fonts.declare(face);
      for (const name of ["container", "scope", "counter-style"]) {
        if (skipped.has(name)) this.omissions.property(`@${name}`);
      }
    }
  }

  #stylerFor(scope: Scope | undefined, viewport: Size, root = this.root): CssStyler {
    const { omissions, imageAt, setting: { mode, isDesigned }, resources: { loading: { style } } } = this;
    const theme = isDesigned ? undefined : scope?.theme ?? DEFAULT_THEME;
    return new CssStyler(root, {
      sheets: this.#sheets,
      mode,
      theme,
      style,
      viewport,
      fonts: this.#fonts,
      omissions,
      imageAt,
    });
  }

  #pagesOf(styler: CssStyler, text: Scope["text"]): PageStyles {
    const root = styler.styleOf(this.root, styler.rootOf(text));
    return new PageStyles(this.#sheets.flatMap(({ pageRules }) => pageRules), {
      styler,
      root,
      paper: this.#paper,
      omissions: this.omissions,
    });
  }
}
