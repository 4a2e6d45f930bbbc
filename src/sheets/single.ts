// One page to a sheet.
import { inflate, isEmpty, type Rect, type Size } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import { paperOfSize } from "../base/page/paper-of-size.ts";
import { pictureOf } from "../devices/picture.ts";
import { recordingOf } from "../paint/picture-content.ts";
import { InkMap } from "./ink.ts";
import { isLabel } from "../options/paper.ts";
import type { PageOptions } from "../options/printer.ts";
import { cutAt } from "./roll.ts";
import { type Fit, fitTransform, scaleToFit } from "./fit.ts";
import { best, bothWays, isTrimmed, laidOut, roomFor, type SheetSetting, type SourcePage } from "./sheet.ts";
import { Recorder } from "../record/recorder.ts";
import { rectData } from "../base/geometry/path-data.ts";
import { appendTransformed } from "./reach.ts";

/** In points. A page this near to the paper's size is that size, rounded by whatever made it. */
const SAME_SIZE = 3;
const CLEAR_EDGE = 4;
/** A page up to so many times as wide as a roll was made for such a roll. */
const MADE_FOR_ROLL = 1.15;
/** In points: the paper that is left after the ink of a page on a roll. */
const ROLL_TAIL = 6;

export function singleSheet(
  page: SourcePage,
  setting: SheetSetting,
  given: Fit | undefined,
): SourcePage | Promise<SourcePage> {
  if (page.kind === "laid-out") return laidOut(page.picture, page);
  const roll = setting.layout({ margins: 0 });
  if (page.kind === "art" || page.isInk || !roll.pageSize.isRoll) return placed(page, setting, given);
  return trimmedForRoll(page, roll, setting).then((trimmed) => placed(trimmed, setting, given));
}

/** A receipt's page is often far longer than its lines, and as wide as the paper, which is wider than the head. */
async function trimmedForRoll(page: SourcePage, roll: PageLayout, setting: SheetSetting): Promise<SourcePage> {
  const { area } = page;
  const isReceipt = area.width <= MADE_FOR_ROLL * roll.pageSize.width;
  if (roll.orientation === "landscape" || !(isReceipt || area.height >= area.width)) return page;
  const ink = (await InkMap.of(await setting.commandsOf(recordingOf(page.picture)), area, setting.signal)).bounds();
  if (isEmpty(ink)) return { ...page, area: { ...area, height: Math.min(area.height, ROLL_TAIL) }, isTurned: true };
  const blank = Math.min(ink.x - area.x, area.x + area.width - ink.x - ink.width);
  const side = isReceipt ? Math.max(0, Math.min(blank, (area.width - roomFor(page, roll, setting).width) / 2)) : 0;
  const height = Math.min(area.height, ink.y + ink.height + ROLL_TAIL - area.y);
  return { ...page, area: { x: area.x + side, y: area.y, width: area.width - 2 * side, height }, isTurned: true };
}

function placed(page: SourcePage, setting: SheetSetting, given: Fit | undefined): Promise<SourcePage> {
  const { kind, area } = page;
  const fit = given ?? (kind === "art" ? "contain" : "shrink");
  const layout = layoutOf(page, setting, fit);
  const within = roomFor(page, layout, setting);
  // A picture that covers the whole page covers its bleed too.
  const isFull = kind === "art" && fit === "cover" && within.width === layout.width && within.height === layout.height;
  const room = isFull ? inflate(within, setting.bleed ?? 0) : within;
  const isPaperSize = isSameSize(area, layout);
  // A page's white edge may be cut a little, and ink may not.
  if (kind === "page" && !page.isInk && setting.requested.margins === undefined && given !== "contain" && isPaperSize) {
    const toCorner = Transform.identity.translate(-area.x, -area.y);
    return sheetWith(layout, page, setting, toCorner);
  }
  if (fit === "none" && (area.width > layout.width + SAME_SIZE || area.height > layout.height + SAME_SIZE)) {
    const message = "At its actual size a page is larger than the paper, and is cut off. Shrink it, or print a poster.";
    setting.warn({ code: "larger-than-paper", message });
  }
  const needsInset = page.isInk && !isPaperSize && fit === "shrink" && scaleToFit(area, room, fit) < 1;
  const transform = fitTransform(area, needsInset ? insetOf(room) : room, fit);
  return sheetWith(layout, page, setting, transform, fit === "cover" ? room : undefined);
}

