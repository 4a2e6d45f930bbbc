// IPP's operations. A client learns how its printer wants to be spoken to, and repeats only requests that were refused.
import { Buffer } from "node:buffer";
import { setTimeout as sleep } from "node:timers/promises";
import { PrinterError } from "../../base/errors.ts";
import { unlessAborted } from "../../base/abort.ts";
import { AttributeReader } from "./attribute-reader.ts";
import { type Authorizer, authorizerFor } from "./authentication.ts";
import { decodeMessage, encodeMessage } from "./codec.ts";
import { type ConnectionOptions, DEFAULT_TIMEOUT } from "./connection.ts";
import { userName } from "./cups-settings.ts";
import { type Endpoint, toEndpoint, withoutZone } from "./endpoint.ts";
import type { Credentials } from "../../options/printer.ts";
import { type HttpReply, MAY_HAVE_PRINTED, post, type UploadHooks } from "./http.ts";
import { type Attributes, attributesOf, Group, groupOf, type IppMessage, Operation, Tag, values } from "./message.ts";
import { Replay } from "./replay.ts";
import { hasSecret, withoutSecrets } from "./secrets.ts";
import { isBusy, isSuccess, printerError, Status, statusError } from "./status.ts";
import { listsTls, routeForSecrets } from "./tls-route.ts";
import { UpgradeRefusal } from "./upgrade.ts";

export interface ClientOptions extends ConnectionOptions {
  /** They outrank those in the URI. */
  readonly credentials?: Credentials;
  readonly user?: string;
  /** It is taken out of whatever the printer says. */
  readonly pin?: string;
  readonly allowPlaintext?: boolean;
}

export interface Upload extends UploadHooks {
  /** Gives the document from its start, each time that it is called. */
  read(): AsyncIterable<Uint8Array>;
}

export interface RequestParts {
  readonly jobId?: number;
  /** Operation attributes, beyond those that every request has. */
  readonly operation?: Attributes;
  readonly job?: Attributes;
  readonly document?: Upload;
}

interface Learnt {
  endpoint: Endpoint;
  version: IppMessage["version"];
  needsLength?: boolean;
  upgrades?: boolean;
  /** Whether the way has been found fit for a password or a PIN. */
  takesSecrets?: boolean;
  authorize?: Authorizer;
  userName?: string;
}

const VERSIONS = [[2, 0], [1, 1]] as const;
/** A name holds 255 bytes, and servers put a number before it. */
const NAME_BYTES = 240;
/** The second answers a nonce that went stale. */
const LOGINS = 2;
/** In milliseconds. */
const FIRST_PAUSE = 200;
const MAX_PAUSE = 3000;
/** Only for these is "bad request" worth a try in an older version. */
const OPENERS: readonly number[] = [Operation.getPrinterAttributes, Operation.validateJob, Operation.createJob];

export class IppClient {
  readonly #options: ClientOptions;
  /** What has been found out about the printer. Clients made by `with` share it. */
  #learnt: Learnt;
  #requestId = 0;

  /** @throws {ArgumentError} If the URI is not a printer's. */
  constructor(uri: string, options: ClientOptions = {}) {
    const endpoint = toEndpoint(uri);
    this.#options = { ...options, credentials: options.credentials ?? endpoint.credentials };
    this.#learnt = { endpoint, version: VERSIONS[0] };
  }

  /** The printer's URI, without credentials. */
  get uri(): string {
    return this.#learnt.endpoint.uri;
  }

  get timeout(): number {
    return this.#options.timeout ?? DEFAULT_TIMEOUT;
  }

  get signal(): AbortSignal | undefined {
    return this.#options.signal;
  }

  get userName(): string {
    this.#learnt.userName ??= cutName(this.#options.user || this.#options.credentials?.username || userName());
    return this.#learnt.userName;
  }

