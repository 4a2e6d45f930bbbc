// A side of a sheet as separations: one side for each of its inks.
import { PROCESS } from "../base/color/inks.ts";
import { paintLine } from "../paint/text.ts";
import { overlay } from "../record/reader.ts";
import { Recorder } from "../record/recorder.ts";
import type { Recording } from "../record/recording.ts";
import { placeOfLabel } from "../sheets/printers-marks.ts";
import type { ReadySide } from "./output-page.ts";

const LABEL_SIZE = 6;

/** They take over the side's hold on its content. With `isMarked`, each has its ink's name among the marks. */
export function platesOf(side: ReadySide, isMarked: boolean): ReadySide[] {
  const { expanded, boxes, content } = side;
  const inks = [...PROCESS, ...expanded.spots];
  const labelled = (ink: string): Recording => {
    const recorder = new Recorder();
    const color = { spot: "All" };
    paintLine(recorder, placeOfLabel(boxes!), `${ink}, page ${side.number}`, { size: LABEL_SIZE, color });
    return overlay(expanded, recorder.finish());
  };
  return inks.map(({ name }, index) => ({
    ...side,
    content: index === 0 ? content : content.share(),
    expanded: isMarked && boxes ? labelled(name) : expanded,
    plate: name,
    isLast: side.isLast && index === inks.length - 1,
  }));
}
