// Shipping labels with two barcodes each, as ZPL, against bwip-js, Skia and zpl-image together.
import { join } from "node:path";
import { type CommandLine, peakMegabytes, report, script, type Suite, timeCommands } from "../measure.ts";

const LABELS = 10_000;
/** They take a quarter of an hour and 2.3 GB of the folder, so they run only when "plateau" is asked for. */
const LONG_RUNS = [30_000, 100_000, 300_000];

export const zpl: Suite = ({ folder, runs, only }) => {
  const job = (maker: string, count = LABELS): CommandLine =>
    script("labels/job.ts", maker, `${count}`, join(folder, "labels.zpl"));
  if (only.length === 0 || only.includes("race")) {
    const commands = { "Platen, painted": job("platen"), "Platen, a template": job("template"), "Skia": job("skia") };
    report(`${LABELS} different labels, whole processes`, LABELS, "labels", timeCommands(commands, runs));
  }
  const usual = only.length === 0 || only.includes("memory") ? [LABELS / 10, LABELS] : [];
  for (const count of [...usual, ...only.includes("plateau") ? LONG_RUNS : []]) {
    console.log(`${count} labels: ${peakMegabytes(job("platen", count)).toFixed(0)} MB`);
  }
  return Promise.resolve();
};
