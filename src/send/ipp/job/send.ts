// An IPP printer as a destination.
import { PrinterError } from "../../../base/errors.ts";
import { unlessAborted } from "../../../base/abort.ts";
import { replyOf } from "../capabilities.ts";
import { cachedCapabilities, clientFor, forgetCapabilities, type Target } from "../capability-cache.ts";
import type { IppClient } from "../client.ts";
import { toEndpoint } from "../endpoint.ts";
import { followJob } from "../print-job.ts";
import type { PrintJob } from "../../../options/print-job.ts";
import { Replay } from "../replay.ts";
import { resolvePrinter } from "../resolve.ts";
import { Submission } from "../submission.ts";
import { takeTurn, type Turn } from "../turns.ts";
import type { OwnSender } from "../../../options/destination.ts";
import type { PrinterOptions } from "../../../options/printer.ts";
import { type IppNegotiation, negotiateJob } from "./negotiate.ts";

/** The part of the timeout for which a job may keep others waiting while it has no page to send. */
const IDLE_SHARE = 1 / 4;

export async function negotiateWithPrinter(
  printer: string,
  requested: PrinterOptions,
  signal: AbortSignal,
): Promise<{ settlement: IppNegotiation; sender: OwnSender }> {
  const target = await resolvePrinter(printer, { signal, trustCertificate: requested.trustCertificate });
  const capabilities = await cachedCapabilities(target, { ...requested, signal });
  const client = clientFor(target, { ...requested, signal });
  const settlement = { ...negotiateJob(requested, capabilities), printer: target.name ?? client.uri };
  await client.prepareForSecrets(replyOf(capabilities));
  return { settlement, sender: senderTo(target, client, requested, settlement) };
}

function senderTo(
  target: Target,
  prepared: IppClient,
  requested: PrinterOptions,
  settlement: IppNegotiation,
): OwnSender {
  const sender: OwnSender = {
    saysWhenSending: true,
    async sendEach(documents, delivery) {
      const jobs: PrintJob[] = [];
      try {
        for await (const document of documents) jobs.push(...(await sender.send(document, delivery))?.jobs ?? []);
      } catch (error) {
        if (delivery.signal.aborted) await Promise.allSettled(jobs.map((job) => job.cancel()));
        throw error instanceof PrinterError && jobs.length > 0
          ? afterSome(error, `${jobs.length} of the pages`)
          : error;
      }
      return { jobs };
    },
    async send(parts, delivery) {
      const { signal, warn, beforeSending } = delivery;
      const client = prepared.with({ signal });
      const jobs: PrintJob[] = [];
      let turn: Turn | undefined;
      // The program may be waiting for another job of its own before it paints on.
      const document = new Replay(watched(parts, client.timeout * IDLE_SHARE, () => turn?.release()));
      try {
        await unlessAborted(document.pull(), signal);
        const { documentFormat, compression, operations, secrets, vital } = settlement;
        const attributes = settlement.jobAttributes(delivery.firstPage, delivery.cover);
        turn = takeTurn(toEndpoint(target.uri).uri);
        await spoolUntil(turn.ready, document, signal);
        const name = delivery.settings.title || "Untitled";
        const ticket = {
          name,
          documentFormat,
          compression,
          attributes,
          secrets,
          vital,
          operations,
          warn,
          beforeSending,
        };
        while (jobs.length < (settlement.repeatsJob ? requested.copies ?? 1 : 1)) {
          const accepted = await new Submission(client, ticket, document).run();
          jobs.push(followJob(client, accepted.id, accepted.attributes, requested.signal));
        }
        return { jobs };
      } catch (error) {
        if (signal.aborted) await Promise.allSettled(jobs.map((job) => job.cancel()));
        if (!(error instanceof PrinterError)) throw error;
        forgetCapabilities(target);
        throw jobs.length > 0 ? afterSome(error, `${jobs.length} of the copies`) : error;
      } finally {
        turn?.release();
        await document.close();
      }
    },
  };
  return sender;
}

function afterSome(cause: PrinterError, taken: string): PrinterError {
  return new PrinterError(cause.code, `${cause.message} It had taken ${taken} before that.`, { cause });
}

/** A waiting job goes on to disk, so that it holds no pages and never blocks a program that paints two in step. */
async function spoolUntil(ready: Promise<unknown>, document: Replay, signal: AbortSignal): Promise<void> {
  let isWaiting = true;
  const spool = async (): Promise<unknown> => {
    await Promise.resolve();
    while (isWaiting && await document.pull());
    return ready;
  };
  await unlessAborted(
    Promise.race([
      ready.then(() => {
        isWaiting = false;
      }),
      spool(),
    ]),
    signal,
  );
}

/** Calls `onIdle` whenever a part takes longer than `patience` milliseconds to come. */
async function* watched<T>(parts: AsyncIterable<T>, patience: number, onIdle: () => void): AsyncGenerator<T> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    for await (const part of parts) {
      clearTimeout(timer);
      yield part;
      timer = setTimeout(onIdle, patience);
    }
  } finally {
    clearTimeout(timer);
  }
}
