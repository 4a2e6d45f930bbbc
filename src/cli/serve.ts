import "../services.ts";
import { once } from "node:events";
import { environment } from "../host/runtime.ts";
import { fileSystem } from "../host/file-system.ts";
import type { ServedJob, ServeOptions } from "../mod.ts";
import { serve } from "../serve/serve.ts";
import { type Command, type FlagGroup, UsageError } from "./flags.ts";
import { JOB_FLAGS } from "./job-flags.ts";
import { localeOptions } from "./locale.ts";
import { REQUEST_FLAGS, requestOptions } from "./request-flags.ts";
import { complain, count, say } from "./terminal.ts";

/** A client's document reads nothing, says itself what it is, and has nobody to turn its stack. */
const NOT_FOR_SERVERS = /^(folder|allow-host|input-type|side|feed-face|hold|title|verbose)$/;

/** Each line is NAME:PASSWORD. */
async function readUsers(path: string, flag: string): Promise<Record<string, string>> {
  const bytes = await fileSystem().readFile(path).catch((error) => {
    throw new UsageError(`Cannot read the file of ${flag} (${error.code}).`);
  });
  const lines = new TextDecoder().decode(bytes).split(/\r?\n/);
  return Object.fromEntries(lines.flatMap((line, index) => {
    const [, name, password] = /^([^:]+):(.+)$/.exec(line) ?? [];
    if (/^\s*(#|$)/.test(line)) return [];
    if (!name) throw new UsageError(`Line ${index + 1} of the file of ${flag} is not NAME:PASSWORD.`);
    return [[name, password]];
  }));
}

const GROUPS: readonly FlagGroup[] = [
  {
    title: "Server",
    flags: {
      "output": {
        short: "o",
        value: "FOLDER|DEVICE",
        help: "in the place of a printer; a folder gets a PDF for each job",
      },
      "name": { value: "NAME", help: "what the printer is called; Platen by default" },
      "location": { value: "TEXT", help: "where it stands" },
      "listen": { value: "HOST:PORT", help: "0.0.0.0:8631 for every network; by default, 8631 on this machine only" },
      "announce": { help: "by DNS-SD; on with --listen, unless --no-announce" },
      "host-name": {
        value: "NAME",
        help: "a name in DNS by which clients reach it",
        repeats: true,
        option: "hostNames",
      },
      "users": {
        value: "FILE",
        help: "who may print, a NAME:PASSWORD a line; or set PLATEN_SERVE_PASSWORD for all",
        parse: readUsers,
      },
      "tls-certificate": { value: "FILE", help: "in PEM; by default, one that it makes itself" },
      "tls-key": { value: "FILE", help: "its key" },
      "spool": { value: "FOLDER", help: "where the queue is kept; by default, under ~/.local/state/platen" },
      "page-sizes": {
        value: "LIST",
        help: "further papers of a port or a device, as in A5,Letter",
        parse: (text) => text.split(","),
      },
      "two-sided": { help: "a port or a device prints on both sides" },
      "allow-raw": { help: "let clients send the printer's own commands, such as ZPL" },
    },
  },
  {
    title: "Printer",
    flags: {
      ...REQUEST_FLAGS,
      printer: { ...REQUEST_FLAGS.printer, help: "an ipp://, ipps:// or socket:// URI, a name, or default" },
      format: {
        ...REQUEST_FLAGS.format,
        help: "what a port or a device reads, such as zpl; or a folder's files, such as png",
      },
    },
  },
  ...JOB_FLAGS,
];

export const command: Command = {
  usage: "platen serve (-d PRINTER | -o FOLDER) [--name NAME] [--listen HOST:PORT] [options]",
  about: "Is an IPP Everywhere and AirPrint printer at /ipp/print, in front of a printer, a device or a folder.\n" +
    "It runs until Ctrl-C. The options for jobs hold for each, unless its client asks for others.",
  examples: [
    [
      "platen serve -d socket://192.168.1.50 -f zpl --name Labels --listen 0.0.0.0:8631",
      "A label printer, for the whole network.",
    ],
    ["platen serve -o /dev/usb/lp0 -f escpos", "A receipt printer on USB, for this machine."],
    ["platen serve -o inbox", "A PDF for each job."],
  ],
  groups: GROUPS.map(({ title, flags }) => {
    return { title, flags: Object.fromEntries(Object.entries(flags).filter(([name]) => !NOT_FOR_SERVERS.test(name))) };
  }),
  async run(operands, { quiet, tlsCertificate, tlsKey, ...flags }, signal, typed): Promise<void> {
    if (operands.length > 0) throw new UsageError("A server takes its documents from its clients. Give it no file.");
    if (!flags.printer === !flags.output) {
      throw new UsageError("Say where the jobs go, with either -d PRINTER or -o FOLDER.");
    }
    if (!tlsCertificate !== !tlsKey) throw new UsageError("Give both --tls-certificate and --tls-key.");
    const password = environment("PLATEN_SERVE_PASSWORD");
    const limits = typed.filter(([name]) => name === "limit").map(([, text]) => text.split("="));
    const tell = ({ id, name, user, state, message, pages }: ServedJob): void => {
      const line = `Job ${id} (${name}, from ${user}) is ${state}${
        state === "completed" ? `: ${count(pages, "page")}` : ""
      }. ${message}`;
      if (message && state !== "completed" && state !== "canceled") complain(line);
      else if (!quiet && state !== "pending" && state !== "processing") say(line.trimEnd());
    };
    const server = await serve({
      ...localeOptions(),
      ...await requestOptions(flags),
      ...password && { users: { "*": password, ...flags.users as object } },
      ...tlsKey !== undefined && { tls: { certificate: tlsCertificate, key: tlsKey } },
      limits: Object.fromEntries(limits.map(([name, value]) => [name, Number(value)])),
      onJob: tell,
      onWarning: ({ message }, job) => complain(`warning${job ? ` for job ${job.id}` : ""}: ${message}`),
    } as ServeOptions);
    if (!quiet) {
      say(
        `Printing at ${server.uri}\nStatus at ${server.statusPage}\nSpool in ${server.spool}\nSHA-256 of its certificate: ${server.fingerprint}`,
      );
    }
    if (!signal.aborted) await once(signal, "abort");
    await server.close();
  },
};
