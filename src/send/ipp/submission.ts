// Hands one document to a printer. It is sent again only after the printer has said that it did not take it.
import type { Warning } from "../../base/errors.ts";
import { cutName, type IppClient, type Upload } from "./client.ts";
import { gzipped } from "./gzip.ts";
import {
  type Attributes,
  attributesOf,
  Group,
  groupOf,
  type IppMessage,
  numbersOf,
  Operation,
  stringsOf,
  Tag,
  values,
} from "./message.ts";
import { BRIEF_TIMEOUT } from "./print-job.ts";
import { holdUpOf, PrinterState } from "./reasons.ts";
import { isBusy, isSuccess, printerError, Status, statusError, unsupportedIn } from "./status.ts";

export interface Ticket {
  readonly name: string;
  readonly documentFormat: string;
  readonly compression: "gzip" | undefined;
  readonly attributes: Attributes;
  /** Attributes for the operation group, such as a PIN. */
  readonly secrets?: Attributes;
  /** The attributes without which it must not print. */
  readonly vital?: readonly string[];
  /** The operations that the printer lists. */
  readonly operations: readonly number[];
  /** It may throw, which stops the job. */
  warn(warning: Warning): void;
  /** Awaited before the document goes. */
  beforeSending?(): Promise<void>;
}

/** A printer that says it is printing is given this many timeouts. */
const TIMEOUTS_WHILE_PRINTING = 30;
/** Without one of these, the job that comes out is not the one that was asked for. */
const SHAPING = ["sides", "copies", "finishings"];
/** Printers that cannot validate answer so, and print all the same. */
const CANNOT_VALIDATE: readonly number[] = [Status.badRequest, Status.internalError, Status.operationNotSupported];

export class Submission {
  readonly #client: IppClient;
  /** For clearing up, which must go on after the signal has fired. */
  readonly #cleaner: IppClient;
  readonly #ticket: Ticket;
  readonly #document: AsyncIterable<Uint8Array>;
  #compression: Ticket["compression"];
  #createsJob: boolean;
  #jobId: number | undefined;
  /** The jobs that looked like this one before Print-Job was sent. */
  #lookalikes: number[] | undefined;
  #patience = TIMEOUTS_WHILE_PRINTING;
  #hasUploaded = false;

  /** The document must start afresh each time that it is iterated. */
  constructor(client: IppClient, ticket: Ticket, document: AsyncIterable<Uint8Array>) {
    this.#client = client;
    this.#cleaner = client.with({ signal: undefined, timeout: Math.min(client.timeout, BRIEF_TIMEOUT) });
    this.#ticket = ticket;
    this.#document = document;
    this.#compression = ticket.compression;
    // A job that has its id before the upload can be cancelled during it.
    this.#createsJob = [Operation.createJob, Operation.sendDocument].every((code) => ticket.operations.includes(code));
  }

