// ICC profiles, by Little CMS. On the way to sRGB, colours keep their look as far as sRGB has room, and the darkest becomes black.
import type { Triple } from "../base/color/spaces.ts";
import { abort, type CLibrary, cLibrary } from "../host/c-library.ts";
import { RENDERING_INTENTS, type RenderingIntent } from "../base/color/inks.ts";
import { latin1, latin1Text } from "../base/bytes.ts";

const BLACK_POINT_COMPENSATION = 0x2000;
/** Tables take longer to make than a few colours take to work out. */
const NO_TABLES = 0x100;
const PIXELS_PER_CALL = 2 ** 15;
const MAX_DESCRIPTION = 256;
const MAX_WORD = 0xffff;

const withLittleCms = cLibrary({
  asset: "lcms-wasm/dist/lcms.wasm",
  exports: { memory: "memory", start: ["emscripten_stack_init", "__wasm_call_ctors"], malloc: "malloc", free: "free" },
  resizeHeap: "emscripten_resize_heap",
  imports: (library) => ({
    emscripten_memcpy_js: (to, from, length) => library.heap.copyWithin(to, from, from + length),
    __assert_fail: abort,
    abort,
  }),
});

export class ColorProfile {
  /** By the bytes of a sample, from 1. They go when the library's instance does. */
  readonly #transforms = new WeakMap<CLibrary, number[]>();

  /** With an `intent`, it leads from sRGB to the profile's own space. */
  private constructor(readonly bytes: Uint8Array, readonly components: number, readonly intent?: RenderingIntent) {}

  /** It is undefined if the profile is damaged, has another number of components, or does not lead that way. */
  static open(bytes: Uint8Array, components: number, intent?: RenderingIntent): ColorProfile | undefined {
    const profile = new ColorProfile(bytes, components, intent);
    return withLittleCms((library) => profile.#transform(library, 2)) ? profile : undefined;
  }

  /** In ASCII. It is empty if it has none. */
  get description(): string {
    return withLittleCms((library) => {
      const { calls } = library;
      const profile = library.withBytes(this.bytes, (start) => calls.cmsOpenProfileFromMem(start, this.bytes.length));
      const text = library.withBytes(latin1("en\0US\0".padEnd(MAX_DESCRIPTION, "\0")), (start) => {
        calls.cmsGetProfileInfoASCII(profile, 0, start, start + 3, start + 6, MAX_DESCRIPTION - 6);
        return latin1Text(library.heap.subarray(start + 6, start + MAX_DESCRIPTION));
      });
      calls.cmsCloseProfile(profile);
      return text.split("\0")[0];
    }) ?? "";
  }

  /** Each value is from 0 to 1. The colour is one of 8 bits, so that white is white and greys stay neutral. */
  toRgb(values: readonly number[]): Triple {
    const rgb = this.convertWords(
      Uint16Array.from({ length: this.components }, (_, at) => values[at] * MAX_WORD + 0.5),
    );
    const isNeutral = Math.max(...rgb) - Math.min(...rgb) < MAX_WORD / 255;
    const channel = (at: number): number => Math.round(rgb[isNeutral ? 1 : at] / MAX_WORD * 255) / 255;
    return [channel(0), channel(1), channel(2)];
  }

  /** Exactly, for colours of sixteen bits. */
  convertWords(source: Uint16Array): Uint16Array {
    const [from, to] = this.#channels;
    const target = new Uint16Array(source.length / from * to);
    this.#convert(new Uint8Array(source.buffer), new Uint8Array(target.buffer), 2);
    return target;
  }

  convertPixels(source: Uint8Array, target: Uint8Array): void {
    this.#convert(source, target, 1);
  }

  /** Of what it takes, and of what it gives. */
  get #channels(): [number, number] {
    return this.intent ? [3, this.components] : [this.components, 3];
  }

  #convert(source: Uint8Array, target: Uint8Array, sampleBytes: number): void {
    const [from, to] = this.#channels.map((channels) => channels * sampleBytes);
    const isDone = withLittleCms((library) => {
      const transform = this.#transform(library, sampleBytes);
      for (let first = 0; transform && first * to < target.length; first += PIXELS_PER_CALL) {
        const count = Math.min(PIXELS_PER_CALL, target.length / to - first);
        library.withBytes(count * (from + to), (input) => {
          const output = input + count * from;
          library.heap.set(source.subarray(first * from, (first + count) * from), input);
          library.calls.cmsDoTransform(transform, input, output, count);
          target.set(library.heap.subarray(output, output + count * to), first * to);
        });
      }
      return transform !== 0;
    });
    if (!isDone) throw new RangeError("a colour profile cannot be applied");
  }

  /** It is 0 if there can be none. */
  #transform(library: CLibrary, sampleBytes: number): number {
    const transforms = this.#transforms.get(library) ?? [];
    this.#transforms.set(library, transforms);
    transforms[sampleBytes] ??= this.#createTransform(library, sampleBytes);
    return transforms[sampleBytes];
  }

  #createTransform(library: CLibrary, sampleBytes: number): number {
    const { calls } = library;
    const own = library.withBytes(this.bytes, (start) => calls.cmsOpenProfileFromMem(start, this.bytes.length));
    if (own === 0) return 0;
    const srgb = calls.cmsCreate_sRGBProfile();
    const withFormat = (
      profile: number,
    ): number[] => [profile, calls.cmsFormatterForColorspaceOfProfile(profile, sampleBytes, 0)];
    const ends = (this.intent ? [srgb, own] : [own, srgb]).flatMap(withFormat);
    const { intent = "relative" } = this;
    const flags = (intent === "relative" ? BLACK_POINT_COMPENSATION : 0) | (sampleBytes === 2 ? NO_TABLES : 0);
    const fits = (withFormat(own)[1] >> 3 & 15) === this.components;
    const transform = fits ? calls.cmsCreateTransform(...ends, RENDERING_INTENTS.indexOf(intent), flags) : 0;
    calls.cmsCloseProfile(own);
    calls.cmsCloseProfile(srgb);
    return transform;
  }
}
