// The colour spaces of a file. A standard allows a device's space only if that is its output intent's, so there the other
// one has a profile: CMYK in PDF/A, and RGB in PDF/X.
import { latin1, latin1Text, utf8 } from "../../base/bytes.ts";
import { type Alternate, type Colorant, isCmyk } from "../../base/color/inks.ts";
import { srgbProfile } from "../../image/matrix-profile.ts";
import { nameSyntax } from "../../pdf/file/syntax.ts";
import { alternateOf, mixingProcedure } from "../vector/inks.ts";
import { ref, type Value, verbatim } from "./objects.ts";
import type { ObjectStore } from "./store.ts";

export type SpaceName = "gray" | Alternate["space"] | readonly Colorant[];

export class ColorSpaces {
  /** Whether anything in the file so far is in inks. */
  hasInks = false;
  /** A spot has one object, since its name must always stand for the same. */
  readonly #ids = new Map<string, number>();
  #pressId: number | undefined;

  /** Only a standard needs the press's profile. */
  constructor(private readonly store: ObjectStore, private readonly readPress?: () => Uint8Array) {}

  /** The stream of the press's profile. */
  get press(): number {
    this.#pressId ??= this.store.stream({ N: 4 }, this.readPress!());
    return this.#pressId;
  }

  valueOf(space: SpaceName): Value {
    const found = this.find(space);
    return typeof found === "string" ? found : ref(found);
  }

  /** The name of a device's space, or the object of any other. */
  find(given: SpaceName): string | number {
    const space = typeof given !== "string" && isCmyk(given) ? "cmyk" : given;
    const { archivalPart, isForPress } = this.store.standard;
    if (space === "gray") return "DeviceGray";
    if (space === "srgb") {
      return isForPress
        ? this.#once(space, () => ["ICCBased", ref(this.store.stream({ N: 3 }, srgbProfile()))])
        : "DeviceRGB";
    }
    this.hasInks = true;
    if (space === "cmyk") return archivalPart ? this.#once(space, () => ["ICCBased", ref(this.press)]) : "DeviceCMYK";
    const key = `\0${space.map(({ name }) => name).join("\0")}`;
    return this.#once(
      key,
      () => space.length > 1 ? this.#deviceN(space) : this.#separation(space[0] ?? { name: "None" }),
    );
  }

  #once(key: string, make: () => Value): number {
    if (!this.#ids.has(key)) this.#ids.set(key, this.store.add(make()));
    return this.#ids.get(key)!;
  }

  #separation(colorant: Colorant): Value {
    const { space, ramp } = alternateOf(colorant);
    const transform = ramp.length === 2
      ? { FunctionType: 2, Domain: [0, 1], C0: ramp[0], C1: ramp[1], N: 1 }
      : ref(this.store.stream(
        {
          FunctionType: 0,
          Domain: [0, 1],
          Range: ramp[0].flatMap(() => [0, 1]),
          Size: [ramp.length],
          BitsPerSample: 16,
        },
        Uint8Array.from(
          ramp.flat().map((value) => Math.round(value * 0xffff)).flatMap((word) => [word >> 8, word & 255]),
        ),
      ));
    return ["Separation", verbatim(nameOf(colorant)), this.valueOf(space), transform];
  }

  #deviceN(colorants: readonly Colorant[]): Value {
    const { space, code } = mixingProcedure(colorants);
    const ranges = (count: number): number[] => Array.from({ length: 2 * count }, (_, at) => at % 2);
    const entries = { FunctionType: 4, Domain: ranges(colorants.length), Range: ranges(space === "cmyk" ? 4 : 3) };
    const each = colorants.map((colorant) => `${nameOf(colorant)} ${this.find([colorant])} 0 R`);
    const names = colorants.map((colorant) => verbatim(nameOf(colorant)));
    return ["DeviceN", names, this.valueOf(space), ref(this.store.stream(entries, latin1(code))), {
      Colorants: verbatim(`<<${each.join(" ")}>>`),
    }];
  }
}

function nameOf({ name }: Colorant): string {
  return nameSyntax(latin1Text(utf8(name)));
}
