// Lays out the HTML in an SVG's <foreignObject> elements, each of which then stands in it as an image.
import type { Size } from "../../base/geometry/rect.ts";
import { childrenOf, type Element, elementsOf } from "../../base/xml/element.ts";
import { rootScope } from "../../layout/blocks/boxes.ts";
import { newContext } from "../../layout/blocks/scope.ts";
import { BASE_TEXT, DEFAULT_THEME } from "../../layout/blocks/theme.ts";
import { blockBox } from "../../layout/box/block.ts";
import { layOutOnce } from "../../layout/box/layout.ts";
import { anonymousStyle, PIXEL } from "../../layout/box/style.ts";
import { paintFragment } from "../../layout/painting/stacking.ts";
import { TaggedPainter } from "../../layout/tagged-painter.ts";
import type { Warning } from "../../base/errors.ts";
import { HtmlPage } from "../html/page.ts";
import { Resources } from "../markup/resources.ts";
import type { Origin } from "../references.ts";
import type { ForeignObject } from "./drawing.ts";
import type { FontChoice } from "./fonts.ts";
import { lengthOf, viewBoxOf } from "./values.ts";

/** The attributes of its ancestors that HTML inherits. */
const INHERITED = /^(color|direction|font-(family|size|style|weight)|letter-spacing|visibility)$/;
/** Only an SVG's filters ask for it, and the outer one reads those. */
const RESOLUTION = { x: 300, y: 300 };

/** Gives them by the `href` of each image. */
export async function takeForeignObjects(
  source: Element,
  origin: Origin,
  { fonts, systemFonts }: FontChoice,
): Promise<Map<string, ForeignObject>> {
  const warn = ({ code, message }: Warning): void => origin.warn(code, message);
  const style = { font: fonts.length > 0 ? fonts : undefined, systemFonts };
  const markup = { kind: "html", text: "", name: `within the SVG ${origin.name}`, folder: origin.folder } as const;
  const resources = new Resources(markup, { ...origin.access, style, resolution: RESOLUTION, warn }, origin.drawingOf);
  const sheets = elementsOf(source).filter(({ name }) => name === "style");
  const taken = new Map<string, ForeignObject>();
  for (const { element, ancestors } of objectsIn(source, [])) {
    const size = sizeOf(element, ancestors);
    const root = treeOf(element, ancestors, size);
    const page = await HtmlPage.load(resources, root, { mode: "standard", isDesigned: true }, [
      ...sheets,
      ...elementsOf(root).filter(({ name }) => name !== "style"),
    ]);
    const scope = rootScope(newContext("", warn), DEFAULT_THEME, BASE_TEXT);
    const room = { width: size.width * PIXEL, height: size.height * PIXEL, ceiling: Infinity };
    const box = (await page.partIn({ scope, size: room })).boxIn(scope);
    for (const open of scope.context.opening) await open();
    const fragment = layOutOnce(blockBox(anonymousStyle(box.style.text), "", [box]), room, room.width, "own");
    const href = `foreign-object:${taken.size}`;
    taken.set(href, {
      ...size,
      paint(painter): void {
        painter.scale(1 / PIXEL);
        paintFragment(new TaggedPainter(painter), fragment, 0, 0);
      },
    });
    const { requiredFeatures: _, requiredExtensions: __, ...attributes } = element.attributes;
    Object.assign(element, {
      name: "image",
      children: [],
      attributes: {
        ...attributes,
        href,
        width: `${size.width}`,
        height: `${size.height}`,
        preserveAspectRatio: "none",
      },
    });
  }
  resources.finish([]);
  return taken;
}

function objectsIn(
  element: Element,
  ancestors: readonly Element[],
): { element: Element; ancestors: readonly Element[] }[] {
  if (element.name !== "foreignObject") {
    return childrenOf(element).flatMap((child) => objectsIn(child, [element, ...ancestors]));
  }
  const { width, height } = sizeOf(element, ancestors);
  if (width > 0 && height > 0) return [{ element, ancestors }];
  element.children = [];
  return [];
}

function sizeOf({ attributes }: Element, ancestors: readonly Element[]): Size {
  const svg = ancestors.find(({ name }) => name === "svg")!;
  const [width, height] = (["width", "height"] as const).map((side) =>
    lengthOf(attributes[side], viewBoxOf(svg)?.[side] ?? lengthOf(svg.attributes[side], 100) ?? 100) ?? 0
  );
  return { width, height };
}

/** Within its ancestors, for the sake of selectors and of what is inherited. What they do to its box, the SVG does. */
function treeOf(element: Element, ancestors: readonly Element[], { width, height }: Size): Element {
  const styled = ({ name, attributes }: Element, own: string, children: Element["children"]): Element => {
    const hints = Object.entries(attributes).filter(([key]) => INHERITED.test(key)).map(([key, value]) =>
      `${key}:${value}${/^[\d.]+$/.test(value!) && key !== "font-weight" ? "px" : ""};`
    );
    const style = `${hints.join("")}${attributes.style ?? ""};${own.replaceAll(";", "!important;")}`;
    return {
      name: name === "svg" ? "platen-svg" : name,
      attributes: { id: attributes.id, class: attributes.class, style },
      children,
    };
  };
  const overflow = element.attributes.overflow ?? /overflow:\s*visible/.exec(element.attributes.style ?? "")?.[0] ?? "";
  const own =
    `display:flow-root;position:relative;contain:layout;width:${width}px;height:${height}px;opacity:1;transform:none;` +
    `overflow:${overflow.endsWith("visible") ? "visible" : "hidden"};`;
  return ancestors.reduce(
    (inner, outer) => styled(outer, "display:contents;", [inner]),
    styled(element, own, element.children),
  );
}
