// A folder or a device as a server's destination.
import { existsSync, mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { unlessAborted } from "../../base/abort.ts";
import { refusal } from "../../base/check.ts";
import { OutputError, show } from "../../base/errors.ts";
import { Spool } from "../../host/spool.ts";
import { causeOf } from "../../host/system-error.ts";
import type { Destination, OwnSender } from "../../options/destination.ts";
import { FilesRead } from "../../options/files-read.ts";
import { takeTurn } from "../../send/ipp/turns.ts";
import { fileSender } from "../../send/local.ts";
import type { Job } from "../queue/queue.ts";

const MAX_NAME = 50;

/** A printer that is off or unplugged has no file. */
export function isDevice(path: string): boolean {
  const facts = statSync(path, { throwIfNoEntry: false });
  if (facts?.isFile()) throw refusal(`The output ${show(path)} is a file. Give a folder, or a device.`);
  return facts ? !facts.isDirectory() : /^\/dev\/(?!shm\/)/.test(path);
}

export function makeFolder(path: string, mode?: number): void {
  try {
    mkdirSync(path, { recursive: true, mode });
  } catch (cause) {
    throw new OutputError("write-failed", `Cannot make the folder "${path}": ${causeOf(cause)}. Choose another.`, {
      cause,
    });
  }
}

/** A name that no file has. `ending` has a %d if there is a file for each page. */
export function pathFor({ id, name }: Job, folder: string, ending: string): string {
  const words = name.replace(/^.*[/\\]|\.[a-z\d]{2,4}$/gis, "").match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const stem = [...[id, ...words].join("-")].slice(0, MAX_NAME).join("");
  for (let count = 1;; count++) {
    const path = join(folder, `${stem}${count > 1 ? `.${count}` : ""}${ending}`);
    if (!existsSync(path.replace(/%d(?=\.\w+$)/, "1"))) return path;
  }
}

/** A device cannot take a job back, so it gets none until that is whole. */
export function deviceAt(path: string): Destination {
  const sender: OwnSender = {
    readsOnce: true,
    saysWhenSending: true,
    async send(document, delivery) {
      const spool = new Spool();
      async function* whole(): AsyncGenerator<Uint8Array> {
        for (let index = 0; index < spool.length; index++) yield await spool.read(index);
      }
      try {
        for await (const part of document) await spool.append(part);
        const turn = takeTurn(path);
        await unlessAborted(
          turn.ready.then(() => {
            if (!existsSync(path)) throw new OutputError("write-failed", `There is no "${path}". Check that it is on.`);
            return fileSender(path, new FilesRead({})).send(whole(), delivery);
          }),
          delivery.signal,
        ).finally(turn.release);
      } finally {
        await spool.close();
      }
    },
  };
  return sender as Destination;
}
