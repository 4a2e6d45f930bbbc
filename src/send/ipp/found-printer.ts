/** Where a printer is reached. */
export interface PrinterTarget {
  /** Its `ipp://` or `ipps://` URI. */
  readonly uri: string;
  /** The IP address that it announced, since the system may not resolve a `.local` name. */
  readonly address?: string;
  /** The socket of the local CUPS, for one of its queues. */
  readonly socketPath?: string;
}

/** A printer on the network, or a queue of CUPS. */
export interface FoundPrinter extends PrinterTarget {
  /** What the `printer` option takes. */
  readonly name: string;
  /** How it was found. */
  readonly source: "dns-sd" | "cups";
  /** Its make and model. */
  readonly model?: string;
  /** Where it stands. */
  readonly location?: string;
  /** Whether the name "default" means this one. */
  readonly isDefault: boolean;
}

/** How printers are looked for. */
export interface FindPrintersOptions {
  /** Stops the search when it fires. */
  readonly signal?: AbortSignal;
  /** How long to listen for printers on the network, in milliseconds. The default is 2000. */
  readonly wait?: number;
}
