import { LimitError } from "./errors.ts";

/** The limits on the work that Platen accepts. Each is set well above what real documents need. */
export interface Limits {
  /** Pixels in one page's raster. */
  pagePixels: number;
  /** Bytes of the commands on one page. */
  pageBytes: number;
  /** Pixels in one image, and in one `Bitmap`. */
  imagePixels: number;
  /** Segments in one path. */
  pathSegments: number;
  /** Dashes of one stroke that fall on the page. */
  dashes: number;
  /** Layers, or picture brushes, inside one another. */
  nesting: number;
  /** Clips in force at once. */
  clips: number;
  /** Copies in one job. */
  copies: number;
  /** Sheets of one poster. */
  posterSheets: number;
  /** Characters in one cell of a table. */
  cellLength: number;
  /** Bytes that one part of a compressed file unpacks to. */
  unpackedBytes: number;
  /** Operators that one page of a PDF runs, those of its forms and patterns included. */
  pageOperators: number;
  /** Steps of reading a PDF's objects at a stretch, beyond those that its size accounts for. */
  pdfSteps: number;
  /** Bytes of one reply from a printer. */
  replyBytes: number;
  /** Bytes of all the remote files that one job fetches. */
  remoteBytes: number;
  /** Seconds that one job waits for them, in all. */
  remoteSeconds: number;
  /** Bytes of one input file. */
  inputBytes: number;
  /** Pages that one job prints, copies included. */
  jobPages: number;
  /** Seconds that one job works, less its waits for the destination. */
  jobSeconds: number;
  /** Bytes by which the process's memory grows while one job runs. */
  jobMemory: number;
}

/** The limits of the whole process. Assign to one to change it. A job's option `limits` comes before them. */
export const limits: Limits = {
  pagePixels: 20e9,
  pageBytes: 768 * 2 ** 20,
  imagePixels: 500e6,
  pathSegments: 10e6,
  dashes: 2e6,
  nesting: 64,
  clips: 2000,
  copies: 10_000,
  posterSheets: 2500,
  cellLength: 1e6,
  unpackedBytes: 512 * 2 ** 20,
  pageOperators: 30e6,
  pdfSteps: 4e6,
  replyBytes: 16 * 2 ** 20,
  remoteBytes: 64 * 2 ** 20,
  remoteSeconds: 30,
  inputBytes: Infinity,
  jobPages: Infinity,
  jobSeconds: Infinity,
  jobMemory: Infinity,
};

/** What follows a job through its awaits. */
interface Scope {
  getStore(): Limits | undefined;
  run<Result>(store: Limits, work: () => Result): Result;
}

/** There is none until a job has limits of its own, since it slows each promise under Node. */
let scope: Scope | undefined;
const ended = new WeakSet<Limits>();

export function keepLimitsIn(make: () => Scope): void {
  scope ??= make();
}

/** The limits of the job that this code runs for. */
export function jobLimits(): Limits {
  const own = scope?.getStore();
  return own && !ended.has(own) ? own : limits;
}

/** Deno leaves a job's scope to the callbacks that come after it, so the limits in it must lapse. */
export function endLimits(own: Limits): void {
  ended.add(own);
}

/** Runs some work, and all that it awaits, for the job that has these limits. */
export function underLimits<Result>(own: Limits, work: () => Result): Result {
  return scope ? scope.run(own, work) : work();
}

/** The error for work past a limit. `what` says what was too large, as in "This path has 12 segments". */
export function limitError(name: keyof Limits, what: string): LimitError {
  return new LimitError(
    "limit-exceeded",
    `${what}, and the limit "${name}" is ${jobLimits()[name]}. ` +
      `Raise it with limits.${name} in a program, or with --limit ${name}=N.`,
  );
}
