// The sheets that every tab shows. They follow the settings, the files and the printer, and each new set has a version.
import { type Input, type JobDescription, PrinterError, type PrintFilesOptions } from "../../mod.ts";
import { UsageError } from "../flags.ts";
import { Proof, type ProofSource } from "./proof.ts";
import type { Settings } from "./settings.ts";

const CHANGED = "The sheets have changed meanwhile. Look at them, and try again.";

export interface Shown {
  readonly version: number;
  readonly settings: Settings;
  readonly proof: Proof;
  /** Why there is no printer to print on. */
  readonly noPrinter?: PrinterError;
}

export class Session {
  shown: Shown;
  /** The newest change of settings that is still being made. */
  #change: AbortController | undefined;

  private constructor(readonly inputs: readonly Input[], shown: Shown) {
    this.shown = shown;
  }

  static async open(inputs: readonly Input[], settings: Settings, signal: AbortSignal): Promise<Session> {
    return new Session(inputs, { ...await make(inputs, settings, signal), version: 1 });
  }

  /** Settings that fail leave the last good ones in force. A newer change ends this one. */
  async change(controls: Record<string, unknown>, gone: AbortSignal): Promise<void> {
    const settings = this.shown.settings.with(controls);
    const change = new AbortController();
    this.#change?.abort();
    this.#change = change;
    try {
      this.#show(await make(this.inputs, settings, AbortSignal.any([change.signal, gone]), this.shown.noPrinter));
    } finally {
      if (this.#change === change) this.#change = undefined;
    }
  }

  /** Starts on new sheets if a file has changed. */
  follow(): void {
    if (this.shown.proof.files.haveChanged) this.#show({ ...this.shown, proof: this.shown.proof.again() });
  }

  /** @throws {UsageError} Unless the sheets of this version are still those of the settings and the files. */
  checkCurrent(version: number): void {
    this.follow();
    if (version !== this.shown.version) throw new UsageError(CHANGED);
  }

  /** @throws {UsageError} If the printer would no longer give the sheets that are shown. They are then made anew. */
  async checkPrinter(signal: AbortSignal): Promise<void> {
    const { proof, settings, noPrinter } = this.shown;
    const now = await Proof.open(sourceOf(this.inputs, settings, { printer: "default" }), signal);
    now.close();
    const facts = ({ layout, resolution, colorMode, duplex, contentType }: JobDescription): string =>
      JSON.stringify([layout, resolution, colorMode, duplex, contentType]);
    if (noPrinter === undefined && facts(now.job) === facts(proof.job)) return;
    this.#show(await make(this.inputs, settings, signal));
    throw new UsageError(CHANGED);
  }

  /** Gives a check that throws once a file has changed, to end a job whose pages may no longer be those shown. */
  fileGuard(): () => void {
    const { files } = this.shown.proof;
    return () => {
      if (files.haveChanged) throw new UsageError(CHANGED);
    };
  }

  close(): void {
    this.#change?.abort();
    this.shown.proof.close();
  }

  #show(next: Omit<Shown, "version">): void {
    this.shown.proof.close();
    this.shown = { ...next, version: this.shown.version + 1 };
  }
}

/** `absence` is why there was no default printer the last time. The search takes seconds, so it is not repeated. */
async function make(
  inputs: readonly Input[],
  settings: Settings,
  signal: AbortSignal,
  absence?: PrinterError,
): Promise<Omit<Shown, "version">> {
  const isNamed = settings.controls.printer !== undefined;
  let noPrinter: PrinterError | undefined;
  const isAbsent = !isNamed && absence && absence.code !== "unsupported-by-printer";
  const withPrinter = sourceOf(inputs, settings, { printer: "default" });
  const proof = await (isAbsent ? Promise.reject(absence) : Proof.open(withPrinter, signal)).catch((error) => {
    if (isNamed || !(error instanceof PrinterError)) throw error;
    noPrinter = error;
    return Proof.open(sourceOf(inputs, settings, {}), signal);
  });
  if (signal.aborted) proof.close();
  signal.throwIfAborted();
  return { settings, proof, noPrinter };
}

function sourceOf(inputs: readonly Input[], settings: Settings, defaults: PrintFilesOptions): ProofSource {
  return { inputs, paths: settings.paths, options: async () => ({ ...defaults, ...await settings.options() }) };
}
