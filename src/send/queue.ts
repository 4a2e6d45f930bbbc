// Listing, cancelling and releasing a printer's jobs, whichever process sent them.
import { checkBoolean, checkInteger, checkKeys } from "../base/check.ts";
import type { QueuedJob } from "./ipp/queue.ts";
import { askPrinter, CONNECTION_KEYS, type PrinterInfoOptions } from "./discovery.ts";

/** How a printer is asked about its jobs. */
export interface QueueOptions extends PrinterInfoOptions {
  /** Who asks. A printer may let only its owner see or change a job. */
  readonly user?: string;
}

const KEYS = [...CONNECTION_KEYS, "user"];
const MAX_ID = 2 ** 31 - 1;

function loadQueue(): Promise<typeof import("./ipp/queue.ts")> {
  return import("./ipp/queue.ts");
}

/**
 * Lists the jobs that wait or print, and with `all` also the ended ones that the printer remembers. It takes a URI, a
 * name, or "default".
 *
 * @throws {PrinterError} If there is no such printer, or it does not answer.
 */
export async function listJobs(
  printer: string = "default",
  options: QueueOptions & { readonly all?: boolean } = {},
): Promise<QueuedJob[]> {
  checkKeys("listJobs", options, [...KEYS, "all"]);
  const { all = false, ...rest } = options;
  checkBoolean("all", all);
  return await askPrinter(printer, rest, async (client) => await (await loadQueue()).jobsOf(client, all));
}

/**
 * Cancels a job by its number.
 *
 * @throws {PrinterError} If there is no such job, it has ended, or it is not this user's to cancel.
 */
export function cancelJob(printer: string, id: number, options: QueueOptions = {}): Promise<void> {
  return change("cancel", printer, id, options);
}

/**
 * Lets a job that is held print.
 *
 * @throws {PrinterError} If there is no such job, it is not held, or it is not this user's to release.
 */
export function releaseJob(printer: string, id: number, options: QueueOptions = {}): Promise<void> {
  return change("release", printer, id, options);
}

async function change(kind: "cancel" | "release", printer: string, id: number, options: QueueOptions): Promise<void> {
  checkKeys(`${kind}Job`, options, KEYS);
  checkInteger("A job's id", id, 1, MAX_ID);
  await askPrinter(printer, options, async (client) => await (await loadQueue()).changeJob(client, kind, id));
}
