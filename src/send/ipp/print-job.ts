// Follows and cancels a job that a printer has accepted.
import { AbortError, FormatRefusal, PrinterError } from "../../base/errors.ts";
import type { IppClient } from "./client.ts";
import { type Attributes, Group, groupOf, numbersOf, stringsOf } from "./message.ts";
import { inPlainWords, PrinterState, reasonsIn } from "./reasons.ts";
import { isBusy, isSuccess, printable, Status, statusError } from "./status.ts";
import type { FollowOptions, JobState, JobStatus, PrintJob } from "../../options/print-job.ts";

export const FIRST_STATE = 3;
export const STATES: readonly JobState[] = [
  "pending",
  "held",
  "processing",
  "stopped",
  "canceled",
  "aborted",
  "completed",
];
const SENTENCES: Readonly<Record<JobState, string>> = {
  pending: "The job is waiting",
  held: "The job is held",
  processing: "The job is printing",
  stopped: "The job has stopped",
  canceled: "The job was cancelled",
  aborted: "The printer gave the job up",
  completed: "The job is done",
  unknown: "The job was accepted, and its end is unknown",
};
/** Some printers report these of a job that they call completed. */
const FAILURES = /^document-(format|unprintable)-error$/;
const UNREADABLE = /^(document-(format|unprintable)-error|unsupported-document-format)$/;
/** A job that has stopped for one of these stays so until someone restarts or cancels it. */
const DEAD_ENDS = /^(job-completed-with-errors|cups-filter-crashed|document-.*-error|unsupported-document-format)$/;
const TOO_LATE: readonly number[] = [Status.badRequest, Status.notPossible, Status.notFound];
/** Polls in a row that may go unanswered. */
const MISSES = 3;
/** In milliseconds. A poll or a cancellation is not worth the whole timeout. */
export const BRIEF_TIMEOUT = 3000;
/** The pause between polls stops growing here, at under a second. */
const SLOWEST_POLL = 2;

/** A signal that fires with this ends the following, and leaves the job to print. */
export const LEAVE: Error = new Error("the job is left to its printer");

/** `accepted` is what the printer said of the job when it took it. */
export function followJob(
  client: IppClient,
  id: number | undefined,
  accepted: Attributes,
  own?: AbortSignal,
): PrintJob {
  const free = client.with({ signal: undefined });
  let ended = hasEnded(toStatus(accepted)) ? toStatus(accepted) : undefined;

  async function ask(asker: IppClient): Promise<JobStatus> {
    if (ended || id === undefined) return ended ?? toStatus();
    const reply = await asker.getJobAttributes(id);
    if (isBusy(reply)) throw statusError(asker.uri, reply);
    const job = isSuccess(reply) ? groupOf(reply, Group.job) : undefined;
    const status = toStatus(job);
    if (status.state === "unknown") return status;
    if (hasEnded(status)) {
      ended = status;
      return ended;
    }
    return toStatus(job, await asker.getPrinterState().catch(() => undefined));
  }

  async function cancel(asker: IppClient): Promise<boolean> {
    if (ended || id === undefined) return false;
    const reply = await asker.cancelJob(id);
    if (isSuccess(reply) || TOO_LATE.includes(reply.code)) return isSuccess(reply);
    throw statusError(asker.uri, reply);
  }

  async function completed({ onStatus, signal = own }: FollowOptions = {}): Promise<JobStatus> {
    const poller = free.with({ signal, timeout: Math.min(free.timeout, BRIEF_TIMEOUT) });
    try {
      for (let polls = 0, misses = 0, last = "";; await poller.backOff(Math.min(polls++, SLOWEST_POLL))) {
        const answer = await ask(poller).catch(() => signal?.throwIfAborted());
        misses = answer ? 0 : misses + 1;
        if (!answer && misses < MISSES) continue;
        const status = answer ?? toStatus();
        const current = JSON.stringify(status);
        if (current !== last) onStatus?.(status);
        last = current;
        if (isStuck(status)) throw stuckError(status, id);
        if (status.state === "unknown" || hasEnded(status)) return unlessFailed(status);
      }
    } catch (cause) {
      if (!signal?.aborted || signal.reason === LEAVE || ended) throw cause;
      const isCanceled = await cancel(poller.with({ signal: undefined })).catch(() => false);
      const outcome = isCanceled ? "and cancelled at the printer" : "but the printer did not cancel it";
      throw new AbortError("aborted", `The job was aborted, ${outcome}.`, { cause });
    }
  }

  return { id, printerUri: client.uri, status: () => ask(free), completed, cancel: () => cancel(free) };
}

export function toStatus(job?: Attributes, printer?: Attributes): JobStatus {
  const state = STATES[numbersOf(job, "job-state")[0] - FIRST_STATE] ?? "unknown";
  const keywords = [...reasonsIn(job, "job-state-reasons"), ...reasonsIn(printer, "printer-state-reasons")]
    // CUPS says this of a job that has just printed well.
    .filter((keyword) => state !== "completed" || keyword !== "processing-to-stop-point");
  const reasons = inPlainWords(keywords);
  const said = explanationOf(state, job, printer);
  const message = `${SENTENCES[state]}${reasons[0] ? ": " : ""}${reasons.join(", ")}${said ? ` ("${said}")` : ""}.`;
  return { state, reasons, keywords, pagesPrinted: numbersOf(job, "job-impressions-completed")[0], message };
}

/** The printer's own words, where something is wrong. At other times they only repeat the state. */
function explanationOf(state: JobState, job?: Attributes, printer?: Attributes): string | undefined {
  const isJobAmiss = state === "held" || state === "stopped" || state === "aborted";
  const isPrinterAmiss = numbersOf(printer, "printer-state")[0] === PrinterState.stopped;
  return [
    ...isJobAmiss ? [...stringsOf(job, "job-printer-state-message"), ...stringsOf(job, "job-state-message")] : [],
    ...isPrinterAmiss ? stringsOf(printer, "printer-state-message") : [],
  ].map(printable).find(Boolean);
}

function isStuck({ state, keywords }: JobStatus): boolean {
  return state === "stopped" && keywords.some((keyword) => DEAD_ENDS.test(keyword));
}

function stuckError({ message }: JobStatus, id: number | undefined): PrinterError {
  const advice = `It stays in the queue as job ${id} until it is restarted or cancelled. Try another --format.`;
  return new PrinterError("job-failed", `${message} ${advice}`);
}

function hasEnded({ state }: JobStatus): boolean {
  return state === "completed" || state === "canceled" || state === "aborted";
}

function unlessFailed(status: JobStatus): JobStatus {
  const { state, keywords, message } = status;
  if (state === "canceled") throw new PrinterError("job-canceled", `${message} Print it again if you still need it.`);
  if (state !== "aborted" && !keywords.some((keyword) => FAILURES.test(keyword))) return status;
  const advice = "Look at the printer's display, or try another format, such as --format urf.";
  const details = message.slice(SENTENCES[state].length);
  const why = details === "." ? ": no reason was given." : details;
  const isUnread = status.pagesPrinted === 0 && keywords.some((keyword) => UNREADABLE.test(keyword));
  throw new (isUnread ? FormatRefusal : PrinterError)("job-failed", `The job failed${why} ${advice}`);
}
