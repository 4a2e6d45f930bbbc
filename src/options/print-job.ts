// A job that a printer has accepted, as its caller sees it.

/** Where a job stands. It is "unknown" if the printer will not say, as many do once a job has ended. */
export type JobState = "pending" | "held" | "processing" | "stopped" | "canceled" | "aborted" | "completed" | "unknown";

/** What a printer says of a job. */
export interface JobStatus {
  /** Where the job stands. */
  readonly state: JobState;
  /** The job's and the printer's reasons in plain words, such as "out of paper". */
  readonly reasons: readonly string[];
  /** The same reasons as IPP keywords, such as "media-empty-error". */
  readonly keywords: readonly string[];
  /** The pages printed so far, if the printer counts them. */
  readonly pagesPrinted: number | undefined;
  /** The state and its reasons, as a sentence. */
  readonly message: string;
}

/** How to follow a job. */
export interface FollowOptions {
  /** Called with the first status, and whenever it changes. */
  readonly onStatus?: (status: JobStatus) => void;
  /** Cancels the job at the printer when it fires. The default is the job's own signal. */
  readonly signal?: AbortSignal;
}

/** A job that a printer has accepted. */
export interface PrintJob {
  /** The printer's number for it. A few printers give none, and their jobs cannot be followed. */
  readonly id: number | undefined;
  /** The printer's URI, without credentials. */
  readonly printerUri: string;
  /**
   * Asks the printer where the job stands.
   *
   * @throws {PrinterError} If the printer cannot be asked.
   */
  status(): Promise<JobStatus>;
  /**
   * Follows the job until its state is "completed" or "unknown". It waits for as long as the printer needs a person.
   *
   * @throws {PrinterError} If the job was cancelled, or the printer gave it up or stopped it for an error.
   * @throws {AbortError} If the signal fires.
   */
  completed(options?: FollowOptions): Promise<JobStatus>;
  /**
   * Cancels the job, and resolves to false if it was too late.
   *
   * @throws {PrinterError} If the printer cannot be asked, or forbids it.
   */
  cancel(): Promise<boolean>;
}
