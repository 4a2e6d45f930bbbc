// Clients and printers for a server's tests. All of them are on loopback.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { request } from "node:http";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { serve } from "../../src/mod.ts";
import { decodeMessage, encodeMessage } from "../../src/send/ipp/codec.ts";
import { attributesOf, Group, groupOf, Operation, Tag, values } from "../../src/send/ipp/message.ts";
import { onePage } from "../pdf/support.ts";
import { inFolder } from "../support/folder.ts";
import { listen } from "../support/mock-printer.ts";

export const ZPL = { format: "zpl", resolution: 203 };
export const inbox = (folder) => ({ output: `${folder}/inbox` });
export const keyword = (...words) => values(Tag.keyword, ...words);
export const integer = (number) => values(Tag.integer, number);
export const named = (name) => values(Tag.name, name);

/** Lends a server with a spool of its own. `options` may be a function of the test's folder. */
export function withServer(options, body) {
  return inFolder(async (folder) => {
    await using server = await serveIn(folder, typeof options === "function" ? options(folder) : options);
    return await body(server, folder);
  });
}

export function serveIn(folder, options) {
  return serve({ spool: `${folder}/spool`, listen: "localhost:0", announce: false, ...options });
}

/** A printer's raw port. `jobs` has the bytes of each connection that ended. */
export async function rawPort({ port = 0, onConnection = () => {} } = {}) {
  const jobs = [];
  const sockets = new Set();
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    const parts = [];
    sockets.add(socket.on("error", () => {}).on("close", () => sockets.delete(socket)));
    if (onConnection(socket) === "taken") return;
    socket.on("data", (part) => parts.push(part)).on("end", () => {
      jobs.push(Buffer.concat(parts));
      socket.end();
    });
  });
  const bound = await listen(server, port);
  return {
    jobs,
    port: bound,
    uri: `socket://127.0.0.1:${bound}`,
    async [Symbol.asyncDispose]() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/** A label whose length in dots tells its number, up to 999. */
export function label(number) {
  return onePage("5 5 40 20 re f", { page: `/MediaBox[0 0 72 ${(300.5 + number % 1000) * 72 / 203}]` });
}

export function numbersIn(jobs) {
  return jobs.flatMap((zpl) => Array.from(`${zpl}`.matchAll(/\^LL(\d+)/g), ([, dots]) => dots - 300));
}

export function requestBytes(code, { user = "ada", id, type, operation, job, document = [] } = {}) {
  const attributes = attributesOf({
    "attributes-charset": values(Tag.charset, "utf-8"),
    "attributes-natural-language": values(Tag.naturalLanguage, "en"),
    "printer-uri": values(Tag.uri, "ipp://localhost/ipp/print"),
    "job-id": id && integer(id),
    "requesting-user-name": named(user),
    "document-format": type && values(Tag.mimeMediaType, type),
    ...operation,
  });
  const groups = [
    { tag: Group.operation, attributes },
    ...job ? [{ tag: Group.job, attributes: attributesOf(job) }] : [],
  ];
  return Buffer.concat([encodeMessage({ version: [2, 0], code, requestId: 7, groups }), Buffer.from(document)]);
}

/** `from` is the client's own address. */
export function http(uri, { method = "POST", headers, body, from } = {}) {
  return new Promise((resolve, reject) => {
    const options = {
      method,
      agent: false,
      localAddress: from,
      headers: { "content-type": "application/ipp", ...headers },
    };
    request(uri.replace(/^ipp/, "http").replace("localhost", "127.0.0.1"), options, (response) => {
      const { statusCode: status, headers } = response;
      Array.fromAsync(response).then((parts) => resolve({ status, headers, body: Buffer.concat(parts) }), reject);
    }).on("error", reject).end(body);
  });
}

/** The reply's status, and the values of its attributes. */
export async function ask(uri, code, parts = {}) {
  const { status, body } = await http(uri, { ...parts, body: requestBytes(code, parts) });
  if (status !== 200) return { http: status };
  const message = decodeMessage(body);
  const plain = (attributes) =>
    Object.fromEntries(Array.from(attributes, ([name, list]) => [name, list.map(({ value }) => value)]));
  const jobs = message.groups.filter(({ tag }) => tag === Group.job).map(({ attributes }) => plain(attributes));
  return {
    status: message.code,
    said: plain(groupOf(message, Group.operation))["status-message"]?.[0],
    unsupported: [...groupOf(message, Group.unsupported).keys()],
    printer: plain(groupOf(message, Group.printer)),
    jobs,
    id: jobs[0]?.["job-id"]?.[0],
  };
}

export function print({ uri }, document, parts = {}) {
  return ask(uri, Operation.printJob, { ...parts, document });
}

export async function until(isSo, what = `${isSo}`) {
  for (const end = Date.now() + 60_000; !await isSo(); await sleep(5)) assert.ok(Date.now() < end, `Never: ${what}`);
}

/** The job, once it has ended or stopped. */
export async function settled(server, id) {
  const find = () => server.jobs().find((job) => job.id === id);
  assert.ok(find(), `There is no job ${id}.`);
  await until(() => !/pending|processing/.test(find().state));
  return find();
}
