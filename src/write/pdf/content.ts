// One content stream, with its resources. It tracks the reader's state, so that nothing is set twice.
import { type Color, isNeutral } from "../../base/color/color.ts";
import type { Path } from "../../base/geometry/path.ts";
import { edgesOf, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { type BlendMode, CAPS, JOINS, type LineStyle, type Overprint } from "../../record/values.ts";
import { type Entries, ref, type Value, verbatim } from "./objects.ts";
import { Operators } from "./operators.ts";
import type { ObjectStore, Painted } from "./store.ts";
import { checkCount } from "./standard.ts";
import { inksToWrite, withoutEmptyInks } from "../vector/inks.ts";
import type { SpaceName } from "./color-spaces.ts";

export type Target = "fill" | "stroke";
type ResourceKind = "Font" | "XObject" | "Pattern" | "Shading" | "ExtGState" | "ColorSpace";

/** The operators that last set each part of the graphics state. */
type State = Record<Target | "width" | "cap" | "join" | "miter" | "dash" | "font" | "textMode", string> & {
  alpha: number;
  blendMode: BlendMode;
  overprint: Overprint;
};

const COLOR_OPERATORS: Readonly<Record<string, string>> = { DeviceGray: "g", DeviceRGB: "rg", DeviceCMYK: "k" };

// deno-fmt-ignore
const FIRST_STATE: State = {
  fill: "", stroke: "", width: "", cap: "", join: "", miter: "", dash: "", font: "", textMode: "0 Tr\n",
  alpha: 1, blendMode: "normal", overprint: "none",
};

export class Content {
  readonly out: Operators;
  hasColor = false;
  /** The text matrix of the open text object, if one is open. */
  textMatrix: Transform | undefined;
  readonly #store: ObjectStore;
  readonly #resources = new Map<ResourceKind, Set<number>>();
  readonly #saved: State[] = [];
  /** The content of another PDF's page, and the place in this stream where it comes. */
  #page: { readonly stream: number; readonly resources: ReadonlyMap<string, string>; readonly at: number } | undefined;
  #state = { ...FIRST_STATE };
  readonly #colors = {
    fill: { color: undefined as Color | undefined, overprint: "none", syntax: "" },
    stroke: { color: undefined as Color | undefined, overprint: "none", syntax: "" },
  };

  /** `base` takes the coordinates that are drawn in to the stream's default ones, in which patterns are placed. */
  constructor(store: ObjectStore, readonly base: Transform = Transform.identity, private readonly namePrefix = "") {
    this.#store = store;
    this.out = new Operators(store.standard.maxReal);
    if (base !== Transform.identity) this.transform(base);
  }

  /** Lists an object as a resource, and gives its name. */
  use(kind: ResourceKind, id: number): string {
    if (!this.#resources.get(kind)?.add(id)) this.#resources.set(kind, new Set([id]));
    return `/${this.namePrefix}${kind[0]}${id}`;
  }

  /** Whether it has nearly as many images and forms as the standard lets it name. */
  get isFullOfObjects(): boolean {
    return (this.#resources.get("XObject")?.size ?? 0) >= this.#store.standard.maxEntries - 1;
  }

  set(part: Exclude<keyof State, "alpha" | "blendMode" | "overprint">, syntax: string): boolean {
    if (this.#state[part] === syntax) return false;
    this.#state[part] = syntax;
    this.out.put(this.#state[part]);
    return true;
  }

  endText(): void {
    if (this.textMatrix) this.out.put("ET\n");
    this.textMatrix = undefined;
  }

  save(): void {
    this.endText();
    this.#saved.push({ ...this.#state });
    this.out.put("q\n");
  }

  restore(): void {
    this.endText();
    this.#state = this.#saved.pop()!;
    this.out.put("Q\n");
  }

  transform(transform: Transform): void {
    this.out.put(`${this.out.format(...transform.toArray())} cm\n`);
  }

  setColor(target: Target, color: Color, overprint: Overprint = "none"): void {
    const last = this.#colors[target];
    if (last.color !== color || last.overprint !== overprint) {
      const [name, values] = this.#spaceAndValues(color, overprint);
      const space = this.#store.spaces.find(name);
      const operator = (word: string): string => target === "fill" ? word : word.toUpperCase();
      const numbers = this.out.format(...values);
      last.color = color;
      last.overprint = overprint;
      last.syntax = typeof space === "string"
        ? `${numbers} ${operator(COLOR_OPERATORS[space])}\n`
        : `${this.use("ColorSpace", space)} ${operator("cs")} ${numbers} ${operator("scn")}\n`;
      this.hasColor ||= name !== "gray";
    }
    this.set(target, last.syntax);
    this.setOverprint(overprint === "nonzero" && !inksToWrite(color, overprint) ? "named" : overprint);
  }

  #spaceAndValues(color: Color, overprint: Overprint): [SpaceName, readonly number[]] {
    const all = inksToWrite(color, overprint);
    if (!all) return [plainSpace(!isNeutral(color)), channelsOf(color, isNeutral(color))];
    const { archivalPart } = this.#store.standard;
    // Through a profile, black text would take all four inks.
    const isBlack = color.space === "cmyk" && overprint !== "nonzero" &&
      all.slice(0, 3).every(({ tint }) => tint === 0);
    if (archivalPart && isBlack) return ["gray", [1 - all[3].tint]];
    const inks = archivalPart || color.space === "spot" ? withoutEmptyInks(all, overprint) : all;
    return [inks, inks.length > 0 ? inks.map(({ tint }) => tint) : [0]];
  }

  setPattern(target: Target, pattern: Painted): void {
    const name = this.use("Pattern", pattern.id);
    this.hasColor ||= pattern.hasColor;
    this.set(target, target === "fill" ? `/Pattern cs ${name} scn\n` : `/Pattern CS ${name} SCN\n`);
  }

  setCompositing(alpha: number, blendMode: BlendMode): void {
    const state = this.#state;
    if (alpha === state.alpha && blendMode === state.blendMode) return;
    const rounded = Math.round(alpha * 1e4) / 1e4;
    this.#setParameters({ ca: rounded, CA: rounded, BM: blendMode.replace(/(?:^|-)(.)/g, (_, c) => c.toUpperCase()) });
    state.alpha = alpha;
    state.blendMode = blendMode;
  }

  /** PDF/A forbids the mode that leaves empty inks where CMYK has a profile, so there `setColor` names the others. */
  setOverprint(overprint: Overprint): void {
    if (overprint === this.#state.overprint) return;
    const isOn = overprint !== "none";
    this.#setParameters({
      OP: isOn,
      op: isOn,
      OPM: Number(overprint === "nonzero" && !this.#store.standard.archivalPart),
    });
    this.#state.overprint = overprint;
  }

  /** It lasts until `restore`. */
  setMask(kind: "Alpha" | "Luminosity", group: Painted): void {
    this.#setParameters({ SMask: { S: kind, G: ref(group.id) } });
  }

  setLineStyle(line: LineStyle, scale: number): void {
    const length = (value: number): string => this.out.format(value * scale);
    this.set("width", `${length(line.width)} w\n`);
    this.set("cap", `${CAPS.indexOf(line.cap)} J\n`);
    this.set("join", `${JOINS.indexOf(line.join)} j\n`);
    if (line.join === "miter") this.set("miter", `${this.out.format(Math.max(1, line.miterLimit))} M\n`);
    // Readers disagree on a negative offset.
    const period = line.dash.reduce((sum, dash) => sum + dash, 0);
    const offset = (line.dashOffset % period + period) % period;
    this.set("dash", period > 0 ? `[${line.dash.map(length).join(" ")}] ${length(offset)} d\n` : "[] 0 d\n");
  }

  /** Writes a path under a transform, and then the operator that uses it. */
  path(path: Path, { a, b, c, d, e, f }: Transform, operator: string): void {
    const { out } = this;
    const point = (x: number, y: number, then: string): void => {
      out.number(a * x + c * y + e);
      out.number(b * x + d * y + f);
      out.put(then);
    };
    this.endText();
    const start = out.bytes.length;
    path.visit({
      moveTo: (x, y) => point(x, y, "m\n"),
      lineTo: (x, y) => point(x, y, "l\n"),
      cubicTo(x1, y1, x2, y2, x, y): void {
        point(x1, y1, "");
        point(x2, y2, "");
        point(x, y, "c\n");
      },
      close: () => out.put("h\n"),
    });
    if (out.bytes.length > start) out.put(operator);
    else if (operator.startsWith("W")) out.put("0 0 0 0 re W n\n");
  }

  fillRect({ x, y, width, height }: Rect): void {
    const { out } = this;
    const left = Math.round(x * 1000);
    const top = Math.round(y * 1000);
    this.endText();
    out.thousandths(left);
    out.thousandths(top);
    // Rounding the edges keeps neighbours touching.
    out.thousandths(Math.round((x + width) * 1000) - left);
    out.thousandths(Math.round((y + height) * 1000) - top);
    out.put("re f\n");
  }

  /** Paints an image or a form. */
  place(object: Painted, transform?: Transform): void {
    this.endText();
    this.hasColor ||= object.hasColor;
    const call = `${this.use("XObject", object.id)} Do`;
    this.out.put(transform ? `q ${this.out.format(...transform.toArray())} cm ${call} Q\n` : `${call}\n`);
  }

  /** Paints an image that is given as the operators that hold it. */
  placeInline(syntax: string, transform: Transform): void {
    this.endText();
    this.hasColor = true;
    this.out.put(`q ${this.out.format(...transform.toArray())} cm ${syntax} Q\n`);
  }

  /** Paints a form that was a page, and so expects the state that a page starts in. */
  placeForeign(form: Painted, transform: Transform): void {
    this.save();
    this.#resetState();
    this.place(form, transform);
    this.restore();
  }

  /** Puts the content of another PDF's page here, cut to its `box`. Its resources are in PDF's syntax, by their kinds. */
  placePage(stream: number, resources: ReadonlyMap<string, string>, transform: Transform, box: Rect): void {
    this.save();
    this.#resetState();
    this.transform(transform);
    this.out.put(`${this.out.format(box.x, box.y, box.width, box.height)} re W n\n`);
    this.#page = { stream, resources, at: this.out.bytes.length };
    this.out.put("\n");
    this.restore();
  }

  /** Gives the value of a page's `Contents`, once it is finished. */
  toPageContents(level: number): Value {
    const { bytes } = this.out;
    if (!this.#page) return ref(this.#store.stream({}, bytes, level));
    const { stream, at } = this.#page;
    const share = (part: Uint8Array): number => this.#store.shareStream({}, part);
    return [share(bytes.subarray(0, at)), stream, share(bytes.subarray(at))].map(ref);
  }

  /** Ends the stream, and gives the value of its `Resources`. */
  finish(): Value {
    this.endText();
    const entries = new Map(this.#page?.resources);
    for (const [kind, ids] of this.#resources) {
      checkCount(this.#store.standard, ids.size, "maxEntries", `a page's list of resources of the kind ${kind}`);
      const own = [...ids].map((id) => `/${this.namePrefix}${kind[0]}${id} ${id} 0 R`).join("");
      entries.set(kind, own + (entries.get(kind) ?? ""));
    }
    const lists: Record<string, Value> = {};
    for (const [kind, list] of entries) lists[kind] = verbatim(`<<${list}>>`);
    return ref(this.#store.share(lists));
  }

  /** Ends the stream as a form. A layer takes the colour space around it, which keeps grey on the black plate. */
  toForm(box: Rect, role: "plain" | "layer" | "mask"): Painted {
    const Resources = this.finish();
    const { hasColor } = this;
    const CS = role === "mask" ? this.#store.spaces.valueOf(plainSpace(hasColor)) : undefined;
    const Group = role === "plain" ? undefined : { S: "Transparency", I: true, CS };
    const entries = { Subtype: "Form", BBox: edgesOf(box), Group, Resources };
    return { id: this.#store.shareStream(entries, this.out.bytes), hasColor };
  }

  /** PDF/A lets a file with no output intent name no grey, so a colour that was never set is left alone. */
  #resetState(): void {
    const { fill, stroke } = this.#state;
    this.setOverprint("none");
    this.out.put(`${fill && "0 g "}${stroke && "0 G "}1 w 0 J 0 j 10 M [] 0 d 0 Tr\n`);
  }

  #setParameters(entries: Entries): void {
    this.out.put(`${this.use("ExtGState", this.#store.share(entries))} gs\n`);
  }
}

export function plainSpace(hasColor: boolean): SpaceName {
  return hasColor ? "srgb" : "gray";
}

/** From 0 to 1. They are rounded up, because some readers cut off the fraction when they go back to bytes. */
export function channelsOf({ red, green, blue }: Color, isGray: boolean): number[] {
  return (isGray ? [red] : [red, green, blue]).map((value) => Math.ceil(value * 1e4 - 1e-6) / 1e4);
}
