// How a job gets the remote files that its documents name.
import { optionError } from "../base/check.ts";

/**
 * Gets a remote image, style sheet or font, or gives nothing to leave it out. The URL is a document's, so check its
 * host, and that of each redirect. `signal` ends when the job does, or when its time for remote files is up.
 */
export type Fetch = (
  url: URL,
  init: { readonly signal: AbortSignal },
) => Promise<Response | Uint8Array | ArrayBuffer | undefined> | Response | Uint8Array | ArrayBuffer | undefined;

const MAX_REDIRECTS = 5;
const HOST = /^(\*\.)?([^\s/:@?#*\\]+|\[[\da-f:.]+\])(?::(\d{1,5}))?$/i;

export function checkFetch(name: string, value: unknown): Fetch {
  if (typeof value !== "function") throw optionError(name, value, 'a function, such as allowHosts(["example.com"])');
  return value as Fetch;
}

/**
 * A value for the option `fetch` that gets files from some hosts alone. A redirect cannot lead to another. A host may
 * have a port, and "*.example.com" stands for those under that one.
 *
 * @throws {ArgumentError} If one is no host.
 * @example
 * ```ts
 * import { allowHosts, drawDocument, Printer } from "platen";
 *
 * const printer = new Printer();
 * const fetch = allowHosts(["cdn.example.com", "*.example.org"]);
 * await printer.print(() => drawDocument(printer, { html: "<p>No image, so nothing is fetched.", fetch }));
 * ```
 */
export function allowHosts(hosts: readonly string[]): Fetch {
  if (!Array.isArray(hosts)) throw optionError("hosts", hosts, 'a list, such as ["example.com"]');
  const tests = hosts.map(testOf);
  return async (first, { signal }) => {
    for (let url = first, count = 0; count <= MAX_REDIRECTS; count++) {
      if (!/^https?:$/.test(url.protocol) || !tests.some((allows) => allows(url))) {
        throw new Error(
          `${count > 0 ? `it redirects to ${url.host || url.protocol}, which` : "its host"} is not allowed`,
        );
      }
      const response = await fetch(url, { signal, redirect: "manual" });
      const location = response.status >= 300 && response.status < 400 ? response.headers.get("location") : null;
      if (location === null) return response;
      await response.body?.cancel();
      url = new URL(location, url);
    }
    throw new Error(`it redirects over ${MAX_REDIRECTS} times`);
  };
}

function testOf(host: string): (url: URL) => boolean {
  const [, isBelow, name, port] = typeof host === "string" && HOST.exec(host) || [];
  const own = name && URL.parse(`http://${name}`)?.hostname;
  if (!own) throw optionError("A host", host, 'a name with no scheme, such as "example.com" or "localhost:8080"');
  return (url) =>
    (isBelow ? url.hostname.endsWith(`.${own}`) : url.hostname === own) &&
    (port === undefined || Number(port) === Number(url.port || (url.protocol === "https:" ? 443 : 80)));
}
