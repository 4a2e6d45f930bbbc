// Who may talk to a server: no web page, and where it has users, only those.
import { Buffer } from "node:buffer";
import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { BoundedCache } from "../../base/cache.ts";
import { cutName } from "../../send/ipp/client.ts";
import { LOOPBACK } from "../../send/ipp/tls-route.ts";
import type { ServerSettings } from "../options.ts";
import type { Client } from "../queue/queue.ts";

const HOST = /^(?:\[([\da-f:.]{2,45})(?:[%+][\w.%-]{1,32})?\]|([\w.-]{1,253}?)\.?)(?::\d{1,5})?$/i;
/** Names that no site on the internet can have, and so cannot point at this server. */
const PRIVATE_NAME = /^[^.]+$|\.(local|localhost|internal|home\.arpa)$/;
/** A machine may give so many wrong passwords within so many milliseconds. */
const GUESSES = { count: 10, within: 60_000 };

/** An answer of HTTP's own. */
export class Denial extends Error {
  constructor(readonly status: number, message: string, readonly headers: Readonly<Record<string, string>> = {}) {
    super(message);
  }
}

export function addressOfClient({ socket }: IncomingMessage): string {
  const address = socket.remoteAddress ?? "";
  return LOOPBACK.test(address) ? "local" : address.replace(/^::ffff:/, "");
}

export function isSecure({ socket }: IncomingMessage): boolean {
  return "encrypted" in socket;
}

export class Access {
  readonly #guesses = new BoundedCache<string, { count: number; since: number }>(2 ** 20);

  constructor(private readonly settings: ServerSettings, private readonly hostNames: readonly string[]) {}

  /**
   * Gives the name and port by which the client reached the server.
   *
   * @throws {Denial} If a web page may have made the request.
   */
  hostOf({ method, headers, socket }: IncomingMessage): string {
    const { host = "", origin, "sec-fetch-site": site, "sec-fetch-dest": use, "content-type": type = "" } = headers;
    const [, address, given = ""] = HOST.exec(host) ?? [];
    const name = given.toLowerCase();
    if (!(address || isIP(name) || PRIVATE_NAME.test(name) || this.hostNames.includes(name))) {
      throw new Denial(403, "The server does not know itself by this name. Start it with --host-name NAME.");
    }
    // A person may follow a link to the status page, and that is all that a browser may do.
    const isVisit = method !== "POST" &&
      (site === undefined || site === "none" || site === "same-origin" || use === "document");
    if (origin !== undefined || (site !== undefined && !isVisit)) {
      throw new Denial(403, "A web page may not use this printer.");
    }
    if (method === "POST" && !/^application\/ipp *(;|$)/i.test(type)) throw new Denial(415, "Send application/ipp.");
    return /:\d+$/.test(host) ? host : `${host}:${socket.localPort}`;
  }

  /**
   * `claimed` is who the request says that it is from.
   *
   * @throws {Denial} If it must log in, and has not.
   */
  clientOf(request: IncomingMessage, claimed = "anonymous"): Client {
    const { users } = this.settings;
    const address = addressOfClient(request);
    if (!users) return { user: cutName(claimed), address, isKnown: false };
    if (address !== "local" && !isSecure(request)) {
      const upgrade = { "upgrade": "TLS/1.2, HTTP/1.1", "connection": "Upgrade" };
      throw new Denial(426, "A password needs TLS. Use ipps:// or https://.", upgrade);
    }
    const challenge = new Denial(401, "Log in.", { "www-authenticate": 'Basic realm="Platen", charset="UTF-8"' });
    const [, encoded] = /^Basic +(\S+)$/i.exec(request.headers.authorization ?? "") ?? [];
    const [, user, password] = /^([^:]*):(.*)$/s.exec(Buffer.from(encoded ?? "", "base64").toString()) ?? [];
    if (!password) throw challenge;
    const isKnown = user !== "*" && Object.hasOwn(users, user);
    // The users of one machine do not lock each other out, unless they have one password.
    const key = `${address} ${isKnown ? user : ""}`;
    const earlier = this.#guesses.get(key);
    const guesses = earlier && Date.now() - earlier.since < GUESSES.within ? earlier : { count: 0, since: Date.now() };
    if (guesses.count >= GUESSES.count) throw new Denial(403, "Too many wrong passwords. Wait for a minute.");
    const right = users[isKnown ? user : "*"];
    if (right !== undefined && timingSafeEqual(digest(password), digest(right))) {
      return { user: cutName(user || claimed), address, isKnown };
    }
    this.#guesses.set(key, { ...guesses, count: guesses.count + 1 }, 256);
    throw challenge;
  }
}

function digest(text: string): Uint8Array {
  return createHash("sha256").update(text).digest();
}
