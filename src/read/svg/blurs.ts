// What a filter that only blurs lets us save: a blur needs few pixels, and the shape above a shadow can stay sharp.
import { childrenOf, type Element } from "../../base/xml/element.ts";
import { numbersOf } from "./values.ts";

export interface SoftFilter {
  /** It gives only what is soft. */
  readonly filter: Element;
  /** The minimum standard deviation of that, in the group's units. */
  readonly deviation: number;
  /** Whether the group itself is to be painted over it. */
  readonly hasSourceOnTop: boolean;
}

const SOURCE = "SourceGraphic";
/** In a colour matrix, the weight of alpha in alpha. Above 1, it makes soft edges hard again. */
const ALPHA_GAIN = 18;

/** `filter` is in resvg's normal form, where each primitive names its inputs and its result. */
export function softPartOf(filter: Element): SoftFilter | undefined {
  const primitives = childrenOf(filter);
  const last = primitives.at(-1);
  if (!last || filter.attributes.primitiveUnits === "objectBoundingBox") return undefined;
  const under = underSource(last);
  const children = under ? [...primitives.slice(0, -1), ...under] : primitives;
  const deviation = deviationOf(children, under !== undefined);
  if (!(deviation > 0 && deviation < Infinity)) return undefined;
  return { filter: { ...filter, children }, deviation, hasSourceOnTop: under !== undefined };
}

/** If a primitive ends by putting the group over something, the primitives that give just that. */
function underSource(last: Element): Element[] | undefined {
  const { in: input, in2, mode = "normal", operator = "over" } = last.attributes;
  const like = (name: string, attributes: Element["attributes"], children: Element[] = []): Element => {
    return { name, attributes: { ...last.attributes, ...attributes }, children };
  };
  if (last.name === "feMerge") {
    const nodes = childrenOf(last);
    return nodes.at(-1)?.attributes.in === SOURCE ? [like("feMerge", {}, nodes.slice(0, -1))] : undefined;
  }
  if (input !== SOURCE) return undefined;
  if ((last.name === "feBlend" && mode === "normal") || (last.name === "feComposite" && operator === "over")) {
    return [like("feOffset", { in: in2 })];
  }
  if (last.name !== "feDropShadow") return undefined;
  return [
    like("feGaussianBlur", { in: "SourceAlpha", result: "platen-blur" }),
    like("feOffset", { in: "platen-blur", result: "platen-shadow" }),
    like("feFlood", { result: "platen-ink" }),
    like("feComposite", { in: "platen-ink", in2: "platen-shadow", operator: "in" }),
  ];
}

/** How soft the last result is. It is 0 if that may have a sharp edge. */
function deviationOf(primitives: readonly Element[], isUnderSource: boolean): number {
  const results = new Map<string | undefined, number>();
  let deviation = 0;
  for (const primitive of primitives) {
    deviation = softnessOf(primitive, (name) => results.get(name) ?? 0, isUnderSource);
    results.set(primitive.attributes.result, deviation);
  }
  return deviation;
}

function softnessOf(primitive: Element, of: (result: string | undefined) => number, isUnderSource: boolean): number {
  const { in: input, in2, stdDeviation = "0", operator, type, values = "" } = primitive.attributes;
  switch (primitive.name) {
    case "feGaussianBlur":
      return Math.max(of(input), Math.min(...numbersOf(stdDeviation)));
    case "feFlood":
      return Infinity;
    case "feOffset":
      return of(input);
    case "feColorMatrix":
      return type === "matrix" && numbersOf(values)[ALPHA_GAIN] > 1 ? 0 : of(input);
    case "feComponentTransfer":
      return childrenOf(primitive).every(isGentle) ? of(input) : 0;
    case "feMerge":
      return Math.min(...childrenOf(primitive).map(({ attributes }) => of(attributes.in)));
    case "feComposite":
      // Design programs cut the shape out of its own shadow. That edge lies under the shape's.
      return operator === "out" && isUnderSource ? of(input) : Math.min(of(input), of(in2));
    case "feBlend":
      return Math.min(of(input), of(in2));
    default:
      return 0;
  }
}

function isGentle({ attributes: { type, slope = "1" } }: Element): boolean {
  return type === "identity" || (type === "linear" && Math.abs(Number(slope)) <= 1);
}
