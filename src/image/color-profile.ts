// ICC profiles, by Little CMS. Colours keep their look as far as sRGB has room, and the darkest becomes black.
import type { Triple } from "../base/color/spaces.ts";
import { abort, type CLibrary, cLibrary } from "../host/c-library.ts";

const RELATIVE_COLORIMETRIC = 1;
const BLACK_POINT_COMPENSATION = 0x2000;
/** Tables take longer to make than a few colours take to work out. */
const NO_TABLES = 0x100;
const PIXELS_PER_CALL = 2 ** 15;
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

  private constructor(readonly bytes: Uint8Array, readonly components: number) {}

  /** It is undefined if the profile is damaged, or has another number of components. */
  static open(bytes: Uint8Array, components: number): ColorProfile | undefined {
    const profile = new ColorProfile(bytes, components);
    return withLittleCms((library) => profile.#transform(library, 2)) ? profile : undefined;
  }

  /** Each value is from 0 to 1. The colour is one of 8 bits, so that white is white and greys stay neutral. */
  toRgb(values: readonly number[]): Triple {
    const words = Uint16Array.from({ length: this.components }, (_, at) => values[at] * MAX_WORD + 0.5);
    const rgb = new Uint16Array(3);
    this.#convert(new Uint8Array(words.buffer), new Uint8Array(rgb.buffer), 2);
    const isNeutral = Math.max(...rgb) - Math.min(...rgb) < MAX_WORD / 255;
    const channel = (at: number): number => Math.round(rgb[isNeutral ? 1 : at] / MAX_WORD * 255) / 255;
    return [channel(0), channel(1), channel(2)];
  }

  convertPixels(source: Uint8Array, rgb: Uint8Array): void {
    this.#convert(source, rgb, 1);
  }

  #convert(source: Uint8Array, rgb: Uint8Array, sampleBytes: number): void {
    const from = this.components * sampleBytes;
    const to = 3 * sampleBytes;
    const isDone = withLittleCms((library) => {
      const transform = this.#transform(library, sampleBytes);
      for (let first = 0; transform && first * to < rgb.length; first += PIXELS_PER_CALL) {
        const count = Math.min(PIXELS_PER_CALL, rgb.length / to - first);
        library.withBytes(count * (from + to), (input) => {
          const output = input + count * from;
          library.heap.set(source.subarray(first * from, (first + count) * from), input);
          library.calls.cmsDoTransform(transform, input, output, count);
          rgb.set(library.heap.subarray(output, output + count * to), first * to);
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
    const source = library.withBytes(this.bytes, (start) => calls.cmsOpenProfileFromMem(start, this.bytes.length));
    if (source === 0) return 0;
    const target = calls.cmsCreate_sRGBProfile();
    const [from, to] = [source, target].map((profile) =>
      calls.cmsFormatterForColorspaceOfProfile(profile, sampleBytes, 0)
    );
    const flags = BLACK_POINT_COMPENSATION | (sampleBytes === 2 ? NO_TABLES : 0);
    const fits = (from >> 3 & 15) === this.components;
    const transform = fits ? calls.cmsCreateTransform(source, from, target, to, RELATIVE_COLORIMETRIC, flags) : 0;
    calls.cmsCloseProfile(source);
    calls.cmsCloseProfile(target);
    return transform;
  }
}
