// Resolves what keeps a job from coming out in the open: a PIN, or a hold. Neither is ever given up for a warning.
import { createHash } from "node:crypto";
import { replyOf } from "../capabilities.ts";
import { type Attributes, Tag, values } from "../message.ts";
import { isHeld } from "../../../options/office.ts";
import { type Decisions, noSuch, unsupported } from "./decisions.ts";
import { utf8 } from "../../../base/bytes.ts";

export interface Holding {
  /** For the operation group. */
  readonly secrets: Attributes;
  readonly vital: readonly string[];
}

/** By IPP's name, the best first. So few digits are soon found from their digest, so it hides little. */
const DIGESTS: Readonly<Record<string, string | undefined>> = {
  "none": undefined,
  "sha2-256": "sha256",
  "sha2-512": "sha512",
  "sha": "sha1",
  "md5": "md5",
};
/** CUPS also holds until a time of day, in UTC. */
const TIME = /^([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d)?$/;

export function chooseHolding(job: Decisions): Holding {
  const { pin } = job.requested;
  const holds = isHeld(job.requested);
  if (holds) chooseHold(job, job.requested.hold!);
  const secrets: Attributes = pin === undefined ? new Map() : secretsFor(job, pin);
  return { secrets, vital: [...secrets.keys(), ...holds ? ["job-hold-until"] : []] };
}

function chooseHold(job: Decisions, hold: string): void {
  const { holds, isQueue } = job.printer;
  if (isQueue && holds.length > 0 && TIME.test(hold)) job.attributes.set("job-hold-until", values(Tag.name, hold));
  else if (holds.length === 0) {
    throw unsupported("The printer cannot hold a job, so nothing was sent. Use one that can.");
  } else if (!job.request("job-hold-until", hold)) throw noSuch("hold", hold, holds);
  job.explain(`Hold: ${hold}.`);
}

function secretsFor(job: Decisions, pin: string): Attributes {
  const { longestPin } = job.printer;
  const reply = replyOf(job.printer);
  const offered = reply.keywords("job-password-encryption-supported");
  const encryption = offered.length === 0 ? "none" : Object.keys(DIGESTS).find((name) => offered.includes(name));
  if (longestPin === 0 || !encryption) {
    throw unsupported("The printer cannot keep a job for a PIN, so nothing was sent. Use one that can.");
  }
  const [{ low = 1, high = longestPin } = {}] = reply.spans("job-password-length-supported");
  const max = Math.min(high, longestPin);
  if (pin.length < low || pin.length > max) {
    throw unsupported(
      `The printer takes a PIN of ${low < max ? `${low} to ` : ""}${max} digits, so nothing was sent.`,
    );
  }
  const digest = DIGESTS[encryption];
  const bytes = digest ? new Uint8Array(createHash(digest).update(pin).digest()) : utf8(pin);
  job.explain("PIN: the job waits until it is typed at the printer.");
  return new Map([
    ["job-password", values(Tag.octetString, bytes)],
    ["job-password-encryption", values(Tag.keyword, encryption)],
  ]);
}
