// A target for a client's request: its bytes as they trickle in, and a server's answer to what is made of them.
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { decodeMessage, encodeMessage } from "../../src/send/ipp/codec.ts";
import { attributesOf, Group, Operation, Tag, values } from "../../src/send/ipp/message.ts";
import { Status } from "../../src/send/ipp/status.ts";
import { splitOptions } from "../../src/job/print-files.ts";
import { answer } from "../../src/serve/ipp/operations.ts";
import { readRequest, Refusal } from "../../src/serve/ipp/request.ts";
import { splitServeOptions } from "../../src/serve/options.ts";
import { Service } from "../../src/serve/service.ts";
import { Target } from "../../src/serve/target/target.ts";
import { inFolder } from "../support/folder.ts";
import type { Random } from "../support/scenes.ts";
import { mutate } from "./ipp.ts";
import { mutateBytes } from "./mutate.ts";

const word = (...list: string[]) => values(Tag.keyword, ...list);
const integer = (number: number) => values(Tag.integer, number);
const collection = (members: Parameters<typeof attributesOf>[0]) => values(Tag.collection, attributesOf(members));
const OPERATION = attributesOf({
  "attributes-charset": values(Tag.charset, "utf-8"),
  "attributes-natural-language": values(Tag.naturalLanguage, "en"),
  "printer-uri": values(Tag.uri, "ipp://localhost/ipp/print"),
  "job-id": integer(1),
  "job-name": values(Tag.nameWithLanguage, "Report"),
  "document-format": values(Tag.mimeMediaType, "text/plain"),
  "compression": word("gzip"),
  "last-document": values(Tag.boolean, true),
  "requested-attributes": word("all", "media-col-database"),
  "which-jobs": word("all"),
  "limit": integer(5),
});
const JOB = attributesOf({
  "copies": integer(2),
  "finishings": values(Tag.enum, 3),
  "media": word("na_letter_8.5x11in"),
  "media-col": collection({
    "media-size": collection({ "x-dimension": integer(10_000), "y-dimension": integer(15_000) }),
    "media-type": word("labels"),
  }),
  "number-up": integer(2),
  "page-ranges": values(Tag.range, { low: 1, high: 2 }),
  "print-scaling": word("fit"),
  "printer-resolution": values(Tag.resolution, { x: 300, y: 300, unit: 3 }),
  "sides": word("two-sided-long-edge"),
});

async function* trickle(random: Random, bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  for (let at = 0, size; at < bytes.length; at += size) yield bytes.subarray(at, at + (size = 1 + random.below(200)));
}

export function ippRequest(random: Random): Promise<void> {
  return inFolder(async (folder) => {
    const [settings, preset] = splitServeOptions({ output: folder, twoSided: true });
    const target = new Target(settings, preset, () => {});
    await target.open(folder);
    const service = new Service(settings, target, folder, "0");
    try {
      for (let count = 0; count < 8; count++) {
        const code = count === 0
          ? Operation.createJob
          : random.pick([Operation.printJob, random.pick(Object.values(Operation))]);
        const groups = [{ tag: Group.operation, attributes: mutate(random, OPERATION) }, {
          tag: Group.job,
          attributes: mutate(random, JOB),
        }];
        const whole = Uint8Array.from([
          ...encodeMessage({ version: [2, 0], code, requestId: 1, groups }),
          ...gzipSync("Words"),
        ]);
        const request = await readRequest(trickle(random, random.chance(0.4) ? mutateBytes(random, whole) : whole))
          .catch((error) => assert.ok(error instanceof Refusal, error));
        if (!request) continue;
        const client = { user: "ada", address: "local", isKnown: false };
        const reply = await answer({ ...request, service, client, host: "localhost:631", isSecure: false });
        // That status is for what was not foreseen.
        assert.notEqual(reply.code, Status.temporaryError, JSON.stringify([...reply.groups[0].attributes]));
        decodeMessage(encodeMessage({ ...reply, version: [2, 0] }));
      }
      for (const { options } of service.queue.all) {
        await splitOptions("A job", options).catch((error) => assert.fail(`${error}`));
      }
    } finally {
      await service.close();
    }
  });
}
