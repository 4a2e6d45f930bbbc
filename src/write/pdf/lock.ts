// Decides whether a PDF that is being written is locked. What was locked stays locked.
import { ArgumentError } from "../../base/errors.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import type { Encryption } from "../../pdf/file/encryption.ts";
import { documentsOf } from "../../record/recording.ts";
import type { JobSettings, OutputPage } from "../../options/format.ts";
import { loadCiphers } from "../../host/ciphers.ts";
import { standardOf } from "./standard.ts";

const WAY_OUT = "outputPassword: false (--no-output-password)";

export class OutputLock {
  /** It is decided by the first page, since nothing that has gone out can be locked afterwards. */
  encryption: Encryption | undefined;
  #isDecided = false;

  constructor(private readonly settings: Pick<JobSettings, "outputPassword" | "pdfVersion">) {}

  /**
   * Comes before each page is written.
   *
   * @throws {ArgumentError} If the file should be locked, and cannot be.
   */
  async admit({ picture, warn }: Pick<OutputPage, "picture" | "warn">): Promise<void> {
    const { outputPassword } = this.settings;
    if (outputPassword === false) return;
    if (outputPassword !== undefined && !this.#isDecided) await this.#lock(outputPassword);
    for (const embedded of documentsOf(recordingOf(picture))) {
      const { pdfOf } = await import("../../pdf/embedded.ts");
      const { reader: { lock }, access: { name } } = (await pdfOf(embedded)).document;
      if (!lock) continue;
      if (!this.encryption && !this.#isDecided) await this.#lock("");
      if (this.encryption) this.encryption.inherit(lock);
      else if (lock.password === "") {
        const message = `The PDF ${name} restricts what may be done with it, and comes after pages that have gone ` +
          "out unlocked, so its restrictions are lost. Put it first, or give an outputPassword.";
        warn({ code: "lost-pdf-feature", message });
      } else {
        const message = `The PDF ${name} is locked, and comes after pages that have gone out unlocked. ` +
          `Give an outputPassword to lock the whole file, or ${WAY_OUT} to leave it open.`;
        throw new ArgumentError("invalid-option", message);
      }
    }
    this.#isDecided = true;
  }

  async #lock(password: string): Promise<void> {
    const { pdfVersion } = this.settings;
    await loadCiphers();
    const { version, archivalPart, isForPress } = standardOf(pdfVersion);
    if (version !== "1.7" || archivalPart) {
      const cause = archivalPart || isForPress
        ? `PDF/${isForPress ? "X" : "A"} cannot be locked`
        : `PDF ${pdfVersion} has no safe way to lock a file`;
      const message = `${cause}, and this one would be, for its outputPassword or for a locked input. ` +
        `Leave pdfVersion out, or give ${WAY_OUT} to leave the file open.`;
      throw new ArgumentError("invalid-option", message);
    }
    const { Encryption } = await import("../../pdf/file/encryption.ts");
    this.encryption = new Encryption(password);
  }
}
