// Resolves stapling, punching and folding. An option names the reader's corner, and IPP the sheet's.
import { finishingCode, onTurnedPage } from "../finishings.ts";
import { type IppValue, Tag, values } from "../message.ts";
import type { PageLayout } from "../../../base/page/page-layout.ts";
import { finishingsOf, isManual } from "../../../options/office.ts";
import { type Decisions, noSuch, unsupported } from "./decisions.ts";

export interface Finishing {
  /** Whether a copy's sheets are joined, so that each copy must be finished apart. */
  readonly joinsSheets: boolean;
  readonly turnsClockwise: boolean;
  /** @throws {PrinterError} If the printer cannot reach that place on such a page. */
  valuesFor(cover: PageLayout): IppValue[] | undefined;
}

/** These do the same to each sheet. */
const SHEET_BY_SHEET = /^(punch|coat|laminate|trim-after-pages)/;

/** `mayTurn` says whether it is Platen that turns landscape pages onto the sheet. */
export function chooseFinishing(job: Decisions, mayTurn: boolean): Finishing {
  const { requested, printer } = job;
  const wanted = finishingsOf(requested);
  const has = (name: string): boolean => printer.finishings.includes(name);
  const onSheet = (name: string, isLandscape: boolean, isClockwise: boolean): string | undefined => {
    const turn = (placed: string): string => isLandscape ? onTurnedPage(placed, isClockwise) : placed;
    if (name !== "staple") return [turn(name)].find(has);
    // Left to itself, the printer takes the sheet's top left corner.
    return (isLandscape ? [turn("staple-top-left"), name] : [name, "staple-top-left"]).find(has);
  };
  const reach = (isClockwise: boolean): number =>
    wanted.filter((name) => has(onTurnedPage(name === "staple" ? "staple-top-left" : name, isClockwise))).length;
  const preferred = printer.turnsClockwise;
  const turnsClockwise = mayTurn && reach(!preferred) > reach(preferred) ? !preferred : preferred;
  const missing = wanted.find((name) => !onSheet(name, false, turnsClockwise) && !onSheet(name, true, turnsClockwise));
  if (missing) throw noSuch("finishing", missing, printer.finishings);
  if (wanted.length > 0 && isManual(requested)) {
    throw unsupported("A stack that must go through the printer twice cannot be finished. Leave the finishings out.");
  }
  if (wanted.length > 0) job.explain(`Finishing: ${wanted.join(", ")}, as the pages are read.`);

  const valuesFor = ({ orientation, pageSize }: PageLayout): IppValue[] | undefined => {
    const codes = wanted.map((name) => {
      const found = onSheet(name, orientation === "landscape", turnsClockwise);
      if (found) return finishingCode(found)!;
      const choices = printer.finishings.map((own) =>
        orientation === "portrait" ? own : onTurnedPage(own, !turnsClockwise)
      );
      throw noSuch(`finishing for ${pageSize} in ${orientation} named`, name, choices);
    });
    return codes.length > 0 ? values(Tag.enum, ...new Set(codes)) : undefined;
  };
  return { joinsSheets: wanted.some((name) => !SHEET_BY_SHEET.test(name)), turnsClockwise, valuesFor };
}