  /** A client of the same printer, with another signal or timeout. */
  with(changes: Pick<ClientOptions, "signal" | "timeout">): IppClient {
    const client = new IppClient(this.uri, { ...this.#options, ...changes });
    client.#learnt = this.#learnt;
    return client;
  }

  /**
   * Moves to TLS before a job that has a secret. A login that the printer may never ask for needs no more than it
   * lists.
   *
   * @throws {PrinterError} If there is no safe way for a PIN.
   */
  async prepareForSecrets(printer: AttributeReader): Promise<void> {
    const { pin, credentials } = this.#options;
    if (pin !== undefined || (credentials && listsTls(printer))) await this.#secure(printer);
  }

  /** Waits longer for each attempt, from 0. */
  async backOff(attempt: number): Promise<void> {
    const { signal } = this;
    const pause = Math.min(FIRST_PAUSE * 2 ** attempt, MAX_PAUSE, this.timeout / 4);
    await sleep(pause, undefined, { signal }).catch(() => signal?.throwIfAborted());
  }

  /** Everything that the printer says of itself. */
  async getPrinterAttributes(): Promise<Attributes> {
    const both = await this.#describe("all", "media-col-database");
    const whole = groupOf(both, Group.printer);
    if (isSuccess(both) && whole.has("document-format-supported")) return whole;
    // Some printers refuse the pair, or answer it with next to nothing.
    const all = await this.#describe("all");
    const attributes = groupOf(all, Group.printer);
    if (!isSuccess(all)) throw statusError(this.uri, all);
    if (attributes.size === 0) throw printerError("invalid-reply", this.uri, "says nothing about itself");
    const media = await this.#describe("media-col-database").catch(() => this.signal?.throwIfAborted());
    const database = media && groupOf(media, Group.printer).get("media-col-database");
    return database ? attributes.set("media-col-database", database) : attributes;
  }

  /** The printer's state and its reasons. */
  async getPrinterState(): Promise<Attributes> {
    const operation = requesting("printer-state", "printer-state-reasons", "printer-state-message");
    return groupOf(await this.request(Operation.getPrinterAttributes, { operation }), Group.printer);
  }

  /** The jobs that have not ended. */
  async getJobs(): Promise<Attributes[]> {
    const operation = requesting("job-id", "job-name", "job-originating-user-name", "job-state");
    const reply = await this.request(Operation.getJobs, { operation });
    if (!isSuccess(reply)) throw statusError(this.uri, reply);
    return reply.groups.filter(({ tag }) => tag === Group.job).map(({ attributes }) => attributes);
  }

  getJobAttributes(jobId: number): Promise<IppMessage> {
    const operation = requesting(
      "job-id",
      "job-state",
      "job-state-reasons",
      "job-impressions-completed",
      "job-state-message",
      "job-printer-state-message",
      "job-printer-uri",
    );
    return this.request(Operation.getJobAttributes, { jobId, operation });
  }

  cancelJob(jobId: number): Promise<IppMessage> {
    return this.request(Operation.cancelJob, { jobId });
  }

  /** Gives the reply whatever its IPP status, and throws if there is none. */
  async request(operation: number, parts: RequestParts = {}): Promise<IppMessage> {
    const { version } = this.#learnt;
    const reply = await this.#exchange(operation, parts, version);
    const isRefused = ({ code }: IppMessage): boolean =>
      code === Status.versionNotSupported ||
      (code === Status.badRequest && (OPENERS.includes(operation) || isAboutServer(operation)));
    if (version === VERSIONS[1] || !isRefused(reply)) return reply;
    const older = await this.#exchange(operation, parts, VERSIONS[1]);
    if (!isRefused(older)) this.#learnt.version = VERSIONS[1];
    return older;
  }

  async #describe(...names: string[]): Promise<IppMessage> {
    for (let attempt = 0, deadline = Date.now() + this.timeout;; attempt++) {
      const reply = await this.request(Operation.getPrinterAttributes, { operation: requesting(...names) });
      if (!isBusy(reply)) return reply;
      if (Date.now() >= deadline) throw statusError(this.uri, reply);
      await this.backOff(attempt);
    }
  }

  async #secure(known?: AttributeReader): Promise<void> {
    const learnt = this.#learnt;
    if (learnt.takesSecrets || learnt.endpoint.isSecure || learnt.upgrades || this.#options.socketPath) return;
    const route = await routeForSecrets(learnt.endpoint, known ?? await this.#askForUris(), this.#options);
    Object.assign(learnt, route, { takesSecrets: true });
  }

  /** It asks without a login, and gives nothing if the printer wants one even for this. */
  async #askForUris(): Promise<AttributeReader | undefined> {
    const stranger = new IppClient(this.uri, { ...this.#options, credentials: undefined });
    const reply = await stranger.#describe("printer-uri-supported", "uri-security-supported")
      .catch(() => this.signal?.throwIfAborted());
    return reply && isSuccess(reply) ? new AttributeReader(groupOf(reply, Group.printer)) : undefined;
  }

  async #exchange(code: number, parts: RequestParts, version: IppMessage["version"]): Promise<IppMessage> {
    const learnt = this.#learnt;
    const { credentials, pin } = this.#options;
    if (hasSecret(parts.operation) || hasSecret(parts.job)) await this.#secure();
    for (let logins = 0;;) {
      const { endpoint, needsLength, upgrades } = learnt;
      const head = encodeMessage(this.#message(code, parts, version));
      const reply = await this.#post(head, parts.document).catch((error) => {
        if (!(error instanceof UpgradeRefusal)) throw error;
        learnt.endpoint = toEndpoint(endpoint.uri.replace("ipp:", "ipps:"));
      });
      if (!reply) continue;
      learnt.needsLength ||= reply.isHttp10 || reply.status === 411;
      if (reply.status === 426 && !endpoint.isSecure && !upgrades) {
        learnt.upgrades = true;
      } else if (reply.status === 401 && credentials && logins++ < LOGINS) {
        // Even a digest gives a weak password away.
        await this.#secure();
        learnt.authorize = authorizerFor(reply.challenges, credentials);
      } else if (reply.status !== 411 || needsLength || !parts.document) {
        return withoutSecrets(this.#read(reply, parts.document !== undefined), pin, credentials?.password);
      }
    }
  }

  #message(code: number, { jobId, operation, job }: RequestParts, version: IppMessage["version"]): IppMessage {
    const common = attributesOf({
      "attributes-charset": values(Tag.charset, "utf-8"),
      "attributes-natural-language": values(Tag.naturalLanguage, "en"),
      "printer-uri": isAboutServer(code) ? undefined : values(Tag.uri, withoutZone(this.uri)),
      "job-id": jobId === undefined ? undefined : values(Tag.integer, jobId),
      "requesting-user-name": values(Tag.name, this.userName),
    });
    const groups: IppMessage["groups"] = [
      { tag: Group.operation, attributes: new Map([...common, ...operation ?? []]) },
    ];
    if (job?.size) groups.push({ tag: Group.job, attributes: job });
    return { version, code, requestId: ++this.#requestId, groups };
  }

  async #post(head: Uint8Array, upload: Upload | undefined): Promise<HttpReply> {
    const { endpoint, authorize, needsLength, upgrades } = this.#learnt;
    const options = { ...this.#options, upgrades };
    const authorization = authorize?.(endpoint.path);
    if (!upload) return post(endpoint, { body: [head], length: head.length, authorization }, options);
    const body = prefixed(head, upload.read());
    if (!needsLength) return post(endpoint, { body, authorization, upload }, options);
    const whole = new Replay(body);
    try {
      while (await unlessAborted(whole.pull(), this.signal));
      return await post(endpoint, { body: whole, length: whole.size, authorization, upload }, options);
    } finally {
      await whole.close();
    }
  }

  #read({ status, body, isEarly }: HttpReply, hasDocument: boolean): IppMessage {
    const { uri } = this;
    const standIn = (code: number): IppMessage => ({ version: [1, 1], code, requestId: 0, groups: [] });
    if (status === 400) return standIn(Status.badRequest);
    // After a whole document, this may be a proxy's word for a printer that did take it.
    if (status === 503 && (isEarly || !hasDocument)) return standIn(Status.busy);
    if (status === 401 || status === 403) {
      const what = this.#options.credentials ? "did not accept the user name and password" : "needs a login";
      throw printerError("authentication-failed", uri, `${what} (HTTP ${status})`);
    }
    if (status === 404) throw printerError("printer-not-found", uri, "has nothing at that path (HTTP 404)");
    if (status === 413) throw printerError("printer-refused", uri, "finds the job too large (HTTP 413)");
    try {
      if (status !== 200 || /^\s*</.test(new TextDecoder().decode(body.subarray(0, 64)))) {
        const what = status === 200 ? "a web page" : `HTTP ${status}`;
        const advice = "Check the port and the path, which are usually 631 and /ipp/print.";
        throw new PrinterError("not-ipp", `${uri} answered with ${what}, not with IPP. ${advice}`);
      }
      const reply = decodeMessage(body);
      if (!(hasDocument && isEarly && isSuccess(reply))) return reply;
    } catch (cause) {
      if (!hasDocument) throw cause;
      const message = `The answer of ${uri} to the document cannot be read (HTTP ${status}). ${MAY_HAVE_PRINTED}`;
      throw new PrinterError("job-unconfirmed", `${message}Look at the printer.`, { cause });
    }
    throw printerError("upload-interrupted", uri, "ended the job before the document's end. Part may have printed");
  }
}

/** A name that every printer has room for, cut between characters. */
export function cutName(name: string): string {
  const bytes = Buffer.from(name.replace(/\p{Cc}/gu, " "));
  let end = Math.min(bytes.length, NAME_BYTES);
  while ((bytes[end] & 0xc0) === 0x80) end--;
  return bytes.toString("utf8", 0, end);
}

function isAboutServer(operation: number): boolean {
  return operation === Operation.cupsGetDefault || operation === Operation.cupsGetPrinters;
}

export function requesting(...names: string[]): Attributes {
  return attributesOf({ "requested-attributes": values(Tag.keyword, ...names) });
}

async function* prefixed(head: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield head;
  yield* rest;
}
