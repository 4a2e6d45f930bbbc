// What shows of a page that is being copied, and the state that decides where its content lands.
import { inflate, intersect, isEmpty, type Rect } from "../../base/geometry/rect.ts";
import { Region } from "../../base/geometry/region.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { INITIAL_TEXT, type TextState } from "./text-state.ts";
import type { PdfPage } from "../pages.ts";
import type { CopiedFont } from "./fonts.ts";

/** In the page's own coordinates. */
export interface View {
  readonly region: Region;
  /** What has cut the page down: the job, or the file's own crop box. Any other page only loses what lies off it. */
  readonly crop: "job" | "file" | undefined;
}

export interface CopyState extends TextState {
  /** To the page's own coordinates. */
  transform: Transform;
  /** What the view, and in a cropped page the clips, leave. Without one, nothing is cut. */
  region: Region | undefined;
  lineWidth: number;
  miterLimit: number;
  isDashed: boolean;
  /** The names of the patterns in force. */
  fill: string | undefined;
  stroke: string | undefined;
  font: CopiedFont | undefined;
}

/** In points. A page within this of its paper is that size, rounded by whatever made it. */
const SAME_SIZE = 3.01;
/** In points. What overhangs an uncropped page by no more than this is a bleed, and stays as it is. */
const BLEED = 9.5;
const ROUNDING = 0.5;

/** `visible` is what the job's clips leave, in the page's own coordinates. */
export function viewOf({ box, media = box, unit }: PdfPage, visible: Region = Region.of(box)): View {
  if (!holdsNearly(visible, box, SAME_SIZE / unit)) return { region: visible.intersect(Region.of(box)), crop: "job" };
  return { region: Region.of(box), crop: holdsNearly(Region.of(box), media, SAME_SIZE / unit) ? undefined : "file" };
}

/** Whether the job has cut off any of the finished page, and not only what a trimmer would. */
export function cutsIntoPage({ dict, box, unit }: PdfPage, { region, crop }: View): boolean {
  const trim = intersect(dict.rect("TrimBox") ?? box, box);
  return crop === "job" && (isEmpty(trim) || !holdsNearly(region, trim, SAME_SIZE / unit));
}

/** Whether something with this box on the page can be copied as it is. */
export function isInside(box: Rect, region: Region, crop: View["crop"]): boolean {
  return holdsNearly(region, box, crop ? ROUNDING : BLEED) && region.meets(box);
}

function holdsNearly(region: Region, box: Rect, slack: number): boolean {
  return region.holds(inflate(box, -Math.min(slack, box.width / 2), -Math.min(slack, box.height / 2)));
}

export function firstState(region?: Region): CopyState {
  return {
    transform: Transform.identity,
    region,
    lineWidth: 1,
    miterLimit: 10,
    isDashed: false,
    fill: undefined,
    stroke: undefined,
    font: undefined,
    ...INITIAL_TEXT,
  };
}

/** How far a stroke's ink may lie from its path. */
export function penReach({ lineWidth, miterLimit }: CopyState): number {
  return Math.abs(lineWidth) * Math.max(1, miterLimit / 2);
}
