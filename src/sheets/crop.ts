// What is done to a page before it is placed: cutting a part out of it, and turning it.
import { ArgumentError } from "../base/errors.ts";
import { toPoints } from "../base/geometry/length.ts";
import { intersect, isEmpty, type Rect } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { Picture } from "../devices/picture.ts";
import { recordingOf } from "../paint/picture-content.ts";
import { InkMap } from "./ink.ts";
import type { PlacingOptions } from "./impose.ts";
import { drawContentInTurns } from "./place.ts";
import type { SheetSetting, SourcePage } from "./sheet.ts";
import { contentBounds } from "./stray-marks.ts";

/** `number` is the page's, for messages. */
export async function prepared(
  given: SourcePage,
  number: number,
  { crop, rotate }: PlacingOptions,
  setting: SheetSetting,
): Promise<SourcePage> {
  const page: SourcePage = { ...given, kind: given.kind === "art" ? "art" : "page" };
  const ink = crop === "auto" ? await inkOf(page, setting) : undefined;
  const area = typeof crop === "object" ? partOf(page.area, crop, number) : ink ?? page.area;
  const cropped = { ...page, area, isInk: ink !== undefined };
  return rotate === undefined ? cropped : await turned(cropped, rotate);
}

function partOf(whole: Rect, crop: Exclude<PlacingOptions["crop"], "auto" | undefined>, number: number): Rect {
  const [x, y, width, height] = [crop.x, crop.y, crop.width, crop.height].map(toPoints);
  const area = intersect(whole, { x: whole.x + x, y: whole.y + y, width, height });
  if (!isEmpty(area)) return area;
  const size = `${+whole.width.toFixed(1)} × ${+whole.height.toFixed(1)} points`;
  throw new ArgumentError(
    "invalid-option",
    `The crop lies outside page ${number}, which is ${size}. Move it onto the page.`,
  );
}

/** A blank page has none. */
async function inkOf({ picture, area }: SourcePage, { signal, commandsOf }: SheetSetting): Promise<Rect | undefined> {
  const recording = await commandsOf(recordingOf(picture));
  const isScan = recording.images.length + recording.documents.length > 0;
  const ink = contentBounds(await InkMap.of(recording, area, signal), isScan);
  return isEmpty(ink) ? undefined : ink;
}

async function turned(page: SourcePage, degrees: number): Promise<SourcePage> {
  const turn = Transform.identity.rotate(degrees);
  const picture = new Picture();
  await picture.print((painter) => drawContentInTurns(painter, page, turn));
  return {
    ...page,
    picture,
    area: turn.mapRect(page.area),
    bleed: page.bleed && turn.mapRect(page.bleed),
    boxes: undefined,
    isTurned: true,
  };
}
