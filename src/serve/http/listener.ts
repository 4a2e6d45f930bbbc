// One port for plain HTTP and for TLS, which a client may start with or move to.
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { type SecureContext, TLSSocket } from "node:tls";
import { refusal } from "../../base/check.ts";
import { StateError } from "../../base/errors.ts";
import { nextTurn, within } from "../../host/event-loop.ts";
import { deno, node } from "../../host/runtime.ts";
import { causeOf, codeOf } from "../../host/system-error.ts";

const TLS_HANDSHAKE = 0x16;
/** Each may have a file open too, and many systems allow a process 1024. */
const MAX_CONNECTIONS = 400;
/** In milliseconds. A client that makes its pages as it sends them may be silent for long. */
const SILENCE = { waiting: 30_000, sending: 300_000 };
const LAST_ANSWERS = 1000;
const TO_TLS = "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: TLS/1.2, HTTP/1.1\r\n\r\n";
const EMPTY_REPLY = "HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n";

interface Connection {
  readonly socket: Socket;
  readonly address: string;
  isInRequest: boolean;
}

export interface Listener {
  readonly port: number;
  /** Resolves once all requests have been answered. Those that take longer than a moment are cut off. */
  close(): Promise<void>;
}

/** @throws {StateError} If this runtime's HTTP cannot take over a connection that has begun. */
export function checkRuntime(): void {
  if (deno ? !/^2\.[0-7]\./.test(deno.version.deno) : !node?.versions.bun) return;
  throw new StateError("unsupported-runtime", "A server needs Node, or Deno 2.8 or later. Run it with one of those.");
}

/** @throws {ArgumentError} If it cannot listen there. */
export async function listen(
  { host, port }: { host: string; port: number },
  secureContext: SecureContext,
  onRequest: (request: IncomingMessage, response: ServerResponse) => Promise<void>,
): Promise<Listener> {
  /** By the socket that HTTP reads. The one that was used longest ago comes first. */
  const connections = new Map<Socket, Connection>();
  const answers = new Set<Promise<void>>();
  const admit = (socket: Socket, address: string): Socket => {
    connections.set(socket, { socket, address, isInRequest: false });
    socket.on("error", () => socket.destroy()).on("close", () => connections.delete(socket));
    return socket.setTimeout(SILENCE.waiting, () => socket.destroy());
  };
  const secure = (plain: Socket): Socket => {
    const { address = "" } = connections.get(plain) ?? {};
    connections.delete(plain);
    const socket = new TLSSocket(plain.setTimeout(0), { isServer: true, secureContext });
    return admit(socket.once("close", () => plain.destroy()), address);
  };
  const server = createServer(
    { requestTimeout: 0, keepAliveTimeout: SILENCE.waiting, noDelay: true },
    (request, response) => {
      const connection = connections.get(request.socket);
      if (!connection) return void request.socket.destroy();
      connections.delete(request.socket);
      connections.set(request.socket, connection);
      connection.isInRequest = true;
      request.socket.setTimeout(SILENCE.sending);
      response.on("finish", () => {
        connection.isInRequest = false;
      });
      const answering = onRequest(request, response).finally(() => answers.delete(answering));
      answers.add(answering);
    },
  );
  // HTTP gets a connection only once its first byte has shown what it is.
  const [readHttp] = server.listeners("connection");
  server.on("upgrade", ({ method, headers }: IncomingMessage, plain: Socket) => {
    if (method !== "OPTIONS" || !/\bTLS\//i.test(headers.upgrade!) || plain instanceof TLSSocket) {
      return plain.destroy();
    }
    plain.write(TO_TLS, () => {
      if (plain.destroyed) return;
      const socket = secure(plain);
      socket.once("secure", () => socket.write(EMPTY_REPLY));
      readHttp.call(server, socket);
    });
  });
  server.removeAllListeners("connection").on("connection", (socket: Socket) => {
    admit(socket, socket.remoteAddress ?? "");
    if (connections.size > MAX_CONNECTIONS) dropOne(connections);
    socket.once("readable", () => {
      const first = socket.read();
      if (!first) return socket.destroy();
      socket.unshift(first);
      readHttp.call(server, first[0] === TLS_HANDSHAKE ? secure(socket) : socket);
    });
  });
  try {
    await once(server.listen(port, host), "listening");
  } catch (cause) {
    const why = codeOf(cause) === "EADDRINUSE" ? "another program has that port" : causeOf(cause);
    throw refusal(`Cannot listen on ${host}:${port}: ${why}. Give listen (--listen) another address or port.`);
  }
  // A lack of descriptors turns one client away, and must not end the process.
  server.on("error", () => {});
  return {
    port: (server.address() as AddressInfo).port,
    async close(): Promise<void> {
      const open = [...connections.keys()];
      connections.clear();
      server.close();
      // A client that does not hear that its job was taken may send it again.
      await within(Promise.all(answers).then(nextTurn), LAST_ANSWERS);
      for (const socket of open) socket.destroy();
      await Promise.all(answers);
    },
  };
}

/** The machine that has the most connections gives one up, so no client can keep the others out. */
function dropOne(connections: Map<Socket, Connection>): void {
  const byAddress = new Map<string, Connection[]>();
  for (const each of connections.values()) byAddress.set(each.address, [...byAddress.get(each.address) ?? [], each]);
  const most = [...byAddress.values()].reduce((a, b) => b.length > a.length ? b : a);
  // The newest have had no time to ask yet.
  const { socket } = most.slice(0, most.length >> 1).find(({ isInRequest }) => !isInRequest) ?? most[0];
  connections.delete(socket);
  socket.destroy();
}
