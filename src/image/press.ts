// A press, as its ICC profile describes it: which inks print a colour, and how inks look.
import "../host/sha256-in-script.ts";
import { PROOF_SIDE, SEPARATION_SIDE } from "../../assembly/layout.ts";
import defaultProfile from "../../assets/cmyk-profile.json" with { type: "json" };
import { latin1Text, viewOf } from "../base/bytes.ts";
import { BoundedCache } from "../base/cache.ts";
import { fromCmyk } from "../base/color/cmyk.ts";
import { type Colorant, type RenderingIntent, standInFor } from "../base/color/inks.ts";
import type { Triple } from "../base/color/spaces.ts";
import { InputError } from "../base/errors.ts";
import { fromBase64 } from "../host/base64.ts";
import { ColorProfile } from "./color-profile.ts";
import { digestOf } from "../host/digest.ts";
import { shared } from "../host/shared-memory.ts";

/** An ICC profile of a press. */
export interface PressProfile {
  /** The whole file. */
  readonly bytes: Uint8Array;
  /** The same only for the same bytes. */
  readonly digest: string;
  /** What messages call it. */
  readonly name: string;
}

/** With no profile it is Platen's own, whose inks look as they do on coated paper. */
export interface PressSetting {
  /** That of `outputProfile`, or of a PDF's output intent. */
  readonly profile?: PressProfile;
  /** The default is "relative". */
  readonly intent?: RenderingIntent;
}

const HEADER_BYTES = 128;
const MAX_WORD = 0xffff;
const KINDS: Readonly<Record<string, string>> = { "RGB ": "RGB", "GRAY": "grey", "Lab ": "Lab", "XYZ ": "XYZ" };
/** A few at a time. */
const presses = new BoundedCache<string, Press>(2 ** 22);
const PRESS_BYTES = 2 ** 20;
let lastId = 0;

export class Press {
  /** Unique in the thread. */
  readonly id: number = ++lastId;
  #proofs: Uint8Array | undefined;
  #separating: ColorProfile | undefined;
  #proofing: ColorProfile | undefined;

  private constructor(private readonly setting: PressSetting) {}

  /** It reads its profile only once a colour needs that. */
  static of(setting: PressSetting = {}): Press {
    const key = `${setting.profile?.digest} ${setting.intent ?? "relative"}`;
    return presses.get(key) ?? presses.set(key, new Press(setting), PRESS_BYTES);
  }

  get profile(): Uint8Array {
    return this.setting.profile?.bytes ?? fromBase64(defaultProfile);
  }

  /** @throws {InputError} If its profile is damaged, or is not that of a press with four inks. */
  check(): void {
    this.#separator();
  }

  /** What its profile calls itself. */
  get description(): string {
    return this.#separator().description;
  }

  /** Whether `check` passes. */
  get isSound(): boolean {
    return !this.setting.profile || this.#opened() !== undefined;
  }

