// The files that a job reads. Its output must replace none of them, and a preview follows them.
import { toPath } from "../host/files.ts";
import type { PrinterOptions } from "./printer.ts";
import { absolutePath } from "../host/paths.ts";
import { attachedFiles } from "./attachments.ts";

/** Some are known only once the document that names them is read, so the list grows while the job runs. */
export class FilesRead {
  readonly #paths = new Set<string>();
  readonly #onRead: PrinterOptions["onRead"];

  constructor(options: PrinterOptions) {
    this.#onRead = options.onRead;
    for (const file of [options.underlay, options.overlay, options.outputProfile, ...attachedFiles(options)]) {
      if (typeof file === "string" || file instanceof URL) this.add(toPath(file));
    }
  }

  get paths(): string[] {
    return [...this.#paths];
  }

  add(given: string): void {
    const path = absolutePath(given);
    if (this.#paths.has(path)) return;
    this.#paths.add(path);
    this.#onRead?.(path);
  }
}
