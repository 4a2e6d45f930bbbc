// IPP's operations (RFC 8011), from a request to its reply.
import { InputError, LimitError, messageOf, PlatenError } from "../../base/errors.ts";
import { causeOf } from "../../host/system-error.ts";
import { cutName } from "../../send/ipp/client.ts";
import {
  type Attributes,
  attributesOf,
  Group,
  groupOf,
  type IppMessage,
  Operation,
  Tag,
  values,
} from "../../send/ipp/message.ts";
import { Status } from "../../send/ipp/status.ts";
import { ANY_TYPE } from "../documents.ts";
import { type Client, hasEnded, isSameClient, type Job } from "../queue/queue.ts";
import { type Service, SpoolFull } from "../service.ts";
import { descriptionOfJob, packAttributes, templateOfJob } from "./job-attributes.ts";
import { databaseOf, descriptionOf, templateOf, WHICH_JOBS } from "./printer-attributes.ts";
import { checkRequest, COMPRESSIONS, type IppRequest, Refusal, unpackedDocument } from "./request.ts";
import { JOB_ATTRIBUTES, type Ticket, ticketOf } from "./ticket.ts";
import { type Described, texts } from "./values.ts";

/** A request, and who made it. */
export interface Call extends IppRequest {
  readonly service: Service;
  readonly client: Client;
  /** The name and port by which the client reached the server. */
  readonly host: string;
  readonly isSecure: boolean;
}

interface Reply {
  readonly unsupported?: Attributes;
  readonly printer?: Attributes;
  readonly jobs?: readonly Attributes[];
}

const BRIEF = ["job-id", "job-uri", "job-state", "job-state-reasons", "job-state-message"];
/** In bytes. A job keeps its attributes in memory for as long as it is remembered. */
const MAX_KEPT = 4096;

const OPERATIONS = new Map<number, (call: Call) => Reply | Promise<Reply>>([
  [Operation.printJob, async (call) => {
    const mediaType = mediaTypeOf(call);
    const [job, unsupported] = create(call);
    await receive(call, job, mediaType, true);
    return { unsupported, jobs: [describe(call, job, BRIEF)] };
  }],
  [Operation.validateJob, (call) => {
    mediaTypeOf(call);
    return { unsupported: ticketFor(call).unsupported };
  }],
  [Operation.createJob, async (call) => {
    const [job, unsupported] = create(call);
    call.service.awaitClient(job);
    await call.service.queue.sync();
    return { unsupported, jobs: [describe(call, job, BRIEF)] };
  }],
  [Operation.sendDocument, sendDocument],
  [Operation.cancelJob, (call) => change(call, "cancel", "It has ended.")],
  [Operation.getJobAttributes, (call) => ({ jobs: [describe(call, jobOf(call), requested(call, "all"))] })],
  [Operation.getJobs, getJobs],
  [Operation.getPrinterAttributes, getPrinterAttributes],
  [Operation.holdJob, (call) => change(call, "hold", "It is too late to hold it.")],
  [Operation.releaseJob, (call) => change(call, "release", "It is not held.")],
  [Operation.cancelMyJobs, async ({ service, client, operation }) => {
    const ids = operation.numbers("job-ids");
    const own = [...service.queue.active].filter((job) => isSameClient(job, client));
    if (!ids.every((id) => own.some((job) => job.id === id))) {
      throw new Refusal(Status.notPossible, "One of the jobs has ended, or is another's.");
    }
    // The last goes first, or it would start as the one before it ends.
    const chosen = own.filter(({ id }) => ids.length === 0 || ids.includes(id)).reverse();
    await Promise.all(chosen.map((job) => service.scheduler.cancel(job)));
    return {};
  }],
  [Operation.closeJob, async (call) => {
    const job = openJobOf(call);
    await call.service.closeJob(job);
    return { jobs: [describe(call, job, BRIEF)] };
  }],
  [Operation.identifyPrinter, ({ service }) => {
    service.identifiedAt = Date.now();
    return {};
  }],
]);

/** It never rejects. */
export async function answer(call: Call): Promise<IppMessage> {
  try {
    checkRequest(call);
    const operation = OPERATIONS.get(call.message.code);
    if (!operation) throw new Refusal(Status.operationNotSupported, "It does not have this operation.");
    const reply = await operation(call);
    return messageFor(call.message, reply.unsupported?.size ? Status.okButIgnored : Status.ok, "", reply);
  } catch (error) {
    return refusalFor(call.message, error);
  }
}

