// The colour spaces of a page's inks. Each is defined once, in the page's setup.
import { toHex, utf8 } from "../../base/bytes.ts";
import { type Alternate, type Colorant, isCmyk, standInFor } from "../../base/color/inks.ts";
import { alternateOf, mixingProcedure } from "../vector/inks.ts";

const DEVICE_SPACES: Readonly<Record<Alternate["space"], string>> = { cmyk: "/DeviceCMYK", srgb: "/DeviceRGB" };

export class PageSpaces {
  readonly definitions: string[] = [];
  readonly #names = new Map<string, string>();

  /** What puts the space on the stack. */
  nameOf(colorants: readonly Colorant[]): string {
    if (isCmyk(colorants)) return DEVICE_SPACES.cmyk;
    const key = colorants.map(({ name }) => name).join("\0");
    if (!this.#names.has(key)) {
      const name = `Inks${this.#names.size}`;
      this.#names.set(key, name);
      const space = colorants.length > 1 ? deviceN(colorants) : separation(colorants[0] ?? { name: "None" });
      this.definitions.push(`/${name} [${space}] def\n`);
    }
    return this.#names.get(key)!;
  }
}

/** In hexadecimal, a name can hold nothing that would be run. */
function inkName({ name }: Colorant): string {
  return /^[\w .-]+$/.test(name) ? `(${name}) cvn` : `${hexLines(utf8(name))} cvn`;
}

function hexLines(bytes: Uint8Array): string {
  return `<${toHex(bytes).replace(/.{72}/g, "$&\n")}>`;
}

function separation(colorant: Colorant): string {
  const { space, ramp } = alternateOf(colorant);
  const count = ramp[0].length;
  const colors = Array.from({ length: 256 }, (_, tint) => standInFor(colorant, tint / 255).values);
  const table = hexLines(Uint8Array.from(colors.flat(), (value) => value * 255 + 0.5));
  const straight = ramp[0].map((none, at) =>
    `dup ${+(ramp[1][at] - none).toFixed(5)} mul ${+none.toFixed(5)} add exch`
  );
  const transform = ramp.length === 2
    ? `${straight.join("\n")} pop`
    : `255 mul round cvi ${count} mul\n${table} exch ${count} getinterval { 255 div } forall`;
  return `/Separation ${inkName(colorant)} ${DEVICE_SPACES[space]}\n{ ${transform} }`;
}

function deviceN(colorants: readonly Colorant[]): string {
  const { space, code } = mixingProcedure(colorants);
  return `/DeviceN [${colorants.map(inkName).join("\n")}] ${DEVICE_SPACES[space]}\n${code}`;
}
