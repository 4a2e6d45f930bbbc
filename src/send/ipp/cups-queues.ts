// The queues of CUPS, where there is one.
import { PrinterError } from "../../base/errors.ts";
import { AttributeReader } from "./attribute-reader.ts";
import { clientFor } from "./capability-cache.ts";
import { cupsServer } from "./cups-settings.ts";
import type { FoundPrinter } from "./found-printer.ts";
import { attributesOf, Group, Operation, Tag, values } from "./message.ts";

/** In milliseconds. A CUPS that is stuck must not hold up the search for other printers. */
const TIMEOUT = 3000;
const FACTS = ["printer-name", "printer-uri-supported", "printer-make-and-model", "printer-location"];

/**
 * Gives none if there is no CUPS, or it does not answer.
 *
 * @throws {PrinterError} If it is there, but TLS with it fails.
 */
export async function cupsQueues(signal: AbortSignal | undefined, trustCertificate?: string): Promise<FoundPrinter[]> {
  const server = cupsServer();
  const ask = async (code: number, trusted?: string): Promise<AttributeReader[]> => {
    const operation = attributesOf({ "requested-attributes": values(Tag.keyword, ...FACTS) });
    try {
      const client = clientFor(server, { signal, timeout: TIMEOUT, trustCertificate: trusted });
      const { groups } = await client.request(code, { operation });
      return groups.filter(({ tag }) => tag === Group.printer).map(({ attributes }) => new AttributeReader(attributes));
    } catch (error) {
      const fault = error instanceof PrinterError ? error.code : undefined;
      // The fingerprint may be meant for another printer, so it is not offered at first.
      if (fault === "certificate-changed" && trusted !== trustCertificate) return ask(code, trustCertificate);
      if (fault === "certificate-changed" || fault === "tls-failed") throw error;
      return [];
    }
  };
  const [queues, [preset]] = await Promise.all([ask(Operation.cupsGetPrinters), ask(Operation.cupsGetDefault)]);
  return queues.flatMap((queue) => {
    const name = queue.text("printer-name");
    if (name === undefined) return [];
    // The host in a queue's own URI need not be one by which we can reach it.
    const kind = queue.text("printer-uri-supported")?.includes("/classes/") ? "classes" : "printers";
    return {
      name,
      uri: `${server.uri}${kind}/${encodeURIComponent(name)}`,
      socketPath: server.socketPath,
      source: "cups",
      model: queue.text("printer-make-and-model"),
      location: queue.text("printer-location"),
      isDefault: name === preset?.text("printer-name"),
    };
  });
}
