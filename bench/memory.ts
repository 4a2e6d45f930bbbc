// Peak memory of a short job beside one ten times as long.
import { peakMegabytes, script, type Suite } from "./measure.ts";

/** V8 doubles its nursery from time to time in a busy process, whatever the job keeps. */
const FIXED_NURSERY = "--v8-flags=--min-semi-space-size=4,--max-semi-space-size=4";

export function compareLengths(title: string, kind: "text" | "images", pages: number, options: object): void {
  for (const flags of [[], [FIXED_NURSERY]]) {
    const [short, long] = [pages, 10 * pages].map((count) => {
      return peakMegabytes(script("long-job.ts", kind, `${count}`, JSON.stringify(options)).toSpliced(2, 0, ...flags));
    });
    const growth = `${long < short ? "" : "+"}${(100 * (long / short - 1)).toFixed(1)}%`;
    const figures = `${pages} pages ${short.toFixed(0)} MB, ${10 * pages} pages ${long.toFixed(0)} MB (${growth})`;
    console.log(`${title}${flags.length > 0 ? ", nursery fixed" : ""}: ${figures}`);
  }
}

export const memory: Suite = () => {
  compareLengths("text to PWG", "text", 200, { format: "pwg" });
  compareLengths("text and a new image on each page, to PWG", "images", 200, { format: "pwg" });
  return Promise.resolve();
};

export const long: Suite = () => Promise.resolve(compareLengths("text to PWG", "text", 1000, { format: "pwg" }));