/** It needs no Painter, so a job of PDFs loads none. `frame` is on the sheet. */
async function sheetWith(
  layout: PageLayout,
  page: SourcePage,
  setting: SheetSetting,
  transform: Transform,
  frame?: Rect,
): Promise<SourcePage> {
  const recording = recordingOf(page.picture);
  const recorder = new Recorder();
  if (frame) recorder.pushClip(rectData(frame), "nonzero", "rects");
  recorder.transform = transform;
  recorder.pushClip(rectData(page.bleed ?? page.area), "nonzero", "rects");
  await appendTransformed(recorder, recording, transform);
  for (const warning of recording.warnings) recorder.warn(warning);
  const sheet = laidOut(pictureOf({ recording: recorder.finish(), layout }), page);
  if (page.kind !== "page" || frame || !isTrimmed(setting)) return sheet;
  const trim = transform.mapRect(page.area);
  return { ...sheet, boxes: { trim, bleed: page.bleed ? transform.mapRect(page.bleed) : trim } };
}

function layoutOf(page: SourcePage, setting: SheetSetting, fit: Fit): PageLayout {
  const { kind, area, isInk, isTurned } = page;
  const bare = kind === "art" ? {} : { margins: 0 };
  const base = setting.layout(bare);
  if (base.pageSize.isRoll) return onRoll(page, base, setting, fit);
  if (kind === "page" && !setting.hasPaper) return setting.layout({ ...ownPaper(page), margins: 0 });
  if (kind === "page" && setting.guessesPaper && !isInk && isLabel(area)) return ownLabel(area, base);
  const layouts = isTurned ? [base] : bothWays(setting, bare);
  return best(layouts, (layout) => scaleToFit(area, roomFor(page, layout, setting), "contain"));
}

/** A label printer is narrow, so a wide label goes through it on its side. */
function ownLabel({ width, height }: Size, base: PageLayout): PageLayout {
  return isLabel({ width, height: Infinity })
    ? base.with({ pageSize: { width, height }, orientation: "portrait" })
    : base.with({ pageSize: { width: height, height: width }, orientation: "landscape" });
}

/** A page lies along the roll only if it is too wide for it, and then comes out larger. */
function onRoll(page: SourcePage, base: PageLayout, setting: SheetSetting, fit: Fit): PageLayout {
  const scaleOn = (layout: PageLayout): number =>
    scaleToFit(page.area, roomFor(page, layout, setting), fit === "cover" ? "contain" : fit);
  const mayTurn = page.kind === "page" && !page.isTurned && page.area.width > MADE_FOR_ROLL * base.pageSize.width;
  const layout = mayTurn ? best(bothWays(setting, { margins: 0 }), scaleOn) : base;
  const { x, y } = roomFor(page, layout, setting);
  const scale = scaleOn(layout);
  return cutAt(layout, layout.orientation === "portrait" ? y + scale * page.area.height : x + scale * page.area.width);
}

/** Ink that must shrink stays clear of the edges, where a barcode would lose its quiet zone. */
function insetOf(room: Rect): Rect {
  return inflate(room, -Math.min(CLEAR_EDGE, room.width / 20, room.height / 20));
}

/** The paper that a page is the size of. */
export function ownPaper({ area, picture: { layout } }: SourcePage): PageOptions {
  if (layout?.width === area.width && layout.height === area.height) {
    return { pageSize: layout.pageSize, orientation: layout.orientation };
  }
  return paperOfSize(area);
}

export function isSameSize(a: Size, b: Size): boolean {
  return Math.abs(a.width - b.width) <= SAME_SIZE && Math.abs(a.height - b.height) <= SAME_SIZE;
}