export function refusalFor(request: Pick<IppMessage, "version" | "requestId">, error: unknown): IppMessage {
  if (error instanceof Refusal) return messageFor(request, error.status, error.message, error);
  if (error instanceof SpoolFull) return messageFor(request, Status.busy, error.message, {});
  if (!(error instanceof PlatenError)) {
    return messageFor(request, Status.temporaryError, `It failed: ${causeOf(error)}.`, {});
  }
  if (error instanceof LimitError) return messageFor(request, Status.tooLarge, error.message, {});
  const isEmpty = error instanceof InputError && error.code === "empty-input";
  return messageFor(request, isEmpty ? Status.badRequest : Status.formatError, messageOf(error), {});
}

function messageFor(
  { version, requestId }: Pick<IppMessage, "version" | "requestId">,
  code: number,
  message: string,
  { unsupported, printer, jobs = [] }: Reply,
): IppMessage {
  const attributes = attributesOf({
    "attributes-charset": values(Tag.charset, "utf-8"),
    "attributes-natural-language": values(Tag.naturalLanguage, "en"),
    "status-message": message ? texts(message) : undefined,
  });
  const groups = [
    { tag: Group.operation, attributes },
    ...unsupported?.size ? [{ tag: Group.unsupported, attributes: unsupported }] : [],
    ...printer ? [{ tag: Group.printer, attributes: printer }] : [],
    ...jobs.map((attributes) => ({ tag: Group.job, attributes })),
  ];
  return { version, code, requestId, groups };
}

function unsupportedValue({ operation }: Call, status: number, name: string): Refusal {
  return new Refusal(status, `It does not take this ${name}.`, new Map([[name, [...operation.values(name)]]]));
}

function mediaTypeOf(call: Call): string {
  const { operation, service } = call;
  if (!COMPRESSIONS.includes(operation.keywords("compression")[0] ?? "none")) {
    throw unsupportedValue(call, Status.compressionNotSupported, "compression");
  }
  const mediaType = (operation.keywords("document-format")[0] ?? ANY_TYPE).replace(/ *;.*/s, "");
  if (service.documentTypes.includes(mediaType)) return mediaType;
  throw unsupportedValue(call, Status.formatNotSupported, "document-format");
}

function ticketFor(call: Call): Ticket {
  const { message, operation, service } = call;
  const given = groupOf(message, Group.job);
  // Some clients put a job's attributes among the operation's.
  for (const [name, list] of groupOf(message, Group.operation)) {
    if (!given.has(name) && JOB_ATTRIBUTES.includes(name)) given.set(name, list);
  }
  if (operation.values("job-password").length > 0 || given.has("job-password")) {
    const unsupported = new Map([["job-password", values(Tag.unsupported, undefined)]]);
    throw new Refusal(Status.valueNotSupported, "It cannot ask for a PIN, so nothing was printed.", unsupported);
  }
  const ticket = ticketOf(given, service.offer);
  const isExact = operation.values("ipp-attribute-fidelity")[0]?.value === true;
  // Without one of these, far more or less would come out than was asked for.
  const isVital = ticket.unsupported.has("copies") || ticket.unsupported.has("page-ranges");
  if (!(isExact && ticket.unsupported.size > 0) && !isVital) return ticket;
  const names = [...ticket.unsupported.keys()].join(", ");
  throw new Refusal(Status.valueNotSupported, `It cannot follow ${names}.`, ticket.unsupported);
}

function create(call: Call): [Job, Attributes] {
  const { service, client, operation } = call;
  const { options, accepted, unsupported, isHeld } = ticketFor(call);
  const attributes = packAttributes(accepted);
  if (attributes.length > MAX_KEPT) throw new Refusal(Status.tooLarge, "The job's attributes are too long.");
  service.checkRoom(client.address, 1);
  const name = cutName(operation.text("job-name") ?? operation.text("document-name") ?? "Untitled");
  return [service.queue.add({ ...client, name, options, attributes }, isHeld), unsupported];
}

async function receive(call: Call, job: Job, mediaType: string, isLast: boolean): Promise<void> {
  const { operation, service } = call;
  const encoding = /;\s*charset="?([^\s";]+)/i.exec(operation.keywords("document-format")[0] ?? "")?.[1];
  await service.receive(job, unpackedDocument(call, service.maxBytes), { mediaType, encoding }, isLast);
  if (!job.document) throw new Refusal(Status.jobCanceled, "The job was cancelled.");
}

