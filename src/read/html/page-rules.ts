// What `@page` rules say of each page (CSS Paged Media 3).
import { PlatenError } from "../../base/errors.ts";
import type { Size } from "../../base/geometry/rect.ts";
import { SIDES } from "../../base/page/margins.ts";
import { PageSize } from "../../base/page/page-size.ts";
import type { PageKind } from "../../layout/box/box.ts";
import { paintsBox } from "../../layout/box/inline-builder.ts";
import { edgesOf } from "../../layout/box/sizes.ts";
import { resolve, type Style } from "../../layout/box/style.ts";
import type { PageOptions } from "../../options/printer.ts";
import { Draft } from "../css/draft.ts";
import { type Declaration, type PageRule, parseDeclarations, splitSelectors } from "../css/sheet.ts";
import { isIdent, type Token, tokensOf } from "../css/tokens.ts";
import { pointsOf } from "../css/values/numbers.ts";
import { type Computed, INITIAL_COMPUTED } from "../markup/computed.ts";
import type { Omissions } from "./omissions.ts";
import type { CssStyler } from "./styler.ts";

export interface PageStyle {
  readonly options: PageOptions | undefined;
  /** It is undefined if it paints nothing and takes no room. */
  readonly frame: Style | undefined;
  /** The boxes of its margins that have content, by name. */
  readonly boxes: ReadonlyMap<string, Computed>;
}

/** Of a side of the paper. */
const MOST_MARGIN = 0.9;
const BOX_NAME = /^((top|bottom)-((left|right)(-corner)?|center)|(left|right)-(top|middle|bottom))$/;

export class PageStyles {
  readonly #known = new Map<string, PageStyle>();

  /** `root` is the style that pages inherit from, and `paper` is the job's own. */
  constructor(
    private readonly rules: readonly PageRule[],
    private readonly setting: { styler: CssStyler; root: Computed; paper: Size; omissions: Omissions },
  ) {}

  styleOf(page: PageKind): PageStyle {
    const matching = this.rules.map((rule, order) => ({ rule, order, weight: weightOf(rule.rule.selectors, page) }))
      .filter(({ weight }) => weight >= 0).sort((a, b) => a.weight - b.weight);
    const key = matching.map(({ order }) => order).join();
    if (!this.#known.has(key)) this.#known.set(key, this.#compute(matching.map(({ rule }) => rule)));
    return this.#known.get(key)!;
  }

  /** The style of each box in a margin, and of each page's frame, that some page may have. */
  styleAll(): Computed[] {
    return this.rules.flatMap(({ rule }) => splitSelectors(rule.selectors)).flatMap((selector) => {
      const name = selector.split(":")[0].trim();
      const page = {
        name,
        index: /:first/i.test(selector) ? 0 : 2,
        isLeft: /:left/i.test(selector),
        isBlank: /:blank/i.test(selector),
      };
      const { frame, boxes } = this.styleOf(page);
      return [...boxes.values(), ...frame ? [{ ...INITIAL_COMPUTED, style: frame }] : []];
    });
  }

  #compute(rules: readonly PageRule[]): PageStyle {
    const { styler, root, paper } = this.setting;
    const declarations = inOrder(rules.flatMap(({ rule }) => rule.declarations));
    const computed = styler.styleFrom(declarations, root);
    const { style, given } = computed;
    const size = computed.inherited.variables!.fillIn(
      declarations.findLast(({ property }) => property === "size")?.value ?? "",
    );
    const own = this.#paperOf(tokensOf(size ?? ""), computed);
    const upright = own.pageSize === undefined ? paper : PageSize.from(own.pageSize);
    const [width, height] = own.orientation === "landscape"
      ? [upright.height, upright.width]
      : [upright.width, upright.height];
    const lengths = [style.marginTop, style.marginRight, style.marginBottom, style.marginLeft].map((length, at) =>
      resolve(length, at % 2 === 0 ? height : width)
    );
    const margins = SIDES.map((side, at) => [side, Math.max(0, lengths[at])] as const).filter(([side, length]) =>
      given!.has(`margin-${side}`) && length >= 0
    );
    // As in a browser, margins that leave no room are passed over.
    const [top, right, bottom, left] = lengths.map((length) => Math.max(0, length) || 0);
    if (left + right > MOST_MARGIN * width || top + bottom > MOST_MARGIN * height) margins.length = 0;
    const options = { ...own, ...margins.length > 0 && { margins: Object.fromEntries(margins) } };
    const names = new Set(
      rules.flatMap(({ boxes }) => boxes.map(({ selectors }) => selectors)).filter((name) => BOX_NAME.test(name)),
    );
    const boxes = [...names].map((name) => {
      const own = rules.flatMap(({ boxes }) => boxes.filter(({ selectors }) => selectors === name)).flatMap((box) =>
        box.declarations
      );
      return [name, styler.styleFrom([...defaultsOf(name), ...inOrder(own)], computed)] as const;
    });
    const isFramed = paintsBox(style) || Object.values(edgesOf(style, width)).some(Boolean);
    return {
      options: Object.keys(options).length > 0 ? options : undefined,
      frame: isFramed ? style : undefined,
      boxes: new Map(boxes.filter(([, { own }]) => own.content)),
    };
  }

  #paperOf(tokens: readonly Token[], page: Computed): PageOptions {
    const { styler, omissions } = this.setting;
    const orientation = tokens.find((token) => isIdent(token, "portrait", "landscape"))
      ?.name as PageOptions["orientation"];
    const [first, second = first] = tokens.filter((token) => !isIdent(token, "auto", "portrait", "landscape"));
    const [width, height] = [first, second].map((token) => pointsOf(token, new Draft(page, styler.environment)));
    const turned = orientation ? { orientation } : {};
    if (first === undefined) return turned;
    try {
      const pageSize = width && height
        ? { width: Math.min(width, height), height: Math.max(width, height) }
        : first.text;
      PageSize.from(pageSize);
      return { pageSize, orientation: width! > height! ? "landscape" : orientation ?? "portrait" };
    } catch (error) {
      if (!(error instanceof PlatenError)) throw error;
      omissions.property(`size: ${first.text || first.number}`);
      return turned;
    }
  }
}

function inOrder(declarations: readonly Declaration[]): Declaration[] {
  return declarations.toSorted((a, b) => Number(a.isImportant) - Number(b.isImportant));
}

/** The specificity of the best of some selectors for a page, or -1 if none is for it. */
function weightOf(selectors: string, { name, index, isLeft, isBlank }: PageKind): number {
  const weights = splitSelectors(selectors).map((selector) => {
    const [own, ...pseudos] = selector.replace(/\s/g, "").split(":");
    const holds = new Map([["first", index === 0], ["blank", isBlank], ["left", isLeft], ["right", !isLeft], [
      `nth(${index + 1})`,
      true,
    ]]);
    if ((own !== "" && own !== name) || !pseudos.every((pseudo) => holds.get(pseudo.toLowerCase()))) return -1;
    return pseudos.reduce(
      (weight, pseudo) => weight + (/^(left|right)$/i.test(pseudo) ? 1 : 100),
      own === "" ? 0 : 1e4,
    );
  });
  return Math.max(...weights);
}

function defaultsOf(name: string): Declaration[] {
  const [edge, part, corner] = name.split("-");
  const isSide = edge === "left" || edge === "right";
  const align = isSide ? "center" : corner ? part === "left" ? "right" : "left" : part;
  return parseDeclarations(`display:block;text-align:${align};vertical-align:${isSide ? part : "middle"}`);
}
