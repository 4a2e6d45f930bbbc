// A printer's jobs, whoever sent them.
import { PrinterError } from "../../base/errors.ts";
import { type IppClient, requesting } from "./client.ts";
import { type Attributes, Group, groupOf, numbersOf, Operation, stringsOf, Tag, values } from "./message.ts";
import { toStatus } from "./print-job.ts";
import type { JobStatus } from "../../options/print-job.ts";
import { isSuccess, printable, Status, statusError } from "./status.ts";

/** A job in a printer's queue. */
export interface QueuedJob extends JobStatus {
  /** The printer's number for it. */
  readonly id: number;
  /** Its title. A printer may keep that of another user's job to itself. */
  readonly name: string | undefined;
  /** Whose it is. That too may be kept back. */
  readonly user: string | undefined;
}

const FACTS = ["job-id", "job-name", "job-originating-user-name", "job-state", "job-state-reasons"];
/** CUPS reads a job's count of pages from its disk, and does that for no more jobs than this. */
const MAX_COUNTED_JOBS = 500;

/** By their numbers. Not every printer knows "all", so the ended ones are asked for apart. */
export async function jobsOf(client: IppClient, withEnded: boolean): Promise<QueuedJob[]> {
  const jobs = new Map<number, QueuedJob>();
  for (const which of ["not-completed", ...withEnded ? ["completed"] : []]) {
    const counted = await askForJobs(client, which, [...FACTS, "job-impressions-completed"]);
    const all = counted.length < MAX_COUNTED_JOBS ? [] : await askForJobs(client, which, FACTS);
    for (const job of [...all, ...counted]) jobs.set(job.id, job);
  }
  return [...jobs.values()].sort((a, b) => a.id - b.id);
}

async function askForJobs(client: IppClient, which: string, facts: readonly string[]): Promise<QueuedJob[]> {
  const operation = requesting(...facts).set("which-jobs", values(Tag.keyword, which));
  const reply = await client.request(Operation.getJobs, { operation });
  if (!isSuccess(reply)) throw statusError(client.uri, reply);
  return reply.groups.flatMap(({ tag, attributes }) => {
    const [id] = numbersOf(attributes, "job-id");
    return tag === Group.job && id !== undefined ? jobOf(id, attributes) : [];
  });
}

function jobOf(id: number, attributes: Attributes): QueuedJob {
  const textOf = (name: string): string | undefined => stringsOf(attributes, name).map(printable)[0];
  return { id, name: textOf("job-name"), user: textOf("job-originating-user-name"), ...toStatus(attributes) };
}

export async function changeJob(client: IppClient, change: "cancel" | "release", jobId: number): Promise<void> {
  const { uri } = client;
  const jobReply = await client.getJobAttributes(jobId);
  // CUPS numbers the jobs of all its queues together, and would take another queue's for this one's.
  const [home] = stringsOf(groupOf(jobReply, Group.job), "job-printer-uri");
  const isElsewhere = home !== undefined && queueOf(uri) !== undefined &&
    (queueOf(home) ?? queueOf(uri)) !== queueOf(uri);
  const operation = change === "cancel" ? Operation.cancelJob : Operation.releaseJob;
  const reply = isElsewhere ? undefined : await client.request(operation, { jobId });
  if (!reply || reply.code === Status.notFound) {
    throw new PrinterError(
      "job-not-found",
      `The printer at ${uri} has no job ${jobId}. See its jobs with platen jobs.`,
    );
  }
  if (isSuccess(reply)) return;
  if (reply.code === Status.operationNotSupported) {
    throw new PrinterError(
      "unsupported-by-printer",
      `The printer at ${uri} cannot be asked to ${change} a job. Use its panel.`,
    );
  }
  const { state, message } = toStatus(groupOf(jobReply, Group.job));
  if (reply.code !== Status.notPossible || state === "unknown") throw statusError(uri, reply);
  throw new PrinterError("printer-refused", `The printer at ${uri} cannot ${change} job ${jobId}. ${message}`);
}

function queueOf(uri: string): string | undefined {
  return /\/printers\/([^/?]+)$/.exec(uri)?.[1].toLowerCase();
}
