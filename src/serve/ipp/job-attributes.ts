// What a server says of a job.
import { Buffer } from "node:buffer";
import { decodeMessage, encodeMessage } from "../../send/ipp/codec.ts";
import { type Attributes, Group, groupOf } from "../../send/ipp/message.ts";
import { FIRST_STATE, STATES } from "../../send/ipp/print-job.ts";
import type { Job } from "../queue/queue.ts";
import { PATH } from "../service.ts";
import { date, type Described, enums, integers, keywords, mediaTypes, name, seconds, texts, uris } from "./values.ts";

/** In the form that a job keeps them in. */
export function packAttributes(attributes: Attributes): string {
  const message = { version: [2, 0], code: 0, requestId: 1, groups: [{ tag: Group.job, attributes }] } as const;
  return Buffer.from(encodeMessage({ ...message, groups: [...message.groups] })).toString("base64");
}

export function templateOfJob({ attributes }: Job): Described {
  return Object.fromEntries(groupOf(decodeMessage(Buffer.from(attributes, "base64")), Group.job));
}

/** `origin` is the scheme, name and port by which the client reached it. With `isPrivate`, it names nothing and nobody. */
export function descriptionOfJob(job: Job, origin: string, isPrivate: boolean): Described {
  const { id, state, document, createdAt, startedAt, endedAt } = job;
  const reasons = [...job.isOpen ? ["job-incoming"] : [], ...job.reasons];
  return {
    "job-id": integers(id),
    "job-uri": uris(`${origin}${PATH}/${id}`),
    "job-uuid": uris(`urn:uuid:${job.uuid}`),
    "job-printer-uri": uris(origin + PATH),
    "job-name": name(isPrivate ? "Private" : job.name),
    "job-originating-user-name": name(isPrivate ? "Private" : job.user),
    "job-state": enums(FIRST_STATE + STATES.indexOf(state)),
    "job-state-reasons": keywords(...reasons.length > 0 ? reasons : ["none"]),
    "job-state-message": texts(isPrivate ? "" : job.message),
    "job-impressions-completed": integers(job.pages),
    "job-k-octets": integers(Math.ceil((document?.bytes ?? 0) / 1024)),
    "document-format-supplied": document && mediaTypes(document.mediaType),
    "number-of-documents": integers(document ? 1 : 0),
    "job-printer-up-time": seconds(Date.now()),
    "time-at-creation": seconds(createdAt),
    "time-at-processing": seconds(startedAt),
    "time-at-completed": seconds(endedAt),
    "date-time-at-creation": date(createdAt),
    "date-time-at-processing": date(startedAt),
    "date-time-at-completed": date(endedAt),
  };
}
