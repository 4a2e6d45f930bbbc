// Peak memory of a short job beside one ten times as long.
import { peakMegabytes, script, type Suite } from "./measure.ts";

export function compareLengths(title: string, kind: "text" | "images", pages: number, options: object): void {
  const [short, long] = [pages, 10 * pages].map((count) => {
    return peakMegabytes(script("long-job.ts", kind, `${count}`, JSON.stringify(options)));
  });
  const growth = `${long < short ? "" : "+"}${(100 * (long / short - 1)).toFixed(1)}%`;
  console.log(`${title}: ${pages} pages ${short.toFixed(0)} MB, ${10 * pages} pages ${long.toFixed(0)} MB (${growth})`);
}

export const memory: Suite = () => {
  compareLengths("text to PWG", "text", 200, { format: "pwg" });
  compareLengths("text and a new image on each page, to PWG", "images", 200, { format: "pwg" });
  return Promise.resolve();
};