async function sendDocument(call: Call): Promise<Reply> {
  const isLast = call.operation.values("last-document")[0]?.value;
  if (typeof isLast !== "boolean") throw new Refusal(Status.badRequest, "The request has no last-document.");
  const job = openJobOf(call);
  if (!job.document) await receive(call, job, mediaTypeOf(call), isLast);
  else {
    // A client may close a job with a document that has no bytes.
    for await (const _ of call.document) throw new Refusal(Status.oneDocumentOnly, "A job has one document.");
    if (isLast && job.isOpen) await call.service.closeJob(job);
  }
  return { jobs: [describe(call, job, BRIEF)] };
}

function jobOf({ operation, service }: Call): Job {
  const id = operation.numbers("job-id")[0] ?? Number(/\/(\d{1,10})$/.exec(operation.text("job-uri") ?? "")?.[1]);
  if (Number.isNaN(id)) throw new Refusal(Status.badRequest, "The request has no job-id.");
  const job = service.queue.find(id);
  if (!job) throw new Refusal(Status.notFound, `It has no job ${id}.`);
  return job;
}

function ownJobOf(call: Call): Job {
  const job = jobOf(call);
  if (call.service.mayChange(job, call.client)) return job;
  throw new Refusal(Status.notAuthorized, `Job ${job.id} is another's.`);
}

function openJobOf(call: Call): Job {
  const job = ownJobOf(call);
  if (job.isOpen && !call.service.isArriving(job)) return job;
  throw job.state === "canceled"
    ? new Refusal(Status.jobCanceled, "The job was cancelled.")
    : new Refusal(Status.notPossible, `Job ${job.id} takes no document now.`);
}

async function change(call: Call, kind: "cancel" | "hold" | "release", whyNot: string): Promise<Reply> {
  if (!await call.service.scheduler[kind](ownJobOf(call))) throw new Refusal(Status.notPossible, whyNot);
  return {};
}

function requested({ operation }: Call, ...preset: string[]): readonly string[] {
  const names = operation.keywords("requested-attributes");
  return names.length > 0 ? names : preset;
}

function select(names: readonly string[], groups: Readonly<Record<string, Described>>): Attributes {
  const wanted = new Set(names);
  return new Map(
    Object.entries(groups).flatMap(([group, described]) =>
      [...attributesOf(described)].filter(([name]) => wanted.has(name) || wanted.has(group) || wanted.has("all"))
    ),
  );
}

function describe({ service, client, host, isSecure }: Call, job: Job, names: readonly string[]): Attributes {
  const origin = `${isSecure ? "ipps" : "ipp"}://${host}`;
  const wantsTemplate = ["all", "job-template", ...JOB_ATTRIBUTES].some((name) => names.includes(name));
  return select(names, {
    "job-description": descriptionOfJob(job, origin, !service.maySee(job, client)),
    "job-template": wantsTemplate ? templateOfJob(job) : {},
  });
}

function getJobs(call: Call): Reply {
  const { operation, service, client } = call;
  const ids = new Set(operation.numbers("job-ids"));
  const [which = ids.size > 0 ? "all" : "not-completed"] = operation.keywords("which-jobs");
  if (!WHICH_JOBS.includes(which)) throw unsupportedValue(call, Status.valueNotSupported, "which-jobs");
  const isOwnOnly = operation.values("my-jobs")[0]?.value === true;
  const active = which === "completed" ? [] : service.queue.active;
  const ended = which === "not-completed" ? [] : service.queue.all.filter(hasEnded).reverse();
  const jobs = [...active, ...ended]
    .filter((job) => (ids.size === 0 || ids.has(job.id)) && (!isOwnOnly || service.mayChange(job, client)));
  const first = Math.max(1, operation.numbers("first-index")[0] ?? 1) - 1;
  const limit = Math.max(1, operation.numbers("limit")[0] ?? Infinity);
  const names = requested(call, "job-id", "job-uri");
  return { jobs: jobs.slice(first, first + limit).map((job) => describe(call, job, names)) };
}

async function getPrinterAttributes(call: Call): Promise<Reply> {
  const { service, host } = call;
  await service.target.refresh();
  const names = requested(call, "all");
  const printer = select(names, {
    "printer-description": descriptionOf(service, host, [...OPERATIONS.keys()]),
    "job-template": templateOf(service.offer),
  });
  const database = names.includes("media-col-database") ? attributesOf(databaseOf(service.target.traits)) : [];
  return { printer: new Map([...printer, ...database]) };
}
