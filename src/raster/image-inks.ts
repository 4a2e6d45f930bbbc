// What the images and tiles of a page have for its plates.
import { Colorant as ColorantId, SourceInks } from "../../assembly/layout.ts";
import { type Colorant, KNOWN_COLORANTS, PROCESS } from "../base/color/inks.ts";
import type { Size } from "../base/geometry/rect.ts";
import type { BitImage, Pixels } from "../image/content.ts";
import { contentOf, type Image } from "../image/image.ts";
import { colorantsOf, decodePlates } from "../image/inks.ts";
import { isNeutral } from "../image/pixels.ts";
import type { Recording } from "../record/recording.ts";
import type { Inking, PagePlates, PixelSource } from "./page-data.ts";
import type { PageImages } from "./page-images.ts";
import type { PlacedInks } from "./placement-table.ts";

export class ImageInks {
  readonly #numbers: Map<string, number>;
  /** A page may show one image many times. */
  readonly #neutrals = new Map<PixelSource, boolean>();

  constructor(private readonly page: PagePlates, private readonly images: PageImages) {
    this.#numbers = new Map([
      ...KNOWN_COLORANTS.map(({ name }, number) => [name, number] as const),
      ...page.spots.map(({ name }, place) => [name, ColorantId.Spots + place] as const),
    ]);
  }

  /** `look` is what is painted of it. An image of only greys takes black ink alone, however it was saved. */
  async ofImage(image: Image, look: PixelSource): Promise<PlacedInks | undefined> {
    const content = contentOf(image);
    const colorants = colorantsOf(content);
    if (!colorants) {
      if (!this.#neutrals.has(look)) this.#neutrals.set(look, await isNeutral(look as Pixels));
      return this.#neutrals.get(look) ? { kind: SourceInks.Neutral } : undefined;
    }
    let decoded: Promise<Pixels[]> | undefined;
    const plates = await this.#lease(`${content.digest} ${look.width}x${look.height}`, colorants, async (ink) => {
      decoded ??= decodePlates(content, look);
      return (await decoded)[ink];
    });
    return { kind: SourceInks.Plates, colorants: this.#numbersOf(colorants), plates };
  }

  ofBits({ inks }: BitImage): PlacedInks | undefined {
    return inks && { kind: SourceInks.Plates, colorants: this.#numbersOf(inks.colorants), tints: inks.tints };
  }

  /** `key` names its look, and `paint` gives one plate with its alpha. */
  async ofTile(
    tile: Recording,
    key: string,
    size: Size,
    paint: (inking: Inking) => Promise<Uint8Array>,
  ): Promise<PlacedInks | undefined> {
    const { isProof, press } = this.page;
    if (isProof && !tile.hasInks && !tile.overprints) return undefined;
    // Only its own plates can say where a tile that overprints clears the page's other spots.
    const colorants = [...PROCESS, ...tile.overprints ? this.page.spots : tile.spots];
    const plates = await this.#lease(`${key} ${press.profile?.digest} ${press.intent}`, colorants, async (ink) => {
      return { ...size, channels: 4, data: await paint({ plate: colorants[ink].name, press }) };
    });
    const kind = tile.overprints ? SourceInks.OverprintingTile : SourceInks.Tile;
    return { kind, colorants: this.#numbersOf(colorants), plates };
  }

  async #lease(
    key: string,
    colorants: readonly Colorant[],
    make: (ink: number) => Promise<PixelSource>,
  ): Promise<PixelSource[]> {
    const plates = [];
    for (const [ink, { name }] of colorants.entries()) {
      plates.push((await this.images.lease(`${key} plate ${ink} ${name}`, () => make(ink))).pixels);
    }
    return plates;
  }

  #numbersOf(colorants: readonly Colorant[]): number[] {
    return colorants.map(({ name }) => this.#numbers.get(name)!);
  }
}
