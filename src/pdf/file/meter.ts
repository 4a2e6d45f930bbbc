// Keeps a small PDF from holding a thread.
//
// A file's objects can name one another, and be packed, so that a kilobyte stands for hours of work. Opening a PDF and
// copying its pages run on the main thread, where no abort can reach them. So the work between one await and the next
// is metered, and may only be in proportion to the size of the files that it reads. The interpreter is exempt: it can
// be stopped, and `pageOperators` bounds it.
import type { PartialFile } from "../../host/partial-file.ts";
import { checkNotStopped, OutOfTime } from "../../base/stop-flag.ts";
import { jobLimits, limitError } from "../../base/limits.ts";

/** A step is a look at one value, or about as much other work. */
export const STEPS = {
  parsedValue: 4,
  parsedDictionary: 16,
  stringByte: 2,
  unpackedByte: 1 / 4,
  decodedBit: 1,
  decodedSample: 16,
  scannedByte: 1 / 8,
  readByte: 1 / 64,
};
const STEPS_PER_FILE_BYTE = 64;
const STEPS_PER_CHECK = 4096;
/** Work that must be quick does not start on more than this. */
const MAX_HURRIED_STEPS = 2 ** 22;

/** Since the last await. */
let stretch: { spent: number; earned: number; readonly files: Set<PartialFile> } | undefined;
let unchecked = 0;
let exemption: { readonly isHurried: boolean } | undefined;

/** @throws {LimitError} If the work is out of all proportion to its files. */
export function spend(steps: number): void {
  unchecked += steps;
  if (unchecked >= STEPS_PER_CHECK) check();
}

/** Says that the work in hand reads a file. */
export function allowFor(file: PartialFile): void {
  const current = currentStretch();
  if (current.files.has(file)) return;
  current.files.add(file);
  current.earned += STEPS_PER_FILE_BYTE * file.size;
}

/** Runs work that looks at the stop flag. It `isHurried` if it is under a deadline. */
export function unmetered<T>(isHurried: boolean, work: () => T): T {
  exemption = { isHurried };
  try {
    return work();
  } finally {
    exemption = undefined;
  }
}

/** @throws {OutOfTime} If work that cannot be interrupted would overrun a deadline. */
export function expectSteps(steps: number): void {
  if (exemption?.isHurried && steps > MAX_HURRIED_STEPS) throw new OutOfTime();
}

function check(): void {
  const steps = unchecked;
  unchecked = 0;
  checkNotStopped();
  if (exemption) return;
  const current = currentStretch();
  current.spent += steps;
  if (current.spent <= jobLimits().pdfSteps + current.earned) return;
  throw limitError("pdfSteps", "A PDF takes far more steps to read than a file of its size should");
}

function currentStretch(): NonNullable<typeof stretch> {
  if (stretch) return stretch;
  stretch = { spent: 0, earned: 0, files: new Set() };
  queueMicrotask(() => {
    stretch = undefined;
  });
  return stretch;
}
