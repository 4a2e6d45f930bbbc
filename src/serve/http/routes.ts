// From a request of HTTP to its answer: IPP, the status page, or an icon.
import type { IncomingMessage, ServerResponse } from "node:http";
import { encodeMessage } from "../../send/ipp/codec.ts";
import { Operation } from "../../send/ipp/message.ts";
import { answer, refusalFor } from "../ipp/operations.ts";
import { type IppRequest, readRequest } from "../ipp/request.ts";
import { PATH, type Service } from "../service.ts";
import { type Access, addressOfClient, Denial, isSecure } from "./access.ts";
import { ICON_SIZES, iconOf } from "./icon.ts";
import { statusPage } from "./status-page.ts";
import { within } from "../../host/event-loop.ts";
import type { Client } from "../queue/queue.ts";

const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "default-src 'none'; style-src 'unsafe-inline'; img-src 'self'; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
};
const IPP_PATH = new RegExp(`^(/|${PATH}(/\\d*)?)$`);
/** Most clients read no answer until they have sent all. So much of what is not wanted is let pass, for so long. */
const UNWANTED = { bytes: 64 * 2 ** 20, milliseconds: 2000 };

interface Answer {
  readonly status?: number;
  readonly type: string;
  readonly body: string | Uint8Array;
  readonly headers?: Readonly<Record<string, string>>;
}

/** It never rejects. */
export async function respond(
  service: Service,
  access: Access,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const parts: AsyncIterator<Uint8Array> = request[Symbol.asyncIterator]();
  const { status = 200, type, body, headers } = await route(service, access, request, parts).catch((error): Answer => {
    const { status, message, headers } = error instanceof Denial ? error : new Denial(500, "The request failed.");
    return { status, headers, type: "text/plain; charset=utf-8", body: `${message}\n` };
  });
  const isRead = await skipRest(parts);
  const length = typeof body === "string" ? new TextEncoder().encode(body).length : body.length;
  const fields = { ...HEADERS, "content-type": type, "content-length": length, ...headers };
  response.writeHead(status, isRead ? fields : { ...fields, connection: "close" }).end(body);
}

async function route(
  service: Service,
  access: Access,
  request: IncomingMessage,
  parts: AsyncIterator<Uint8Array>,
): Promise<Answer> {
  const host = access.hostOf(request);
  const path = request.url!.replace(/\?.*/s, "");
  if (request.method === "POST" && IPP_PATH.test(path)) {
    const read = await readRequest(parts).catch((error) => refusalFor({ version: [2, 0], requestId: 1 }, error));
    const reply = "message" in read
      ? await answer({ ...read, service, host, isSecure: isSecure(request), client: clientOf(access, request, read) })
      : read;
    return { type: "application/ipp", body: encodeMessage(reply) };
  }
  if (request.method === "OPTIONS") return { type: "text/plain", body: "" };
  if (request.method !== "GET" && request.method !== "HEAD") throw new Denial(404, `Printing is at ${PATH}.`);
  const icon = ICON_SIZES.find((size) => path === `/icon-${size}.png`);
  if (icon) return { type: "image/png", body: await iconOf(icon) };
  if (!IPP_PATH.test(path)) throw new Denial(404, "There is no such page.");
  if (service.settings.users && addressOfClient(request) !== "local" && !isSecure(request)) {
    throw new Denial(307, "A password needs TLS.", { location: `https://${host}/` });
  }
  const client = access.clientOf(request);
  await service.target.refresh();
  return { type: "text/html; charset=utf-8", body: statusPage(service, client, host) };
}

/** Anyone may ask what the printer can do, since a client learns only from that that it must log in. */
function clientOf(access: Access, request: IncomingMessage, { message, operation }: IppRequest): Client {
  return message.code === Operation.getPrinterAttributes
    ? { user: "", address: addressOfClient(request), isKnown: false }
    : access.clientOf(request, operation.text("requesting-user-name"));
}

/** Says whether it came to the end. */
async function skipRest(parts: AsyncIterator<Uint8Array>): Promise<boolean> {
  let isRead = false;
  const skip = async (): Promise<void> => {
    for (let bytes = 0; bytes < UNWANTED.bytes && !isRead;) {
      const { done = false, value } = await parts.next();
      isRead = done;
      bytes += value?.length ?? 0;
    }
  };
  await within(skip().catch(() => {}), UNWANTED.milliseconds);
  return isRead;
}