  /** The four tints of a colour. A grey takes black ink alone. */
  separate([red, green, blue]: readonly number[]): number[] {
    if (red === green && green === blue) return [0, 0, 0, 1 - red];
    const words = Uint16Array.from([red, green, blue], (channel) => channel * MAX_WORD + 0.5);
    return Array.from(this.#separator().convertWords(words), (word) => word / MAX_WORD);
  }

  /** Greys are not told from other colours. */
  separatePixels(rgb: Uint8Array, tints: Uint8Array): void {
    this.#separator().convertPixels(rgb, tints);
  }

  /** Black ink alone is neutral. */
  look([cyan, magenta, yellow, black]: readonly number[]): Triple {
    const profile = cyan + magenta + yellow > 0 ? this.#proofer() : undefined;
    return profile?.toRgb([cyan, magenta, yellow, black]) ?? fromCmyk(cyan, magenta, yellow, black);
  }

  /** One row of the kernel's table, by its steps of red and green. */
  separations(red: number, green: number): Uint8Array {
    const last = SEPARATION_SIDE - 1;
    const nodes = new Uint16Array(3 * SEPARATION_SIDE);
    for (let at = 0; at < nodes.length; at++) {
      nodes[at] = (at % 3 === 0 ? red : at % 3 === 1 ? green : (at - 2) / 3) * MAX_WORD / last + 0.5;
    }
    const words = this.#separator().convertWords(nodes);
    const tones = new Uint8Array(words.length);
    for (let at = 0; at < words.length; at++) tones[at] = 255.5 - words[at] / 257;
    // Whatever the intent, white is bare paper.
    return red === last && green === last ? tones.fill(255, -4) : tones;
  }

  /** The kernel's table. */
  get proofs(): Uint8Array {
    this.#proofs ??= this.#makeProofs();
    return this.#proofs;
  }

  /** Four bytes for each of a spot's tones: its look, or the tones of the four plates. */
  rampOf(spot: Colorant, as: "look" | "plates"): Uint8Array {
    const ramp = new Uint8Array(4 * 256).fill(255);
    for (let tone = 0; tone < 255; tone++) {
      const { space, values } = standInFor(spot, 1 - tone / 255);
      const channels = as === "look"
        ? (space === "srgb" ? values : this.look(values))
        : (space === "cmyk" ? values : this.separate(values)).map((tint) => 1 - tint);
      ramp.set(channels.map((channel) => channel * 255 + 0.5), 4 * tone);
    }
    return ramp;
  }

  #opened(): ColorProfile | undefined {
    if (this.#separating) return this.#separating;
    const bytes = this.profile;
    if (!faultOfHeader(bytes)) this.#separating = ColorProfile.open(bytes, 4, this.setting.intent ?? "relative");
    return this.#separating;
  }

  #separator(): ColorProfile {
    const opened = this.#opened();
    if (opened) return opened;
    const fault = faultOfHeader(this.profile);
    const message = `${this.setting.profile?.name} ${fault ?? "is damaged, or has no table that leads to its inks"}. ` +
      "Give the ICC profile of a CMYK press as outputProfile (--output-profile).";
    throw new InputError("invalid-profile", message);
  }

  #proofer(): ColorProfile | undefined {
    const { profile } = this.setting;
    if (profile) this.#proofing ??= ColorProfile.open(profile.bytes, 4);
    return this.#proofing;
  }

  #makeProofs(): Uint8Array {
    const nodes = nodesOf(PROOF_SIDE, 4);
    // From the tones of K, C, M and Y to the tints of C, M, Y and K.
    const tints = nodes.map((_, at) => MAX_WORD - nodes[at - at % 4 + (at + 1) % 4]);
    const looks = this.#proofer()?.convertWords(tints);
    const table = new Uint8Array(tints.length);
    for (let at = 0; at < tints.length; at += 4) {
      const [cyan, magenta, yellow, black] = [tints[at], tints[at + 1], tints[at + 2], tints[at + 3]];
      const plain = looks && cyan + magenta + yellow > 0
        ? undefined
        : fromCmyk(cyan / MAX_WORD, magenta / MAX_WORD, yellow / MAX_WORD, black / MAX_WORD);
      for (let channel = 0; channel < 3; channel++) {
        table[at + channel] = (plain ? 255 * plain[channel] : looks![at / 4 * 3 + channel] / 257) + 0.5;
      }
    }
    return table;
  }
}

/** @throws {InputError} As `Press.check`. */
export function profileOf(bytes: Uint8Array, name: string): PressProfile {
  const profile = { bytes: shared(bytes), digest: digestOf(bytes), name };
  Press.of({ profile }).check();
  return profile;
}

/** The points of a grid, whose first axis changes slowest. */
function nodesOf(side: number, axes: number): Uint16Array {
  const nodes = new Uint16Array(side ** axes * axes);
  for (let node = 0, at = 0; at < nodes.length; node++, at += axes) {
    for (let axis = axes - 1, rest = node; axis >= 0; axis--, rest = rest / side | 0) {
      nodes[at + axis] = rest % side * MAX_WORD / (side - 1) + 0.5;
    }
  }
  return nodes;
}

/** As the rest of a sentence about the profile. */
function faultOfHeader(bytes: Uint8Array): string | undefined {
  const textAt = (start: number): string => latin1Text(bytes.subarray(start, start + 4));
  if (textAt(36) !== "acsp") return "is not an ICC profile";
  if (bytes.length < Math.max(HEADER_BYTES, viewOf(bytes).getUint32(0))) return "is cut short";
  if (textAt(16) !== "CMYK") return `is for ${KINDS[textAt(16)] ?? "another set of inks"}, and not for CMYK`;
  return textAt(12) === "prtr" ? undefined : "does not describe a printer or a press";
}
