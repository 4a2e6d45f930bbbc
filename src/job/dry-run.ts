// A job that runs as it really would, up to where its bytes would leave.
import type { OutputPage } from "../options/format.ts";
import type { OwnSender } from "../options/destination.ts";
import type { JobPlan } from "./plan.ts";
import type { DryRun, JobDescription } from "../options/description.ts";

async function drain(document: AsyncIterable<Uint8Array>): Promise<void> {
  for await (const _ of document) continue;
}

/** The plan that a job runs in the place of its own. `describe` works once there is a first page. */
export function rehearsalOf(plan: JobPlan, describe: () => JobDescription): JobPlan {
  const { dryRun } = plan.options;
  if (!dryRun) return plan;
  const sender: OwnSender = {
    readsOnce: true,
    send: drain,
    sendEach: plan.sender.sendEach && (async (documents) => {
      for await (const document of documents) await drain(document);
    }),
  };
  if (dryRun === true) return { ...plan, sender };
  async function* write(pages: AsyncIterable<OutputPage>): AsyncGenerator<Uint8Array> {
    let job: JobDescription | undefined;
    for await (const page of pages) {
      job ??= describe();
      await (dryRun as DryRun).onPage(page, job);
      yield new Uint8Array();
    }
  }
  return { ...plan, sender, format: { mediaType: plan.format.mediaType, write }, raster: undefined };
}
