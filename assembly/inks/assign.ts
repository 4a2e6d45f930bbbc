// Says which plates an item inks, and which it leaves as they are.
//
// Every item also has its look. A page in sRGB is painted from the looks and a page in inks from the plates, but where
// an item meets its backdrop in the other space, the other painting counts. Such an item is called foreign.
import { Item, Needs } from "../bin/items";
import { scope } from "../bin/scope";
import { Blend, BlendSpace, Colorant, ColorField, TintField, Overprint, Plates, SourceInks } from "../layout";
import { field, integer, sliceArena, word } from "../memory";
import { plateUse } from "../page";
import { endOfColor, isNeutral, toByte } from "../paint/pixel";
import { allPlates, BLACK, BLACK_PLATE, defaultSpace, MAX_PLATES, platesOf, PROCESS } from "./plates";

/** Where an item's plates come from. */
export const enum Inking {
  /** Its look is a grey, and is its black plate. */
  Gray,
  /** Its look is separated on first use. */
  Srgb,
  /** `inks` has a tone for each plate. */
  Tones,
  /** `inks` is a recorded colour: the first stop of a gradient, or one that names an image's plates. */
  Recorded,
  /** `inks` has a shader for each plate that it inks. */
  Shaders,
}

const tones = memory.data(32, 16);
/** The plates that the item in hand has a say on, if it overprints. */
let named: u32 = 0;
let hasOwnInks = false;

/** Whether the items that are added now paint plates. A mask has only a look. */
@inline
export function takesInks(): bool {
  return plateUse != Plates.None && !scope.isMask;
}

/** `recorded` is the colour, or 0 for one in sRGB. Gives the look, which is made to agree with black ink alone. */
export function inkSolid(item: Item, recorded: usize, look: u32, overprint: Overprint): u32 {
  const skipsZeros = overprint == Overprint.NonZero;
  if (!nameInks(recorded)) {
    inkByLook(item, isNeutral(look));
    if (skipsZeros && isNeutral(look)) named = (look & 255) == 255 ? 0 : BLACK;
    if (isNeutral(look) && (look & 255) == 255) item.inked = 0;
    return look;
  }
  memory.fill(tones, 255, MAX_PLATES);
  for (let at = field(recorded, ColorField.Inks), end = endOfColor(recorded); at < end; at = field(at, TintField.End)) {
    const colorant = integer(at, TintField.Colorant);
    const plates = platesOf(colorant);
    const tone = toByte(1 - word(at, TintField.Tint));
    if (skipsZeros && word(at, TintField.Tint) == 0 && colorant < Colorant.All) named &= ~plates;
    if (tone != 255) item.inked |= plates;
    for (let left = plates; left; left &= left - 1) store<u8>(tones + ctz(left), <u8> tone);
  }
  item.inking = (item.inked & ~BLACK) == 0 ? Inking.Gray : Inking.Tones;
  if (item.inking == Inking.Gray) return <u32> load<u8>(tones, BLACK_PLATE) * 0x010101 | look & 0xff000000;
  item.inks = sliceArena.allocate(MAX_PLATES);
  memory.copy(item.inks, tones, MAX_PLATES);
  return look;
}

/** For a gradient or an image. `recorded` names its inks, or is 0. */
export function inkShader(item: Item, recorded: usize, isGray: bool, source: SourceInks): void {
  if (!nameInks(recorded)) return inkByLook(item, isGray);
  item.inking = Inking.Recorded;
  item.inks = recorded;
  item.inked = named;
  item.isTile = source >= SourceInks.Tile;
  item.isForeign = source == SourceInks.OverprintingTile && plateUse == Plates.Proof;
}

/** For pixels that come only as the page is painted. They are separated once the band is finished. */
export function inkLate(item: Item): void {
  inkByLook(item, true);
  hasOwnInks = false;
  item.isForeign = plateUse != Plates.Proof && !item.shader!.isNeutral;
}

/** Says whether it has inks, and each has a plate. */
function nameInks(recorded: usize): bool {
  named = 0;
  hasOwnInks = false;
  if (!recorded) return false;
  for (let at = field(recorded, ColorField.Inks), end = endOfColor(recorded); at < end; at = field(at, TintField.End)) {
    const plates = platesOf(integer(at, TintField.Colorant));
    if (!plates) return false;
    named |= plates;
  }
  hasOwnInks = named != 0;
  return hasOwnInks;
}

function inkByLook(item: Item, isGray: bool): void {
  named = PROCESS;
  item.inking = isGray ? Inking.Gray : Inking.Srgb;
  item.inked = isGray ? BLACK : PROCESS;
}

/** Whether things that blend in a space do so away from the output's. Spots have no place in sRGB. */
export function isForeignSpace(space: BlendSpace): bool {
  const isSrgb = (space == BlendSpace.Auto ? defaultSpace : space) == BlendSpace.Srgb;
  return plateUse == Plates.Proof ? !isSrgb : isSrgb && allPlates == PROCESS;
}

@inline
export function isBlendMode(mode: Blend): bool {
  return mode != Blend.Normal && mode < Blend.Clear;
}

/** Comes once the item has its look, its mode and its needs. `fades` says that a gradient has translucent stops. */
export function finishInking(item: Item, overprint: Overprint, space: BlendSpace, fades: bool): void {
  const mixes = item.color >> 24 != 255 || isBlendMode(item.blend);
  const isProof = plateUse == Plates.Proof;
  item.kept = overprint == Overprint.None ? 0 : allPlates & ~named;
  // A proof keeps sRGB from the narrower range of inks wherever it can.
  const mayBeForeign = !isProof || hasOwnInks;
  if (mayBeForeign && (((mixes || fades) && isForeignSpace(space)) || scope.isForeign)) item.isForeign = true;
  // Solid black looks the same over any ink, and most pages overprint nothing else.
  const isBlack = item.inking == Inking.Gray && !item.shader && item.color == 0xff000000 && (item.kept & BLACK) == 0;
  if (isProof && item.kept != 0 && !isBlack) item.isForeign = true;
  item.hides = !mixes && item.blend == Blend.Normal && !scope.mixes;

  if (item.inking == Inking.Gray && (item.kept & BLACK) == 0 && item.blend == Blend.Normal && !(isProof && item.isForeign)) {
    if (!isProof && !item.isForeign) item.needs &= ~Needs.Color;
  } else item.needs |= Needs.Color | Needs.Tones;
  if ((item.kept != 0 && !isProof) || item.isForeign) item.needs |= Needs.Plates;
  // Some modes make ink of no ink.
  if (item.blend != Blend.Normal) item.touched = PROCESS;
  item.touched |= item.inked;
}
