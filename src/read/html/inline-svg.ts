// An SVG within a page, as a file of its own. It takes along what the page's sheets say of it, and what it uses.
import { type Element, elementsOf } from "../../base/xml/element.ts";
import type { Declaration } from "../css/sheet.ts";
import type { Computed } from "../markup/computed.ts";
import { xmlOf } from "../../base/xml/write.ts";

const NAMESPACES = { "xmlns": "http://www.w3.org/2000/svg", "xmlns:xlink": "http://www.w3.org/1999/xlink" };
/** What the page has done to its box already. */
const OF_THE_BOX = /^(fill|stroke|font|text-anchor|stop|paint-order)/;

export interface SvgSetting {
  declarationsOf(element: Element): readonly Declaration[];
  elementById(id: string): Element | undefined;
}

export function sourceOfSvg(svg: Element, { style, inherited }: Computed, setting: SvgSetting): string {
  const styled = (element: Element): Element => {
    const declarations = setting.declarationsOf(element).filter(({ property }) =>
      element !== svg || OF_THE_BOX.test(property)
    );
    const own = [
      ...declarations.map(({ property, value }) => `${property}:${value}`),
      element === svg ? "" : element.attributes.style ?? "",
    ];
    const filled = (value: string): string => inherited.variables?.fillIn(value) ?? value;
    const attributes = Object.entries({ ...element.attributes, style: own.join(";") || undefined }).flatMap((
      [name, value],
    ) => value === undefined ? [] : [[name, filled(value)]]);
    return {
      name: element.name,
      attributes: Object.fromEntries(attributes),
      children: element.children.map((child) => typeof child === "string" ? child : styled(child)),
    };
  };
  const elements = elementsOf(svg);
  const ids = new Set(elements.map(({ attributes }) => attributes.id));
  const used = elements.flatMap(({ name, attributes }) => {
    const id = name === "use" ? /^#(.+)/.exec(attributes.href ?? attributes["xlink:href"] ?? "")?.[1] : undefined;
    if (id === undefined || ids.has(id)) return [];
    ids.add(id);
    return setting.elementById(id) ?? [];
  });
  const root = styled(svg);
  const { color } = style.text;
  // Without a view box, its coordinates are the pixels of its box.
  const pixels = (length: typeof style.width): string | undefined =>
    typeof length === "number" && !svg.attributes.viewBox ? `${length}pt` : undefined;
  const size = { width: pixels(style.width), height: pixels(style.height) };
  root.attributes = {
    color: typeof color === "string" ? color : undefined,
    ...root.attributes,
    ...NAMESPACES,
    ...size,
  };
  if (used.length > 0) root.children.push({ name: "defs", attributes: {}, children: used.map(styled) });
  return xmlOf(root);
}