  /** Resolves once the printer has accepted the job. If it fails, the job is cancelled at the printer. */
  async run(): Promise<{ id: number | undefined; attributes: Attributes }> {
    try {
      // This also meets a login, TLS or an old version before any of the document is spent.
      if (this.#ticket.operations.includes(Operation.validateJob)) await this.#untilTaken(() => this.#validate());
      const attributes = groupOf(await this.#untilTaken(() => this.#send()), Group.job);
      this.#client.signal?.throwIfAborted();
      return { id: this.#jobId, attributes };
    } catch (error) {
      // The printer has all of an unconfirmed job, and may be printing it well.
      if ((error as { code?: unknown })?.code !== "job-unconfirmed") await this.#withdraw();
      throw error;
    }
  }

  async #untilTaken(attempt: () => Promise<IppMessage>): Promise<IppMessage> {
    const client = this.#client;
    for (let refusals = 0, deadline = Date.now() + client.timeout;;) {
      const reply = await attempt();
      if (isSuccess(reply)) return this.#noteChanges(reply);
      await this.#withdraw();
      if (this.#compression && refusesCompression(reply)) {
        this.#compression = undefined;
        continue;
      }
      if (!isBusy(reply)) throw statusError(client.uri, reply);
      if (Date.now() >= deadline) {
        if (!await this.#isWorthWaiting()) throw statusError(client.uri, reply);
        deadline = Date.now() + client.timeout;
      }
      await client.backOff(refusals++);
    }
  }

  async #validate(): Promise<IppMessage> {
    const operation = new Map([...this.#naming(), ...this.#format()]);
    // Told of a compression, CUPS's reference printer starts to decompress, and its answer never ends.
    operation.delete("compression");
    const reply = await this.#client.request(Operation.validateJob, { operation, job: this.#ticket.attributes });
    return CANNOT_VALIDATE.includes(reply.code) ? { ...reply, code: 0, groups: [] } : reply;
  }

  async #send(): Promise<IppMessage> {
    const client = this.#client;
    const job = this.#ticket.attributes;
    if (this.#createsJob) {
      client.signal?.throwIfAborted();
      const created = await this.#create();
      this.#jobId = isSuccess(created) ? idIn(created) : undefined;
      if (!isSuccess(created) && created.code !== Status.operationNotSupported) return created;
      if (this.#jobId !== undefined) {
        this.#noteChanges(created);
        const operation = this.#format().set("last-document", values(Tag.boolean, true));
        const parts = { jobId: this.#jobId, operation, document: this.#upload() };
        await this.#ticket.beforeSending?.();
        const reply = await client.request(Operation.sendDocument, parts);
        if (reply.code !== Status.operationNotSupported) return reply;
        await this.#withdraw();
      }
      this.#createsJob = false;
    }
    const lookalikes = await this.#findLookalikes(this.#cleaner.with({ signal: client.signal }));
    // Until the upload starts, a new job of this name can only be somebody else's.
    const document = {
      ...this.#upload(),
      onStart: () => {
        this.#lookalikes = lookalikes;
      },
    };
    const operation = new Map([...this.#naming(), ...this.#format()]);
    await this.#ticket.beforeSending?.();
    const reply = await client.request(Operation.printJob, { operation, job, document });
    this.#jobId = idIn(reply);
    this.#lookalikes = undefined;
    return reply;
  }

  /** An abort waits a moment for the id, since a job left without its document blocks some printers. */
  async #create(): Promise<IppMessage> {
    const { signal } = this.#client;
    const late = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const abortSoon = (): void => {
      timer = setTimeout(() => late.abort(signal!.reason), this.#cleaner.timeout);
    };
    signal?.addEventListener("abort", abortSoon);
    try {
      const parts = { operation: this.#naming(), job: this.#ticket.attributes };
      return await this.#client.with({ signal: late.signal }).request(Operation.createJob, parts);
    } finally {
      signal?.removeEventListener("abort", abortSoon);
      clearTimeout(timer);
    }
  }

  #naming(): Attributes {
    const { name, vital = [], secrets = [] } = this.#ticket;
    const named = attributesOf({
      "job-name": values(Tag.name, cutName(name)),
      // The printer must then refuse the job, where it would have passed over a setting.
      "ipp-attribute-fidelity": vital.length > 0 ? values(Tag.boolean, true) : undefined,
    });
    return new Map([...named, ...secrets]);
  }

  #format(): Attributes {
    return attributesOf({
      "document-format": values(Tag.mimeMediaType, this.#ticket.documentFormat),
      compression: this.#compression && values(Tag.keyword, this.#compression),
    });
  }

  #upload(): Upload {
    return {
      read: () => {
        this.#hasUploaded = true;
        return this.#compression ? gzipped(this.#document) : this.#document;
      },
      isWorthWaiting: () => this.#isWorthWaiting(),
      beforeClose: () => this.#withdraw(),
    };
  }

  #noteChanges(reply: IppMessage): IppMessage {
    const { vital = [], attributes } = this.#ticket;
    // Once it has the document, paper may be moving, and half a job is worse. One side is what it does anyway.
    const needed = this.#hasUploaded
      ? []
      : SHAPING.filter((name) => attributes.has(name) && stringsOf(attributes, name)[0] !== "one-sided");
    const lost = unsupportedIn(reply).find((name) => vital.includes(name) || needed.includes(name));
    if (lost) {
      throw printerError("unsupported-by-printer", this.#client.uri, `would ignore ${lost}, so the job was withdrawn`);
    }
    const names = unsupportedIn(reply).join(", ");
    const message = `The printer ignores or changes these settings: ${names}. Check what comes out.`;
    if (names) this.#ticket.warn({ code: "setting-ignored", message });
    return reply;
  }

  /** A printer that is out of paper just stops reading, and one that is printing takes no other job. */
  async #isWorthWaiting(): Promise<boolean> {
    const printer = await this.#cleaner.with({ signal: this.#client.signal }).getPrinterState().catch(() => undefined);
    const holdUp = printer && holdUpOf(printer);
    if (!holdUp) return numbersOf(printer, "printer-state")[0] === PrinterState.processing && this.#patience-- > 0;
    const message = `The printer needs attention: ${holdUp}. The job goes on once that is put right.`;
    this.#ticket.warn({ code: "printer-needs-attention", message });
    return true;
  }

  /** Cancels what the printer has of the job. It never throws, and tries again when next called if it failed. */
  async #withdraw(): Promise<void> {
    const before = this.#lookalikes;
    if (this.#jobId === undefined && before) {
      const added = (await this.#findLookalikes(this.#cleaner))?.filter((id) => !before.includes(id));
      // Of several, one is somebody else's.
      if (added?.length === 1) this.#jobId = added[0];
    }
    if (this.#jobId === undefined) return;
    const reply = await this.#cleaner.cancelJob(this.#jobId).catch(() => undefined);
    if (reply && !isBusy(reply)) {
      this.#lookalikes = undefined;
      this.#jobId = this.#lookalikes;
    }
  }

  async #findLookalikes(client: IppClient): Promise<number[] | undefined> {
    const jobs = await client.getJobs().catch(() => undefined);
    return jobs?.filter((job) =>
      stringsOf(job, "job-name")[0] === cutName(this.#ticket.name) &&
      stringsOf(job, "job-originating-user-name").every((user) => user === client.userName)
    ).flatMap((job) => numbersOf(job, "job-id"));
  }
}

function idIn(reply: IppMessage): number | undefined {
  return numbersOf(groupOf(reply, Group.job), "job-id").find((id) => id > 0);
}

function refusesCompression(reply: IppMessage): boolean {
  return reply.code === Status.compressionNotSupported || reply.code === Status.compressionError ||
    unsupportedIn(reply).includes("compression");
}
