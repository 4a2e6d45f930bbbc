// From a printer's name to where it is.
import { AbortError, PrinterError, show } from "../../base/errors.ts";
import type { Target } from "./capability-cache.ts";
import { cupsQueues } from "./cups-queues.ts";
import { type Preference, preferredPrinter } from "./cups-settings.ts";
import { browse, lookUp, type NetworkPrinter } from "./dns-sd.ts";
import type { FindPrintersOptions, FoundPrinter } from "./found-printer.ts";
import { printersNamed } from "./names.ts";
import { parseServiceUri, type ServiceUri } from "./service-uri.ts";

export interface ResolveOptions extends FindPrintersOptions {
  /** For a CUPS whose certificate has changed. */
  readonly trustCertificate?: string;
}

const URI = /^[a-z][a-z\d+.-]*:\/\//i;

/**
 * A host's URI is taken as it is, with no search. A queue of CUPS comes before a printer of the same name on the
 * network. As in CUPS, a default that is not found is an error: the job must not come out somewhere else.
 *
 * @throws {PrinterError} If no printer has the name, or none is the default.
 */
export async function resolvePrinter(nameOrUri: string, options: ResolveOptions = {}): Promise<Target> {
  const preference = nameOrUri === "default" ? preferredPrinter() : undefined;
  const name = nameOrUri === "default" ? preference?.name : nameOrUri;
  const service = name === undefined ? undefined : parseServiceUri(name);
  if (service) return resolveService(service, options);
  if (name !== undefined && URI.test(name)) return { uri: name };

  // A CUPS that cannot be asked safely may have the name, or a default. So nothing else stands in for it.
  const queues = await cupsQueues(options.signal, options.trustCertificate);
  const isDecided = name === undefined ? queues.some(({ isDefault }) => isDefault) : meantBy(name, queues).length > 0;
  const printers: NetworkPrinter[] = isDecided ? queues : [...queues, ...await browse(options, name)];
  checkAborted(options);
  const meant = meantBy(name, printers);
  if (meant.length !== 1) throw notFoundError(name, preference, meant, printers);
  const [{ uri, address, socketPath, plainUri }] = meant;
  return { name: meant[0].name, uri, address, socketPath, plainUri };
}

export async function listPrinters(options: FindPrintersOptions): Promise<FoundPrinter[]> {
  const [queues, announced] = await Promise.allSettled([cupsQueues(options.signal), browse(options)]);
  checkAborted(options);
  if (queues.status === "rejected") throw queues.reason;
  if (announced.status === "rejected") throw announced.reason;
  const printers: NetworkPrinter[] = [...queues.value, ...announced.value];
  const meant = meantBy(preferredPrinter()?.name, printers);
  return printers.map((printer) => {
    const { plainUri: _, ...known } = printer;
    return { ...known, isDefault: meant.length === 1 && printer === meant[0] };
  });
}

/** With no name it is CUPS's own default, or else the only printer. */
function meantBy(name: string | undefined, printers: readonly NetworkPrinter[]): NetworkPrinter[] {
  if (name === undefined) return printers.filter(({ isDefault }) => isDefault || printers.length === 1);
  const service = /\._ipps?\._tcp\.local\b/i.test(name) ? parseServiceUri(name) : undefined;
  if (service) return printersNamed(printers.filter(({ source }) => source === "dns-sd"), service.name);
  return URI.test(name) ? printers.filter(({ uri }) => uri === name) : printersNamed(printers, name);
}

async function resolveService(service: ServiceUri, options: FindPrintersOptions): Promise<Target> {
  const target = await lookUp(service, options);
  checkAborted(options);
  if (target) return target;
  const { name, scheme, uuid } = service;
  const what = `${show(name)} as _${scheme}._tcp${uuid ? `, with the UUID ${show(uuid)}` : ""}`;
  const advice = 'Check that it is on, or see "platen printers".';
  throw new PrinterError("printer-not-found", `No printer on the network announces ${what}. ${advice}`);
}

function notFoundError(
  name: string | undefined,
  preference: Preference | undefined,
  meant: readonly FoundPrinter[],
  printers: readonly FoundPrinter[],
): PrinterError {
  const choices = meant.length > 0 ? meant : printers;
  const wayOut = choices.length > 0
    ? `Choose one of: ${choices.map((each) => show(each.name)).join(", ")}.`
    : "None was found on the network or in CUPS. Check that it is on, or give its ipp:// address.";
  if (name === undefined) return new PrinterError("no-default-printer", `There is no default printer. ${wayOut}`);
  const what = meant.length > 0 ? "Several printers go by the name" : "There is no printer named";
  const origin = preference ? `, which ${preference.origin} makes the default` : "";
  return new PrinterError("printer-not-found", `${what} ${show(name)}${origin}. ${wayOut}`);
}

function checkAborted({ signal }: FindPrintersOptions): void {
  if (signal?.aborted) {
    throw new AbortError("aborted", "The search for printers was aborted.", { cause: signal.reason });
  }
}
