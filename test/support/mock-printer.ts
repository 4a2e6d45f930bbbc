// A printer on loopback that records what it gets, and has whatever faults a test gives it.
import { Buffer } from "node:buffer";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { type AddressInfo, connect, createServer as createPlainServer, type Server, type Socket } from "node:net";
import { constants, gunzipSync } from "node:zlib";
import { encodeMessage, splitMessage } from "../../src/send/ipp/codec.ts";
import {
  type Attributes,
  attributesOf,
  Group,
  groupOf,
  type IppMessage,
  type IppValue,
  numbersOf,
  Operation,
  stringsOf,
  Tag,
  values,
} from "../../src/send/ipp/message.ts";

type Listed = Record<string, IppValue[] | undefined>;

/** One request, from when its attributes have come. */
export interface Exchange {
  readonly message: IppMessage;
  readonly operation: Attributes;
  readonly hasDocument: boolean;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** Reads the rest, and gives the document unpacked. Nothing more is read until this is called. */
  read(): Promise<Uint8Array>;
  reply(status: number, group?: number, attributes?: Listed): void;
  /** Does what a sound printer does. */
  proceed(): Promise<void>;
}

export interface MockOptions {
  /** They replace the usual ones. An `undefined` one is left out. */
  readonly attributes?: Listed;
  /** With it, the port takes TLS as well as plain connections. */
  readonly tls?: { key: string; cert: string };
  readonly port?: number;
  /** Any but the loopback address is for a test in a network of its own. */
  readonly host?: string;
  /** Takes over each request. */
  readonly handle?: (exchange: Exchange, printer: MockPrinter) => unknown;
}

export interface MockPrinter extends AsyncDisposable {
  readonly uri: string;
  readonly port: number;
  readonly attributes: Listed;
  readonly requests: Exchange[];
  /** The whole documents that it accepted. */
  readonly documents: Uint8Array[];
  readonly canceled: number[];
  /** How many requests of an operation came. */
  count(operation: number): number;
  /** Resolves once a request of an operation has come. */
  sees(operation: number): Promise<void>;
}

const TLS_HANDSHAKE = 0x16;
let started = 0;

export async function mockPrinter(
  { attributes, tls, port = 0, host = "127.0.0.1", handle }: MockOptions = {},
): Promise<MockPrinter> {
  const sockets = new Set<Socket>();
  const waiting = new Map<number, () => void>();
  const jobs = new Map<number, Listed>();
  const track = (socket: Socket): Socket => (sockets.add(socket), socket.on("error", () => {}));

  async function proceed({ message: { code }, operation, hasDocument, read, reply }: Exchange): Promise<void> {
    let [id] = numbersOf(operation, "job-id");
    if (code === Operation.printJob || code === Operation.createJob) {
      jobs.set(id = jobs.size + 1, { "job-id": values(Tag.integer, id), "job-name": operation.get("job-name") });
    }
    const document = await read();
    if (hasDocument) printer.documents.push(document);
    if (code === Operation.cancelJob) printer.canceled.push(id);
    if (code === Operation.getPrinterAttributes) return reply(0, Group.printer, printer.attributes);
    if (code === Operation.getJobs) return reply(0, Group.job, jobs.get(jobs.size));
    reply(0, Group.job, {
      ...jobs.get(id),
      "job-state": values(Tag.enum, code === Operation.getJobAttributes ? 9 : 3),
    });
  }

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const source = request[Symbol.asyncIterator]();
    const parts = [(await source.next()).value];
    const { message } = splitMessage(parts[0]);
    const { version, requestId, code } = message;
    const operation = groupOf(message, Group.operation);
    const exchange: Exchange = {
      ...{ message, operation, request, response },
      hasDocument: code === Operation.printJob || code === Operation.sendDocument,
      async read() {
        for (let next; !(next = await source.next()).done;) parts.push(next.value);
        const { document } = splitMessage(Buffer.concat(parts));
        const [compression] = stringsOf(operation, "compression");
        const isPacked = exchange.hasDocument && compression === "gzip";
        return new Uint8Array(isPacked ? gunzipSync(document, { finishFlush: constants.Z_FINISH }) : document);
      },
      reply(status, tag = Group.job, listed = {}) {
        const groups = [{ tag: Group.operation, attributes: new Map() }, { tag, attributes: attributesOf(listed) }];
        response.end(encodeMessage({ version, code: status, requestId, groups }));
      },
      proceed: () => proceed(exchange),
    };
    printer.requests.push(exchange);
    waiting.get(code)?.();
    await (handle ? handle(exchange, printer) : exchange.proceed());
  }

  const listener = (request: IncomingMessage, response: ServerResponse): void =>
    void serve(request, response).catch(() => response.destroy());
  const servers: Server[] = [createServer(listener)];
  if (tls) {
    servers.push(createSecureServer(tls, listener));
    const [plain, secure] = await Promise.all(servers.map((server) => listen(server, 0)));
    servers.push(createPlainServer((socket) =>
      socket.once("data", (first: Uint8Array) => {
        const inner = track(connect(first[0] === TLS_HANDSHAKE ? secure : plain, "127.0.0.1"));
        inner.write(first);
        socket.pipe(inner).pipe(socket);
      })
    ));
  }
  for (const server of servers) server.on("connection", track);
  const bound = await listen(servers.at(-1)!, port, host);
  const printer: MockPrinter = {
    // A path of its own keeps it apart from an earlier printer on the same port, whose capabilities may be cached.
    uri: `ipp://${host}:${bound}/ipp/print${++started}`,
    port: bound,
    attributes: { ...defaultAttributes(), ...attributes },
    requests: [],
    documents: [],
    canceled: [],
    count: (operation) => printer.requests.filter(({ message }) => message.code === operation).length,
    sees: (operation) =>
      new Promise((resolve) => printer.count(operation) ? resolve() : waiting.set(operation, resolve)),
    async [Symbol.asyncDispose]() {
      for (const socket of sockets) socket.destroy();
      await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
    },
  };
  return printer;
}

export function listen(server: Server, port = 0, host = "127.0.0.1"): Promise<number> {
  return new Promise((resolve) => server.listen(port, host, () => resolve((server.address() as AddressInfo).port)));
}

function defaultAttributes(): Listed {
  return {
    "printer-name": values(Tag.name, "Mock"),
    "printer-state": values(Tag.enum, 3),
    "printer-state-reasons": values(Tag.keyword, "none"),
    "printer-is-accepting-jobs": values(Tag.boolean, true),
    "operations-supported": values(Tag.enum, 2, 4, 5, 6, 8, 9, 10, 11),
    "document-format-supported": values(Tag.mimeMediaType, "image/urf"),
    "urf-supported": values(Tag.keyword, "W8", "SRGB24", "RS300", "DM1"),
    "media-supported": values(Tag.keyword, "iso_a4_210x297mm"),
    "media-default": values(Tag.keyword, "iso_a4_210x297mm"),
    "sides-supported": values(Tag.keyword, "one-sided"),
  };
}
