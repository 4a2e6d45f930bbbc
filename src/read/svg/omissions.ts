// Warns of what an SVG holds that is not drawn.
import { InputError, show } from "../../base/errors.ts";
import { type Element, elementsOf, textOf } from "../../base/xml/element.ts";
import type { Origin } from "../references.ts";
import { indexById } from "./tree.ts";

const CSS_SHAPE = /\b(circle|ellipse|inset|polygon|path|rect|xywh)\(/;
const STILL = "It is printed as it is before that starts";
/** A test of an element, what it then has, and what becomes of that. */
const OMISSIONS: readonly (readonly [(element: Element) => unknown, string, string])[] = [
  [({ name }) => /^(animate(Motion|Transform|Color)?|set)$/.test(name), "an animation", STILL],
  [(element) => element.name === "style" && /@keyframes/.test(textOf(element)), "an animation", STILL],
  [({ name }) => name === "script", "a script", "Whatever that would draw is left out"],
  [({ name }) => /^(meshgradient|hatch|solidcolor)$/i.test(name), "a paint from the drafts of SVG 2", "It is left out"],
  [({ name }) => /^(video|audio|canvas|iframe)$/.test(name), "an element of HTML", "It is left out"],
  [({ attributes }) => (attributes["text-shadow"] ?? "none") !== "none", "a text-shadow", "It is left out"],
];

/** Style sheets are emptied when they are applied, so it comes both before that and after. */
export function warnOfFeatures(source: Element, { name, warn }: Origin): void {
  const elements = elementsOf(source);
  for (const [has, what, outcome] of OMISSIONS) {
    if (elements.some(has)) warn("unsupported-svg", `The SVG ${name} has ${what}. ${outcome}.`);
  }
}

/** Without its clip, a drawing would show what its maker cut off. */
export function refuseCssClips(source: Element, name: string): void {
  const clips = elementsOf(source).map(({ attributes }) => attributes["clip-path"] ?? "");
  const shape = clips.find((clip) => CSS_SHAPE.test(clip));
  if (shape === undefined) return;
  const message = `The SVG ${name} is clipped by the CSS shape ${show(shape)}, which Platen does not draw. ` +
    "Use a <clipPath>.";
  throw new InputError("unsupported-input", message);
}

export function warnOfReferences(source: Element, { name, warn }: Origin): void {
  const ids = indexById(source);
  const elements = elementsOf(source);
  for (const element of elements) {
    for (const key in element.attributes) {
      const value = element.attributes[key];
      const isLink = key === "href" && !/^(a|image|feImage)$/.test(element.name);
      const target = isLink ? value : value?.startsWith("url(") ? value.slice(4).split(")")[0] : undefined;
      if (target === undefined || (target[0] === "#" && ids.has(target.slice(1)))) continue;
      const [code, why] = target[0] === "#"
        ? ["missing-reference", "no element has that id"] as const
        : ["refused-reference", "only images and style sheets are read from other files"] as const;
      warn(code, `The SVG ${name} refers to ${show(target)}, which is left out: ${why}.`);
    }
  }
}
