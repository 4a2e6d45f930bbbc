// Finding printers, and asking what they can do. IPP is loaded only when one of these is called.
import { checkKeys, checkNumber, checkText } from "../base/check.ts";
import { ArgumentError } from "../base/errors.ts";
import type { Capabilities } from "./ipp/capabilities.ts";
import type { FindPrintersOptions, FoundPrinter } from "./ipp/found-printer.ts";
import type { IppClient } from "./ipp/client.ts";
import { abortedError } from "../base/abort.ts";
import { checkPrinterOptions, type PrinterOptions } from "../options/printer.ts";

/** What a printer says of itself. */
export interface PrinterInfo extends Capabilities {
  /** Where it was asked, without credentials. */
  readonly uri: string;
}

/** How a printer is asked. */
export type PrinterInfoOptions = Pick<
  PrinterOptions,
  "signal" | "timeout" | "credentials" | "allowPlaintext" | "trustCertificate"
>;

export const CONNECTION_KEYS = ["signal", "timeout", "credentials", "allowPlaintext", "trustCertificate"];
/** In milliseconds. */
const MAX_WAIT = 3_600_000;

/**
 * Lists the queues of CUPS, if there is one, and the printers that announce themselves on the local network.
 *
 * @throws {AbortError} If the signal fires.
 */
export async function findPrinters(options: FindPrintersOptions = {}): Promise<FoundPrinter[]> {
  checkKeys("findPrinters", options, ["signal", "wait"]);
  checkPrinterOptions({ signal: options.signal });
  if (options.wait !== undefined) checkNumber("wait", options.wait, 0, MAX_WAIT);
  return (await import("./ipp/resolve.ts")).listPrinters(options);
}

/**
 * Asks a printer what it can do and how it is now. It takes a URI, a name, or "default".
 *
 * @throws {PrinterError} If there is no such printer, or it does not answer.
 */
export async function printerInfo(
  nameOrUri: string = "default",
  options: PrinterInfoOptions = {},
): Promise<PrinterInfo> {
  checkKeys("printerInfo", options, CONNECTION_KEYS);
  return await askPrinter(nameOrUri, options, async (client) => {
    const attributes = await client.getPrinterAttributes();
    const { readCapabilities } = await import("./ipp/capabilities.ts");
    return { uri: client.uri, ...readCapabilities(attributes) };
  });
}

export async function askPrinter<Answer>(
  nameOrUri: string,
  options: PrinterInfoOptions & Pick<PrinterOptions, "user">,
  ask: (client: IppClient) => Promise<Answer>,
): Promise<Answer> {
  const { signal, trustCertificate } = checkPrinterOptions({ ...options, printer: checkText("printer", nameOrUri) });
  if (/^socket:/i.test(nameOrUri)) {
    throw new ArgumentError("invalid-option", "A raw port answers no questions. Give the printer's ipp:// address.");
  }
  const [{ resolvePrinter }, { clientFor }] = await Promise.all([
    import("./ipp/resolve.ts"),
    import("./ipp/capability-cache.ts"),
  ]);
  try {
    return await ask(clientFor(await resolvePrinter(nameOrUri, { signal, trustCertificate }), options));
  } catch (error) {
    throw signal?.aborted ? abortedError(signal.reason) : error;
  }
}
