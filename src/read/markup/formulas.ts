// TeX and MathML, typeset by MathJax.
import { MathJaxTexFont } from "npm:@mathjax/mathjax-tex-font@4.1.3/js/svg.js";
import type { LiteElement } from "npm:@mathjax/src@4.1.3/js/adaptors/lite/Element.js";
import { liteAdaptor } from "npm:@mathjax/src@4.1.3/js/adaptors/liteAdaptor.js";
import { HTMLHandler } from "npm:@mathjax/src@4.1.3/js/handlers/html/HTMLHandler.js";
import { MathML } from "npm:@mathjax/src@4.1.3/js/input/mathml.js";
import { TeX } from "npm:@mathjax/src@4.1.3/js/input/tex.js";
import "npm:@mathjax/src@4.1.3/js/input/tex/ams/AmsConfiguration.js";
import "npm:@mathjax/src@4.1.3/js/input/tex/boldsymbol/BoldsymbolConfiguration.js";
import "npm:@mathjax/src@4.1.3/js/input/tex/braket/BraketConfiguration.js";
import "npm:@mathjax/src@4.1.3/js/input/tex/cancel/CancelConfiguration.js";
import "npm:@mathjax/src@4.1.3/js/input/tex/color/ColorConfiguration.js";
import "npm:@mathjax/src@4.1.3/js/input/tex/mathtools/MathtoolsConfiguration.js";
import "npm:@mathjax/src@4.1.3/js/input/tex/newcommand/NewcommandConfiguration.js";
import "npm:@mathjax/src@4.1.3/js/input/tex/textmacros/TextMacrosConfiguration.js";
import { SVG } from "npm:@mathjax/src@4.1.3/js/output/svg.js";
import { OutOfTime } from "../../base/stop-flag.ts";
import { type Element, elementsOf, textOf } from "../../base/xml/element.ts";
import { xmlOf } from "../../base/xml/write.ts";
import { type Guard, interruptibly, unguarded } from "../../host/turn-guard.ts";
import { layoutLine } from "../../text/line.ts";
import { resolveStyle } from "../../text/style.ts";
import type { Formula } from "./formula-box.ts";
import { formulaOf, TEXT_STYLE } from "./formula-outlines.ts";

const PACKAGES = ["base", "ams", "boldsymbol", "braket", "cancel", "color", "mathtools", "newcommand", "textmacros"];
/** In milliseconds, for one formula. */
const MAX_TIME = 5000;
/** In characters. */
const MAX_LENGTH = 100_000;

/** One for each document, whose formulas share their macros. */
export class Typesetter {
  readonly #convert: (source: string, isTex: boolean, display: boolean) => Element;

  constructor(private readonly guard: Guard = unguarded) {
    const adaptor = liteAdaptor();
    const output = new SVG({ fontData: MathJaxTexFont, fontCache: "none", linebreaks: { inline: false } });
    // What its font lacks is set in Platen's.
    output.measureTextNode = (node) => ({
      w: layoutLine(adaptor.textContent(node as LiteElement), resolveStyle(TEXT_STYLE), 0),
      h: 0.75,
      d: 0.2,
    });
    const refuse = (_: unknown, error: Error): never => {
      throw error;
    };
    const [tex, mathMl] = [new TeX({ packages: PACKAGES, formatError: refuse }), new MathML({ parseAs: "xml" })]
      .map((input) => new HTMLHandler(adaptor).create("", { InputJax: input, OutputJax: output }));
    const treeOf = ({ kind, attributes, children, value }: LiteElement & { value?: string }): Element | string =>
      value ?? { name: kind, attributes, children: (children as LiteElement[]).map(treeOf) };
    this.#convert = (source, isTex, display) =>
      treeOf((isTex ? tex : mathMl).convert(source, { display }) as LiteElement) as Element;
  }

  /** For one that cannot be typeset, it gives the reason. */
  typeset(element: Element): Formula | string {
    const isTex = element.name !== "math";
    const source = isTex ? textOf(element) : xmlOf(element);
    if (source.length > MAX_LENGTH) return `it has over ${MAX_LENGTH} characters`;
    const annotation = isTex ? element : elementsOf(element).find(({ name }) => name === "annotation") ?? element;
    const alt = (element.attributes.alttext ?? textOf(annotation)).replace(/\s+/g, " ").trim();
    try {
      return formulaOf(
        this.guard(() =>
          interruptibly(() => this.#convert(source, isTex, element.attributes.display === "block"), MAX_TIME)
        ),
        alt,
      );
    } catch (error) {
      if (!(error instanceof OutOfTime)) return `${(error as Error).message}`.replace(/\.$/, "");
      if (this.guard !== unguarded) throw error;
      return "it takes too long";
    }
  }
}
