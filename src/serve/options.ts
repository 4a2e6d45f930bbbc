// What `serve` takes and gives.
import { checkBoolean, checkText, optionError, refusal } from "../base/check.ts";
import type { Warning } from "../base/errors.ts";
import { type Limits, limits } from "../base/limits.ts";
import { PageSize, type PageSizeLike } from "../base/page/page-size.ts";
import type { Source } from "../host/files.ts";
import type { PrintFilesOptions } from "../job/print-files.ts";
import type { Destination } from "../options/destination.ts";
import type { JobState } from "../options/print-job.ts";

/** A job in a server's queue, as it stands. */
export interface ServedJob {
  /** Its number, from 1. */
  readonly id: number;
  /** What its client calls it. */
  readonly name: string;
  /** Who sent it. Unless they logged in, that is only what their client says. */
  readonly user: string;
  /** Where it stands. A job is "stopped" if its printer needs a person, or if it may have printed in part. */
  readonly state: Exclude<JobState, "unknown">;
  /** Why, in a sentence. It is empty where the state says all. */
  readonly message: string;
  /** The pages that have been printed, or sent where the printer does not count them. */
  readonly pages: number;
}

/** How a server is set up. The options of `printFiles` are those of each job, unless its client asks for others. */
export interface ServeOptions extends Omit<PrintFilesOptions, "output" | "onWarning"> {
  /** In the place of `printer`: a folder that gets a file for each job, a device's path, or a `Destination`. */
  readonly output?: string | URL | Destination;
  /** What the printer is called. The default is "Platen". */
  readonly name?: string;
  /** Where it stands, for people to read. */
  readonly location?: string;
  /** "HOST:PORT", such as "0.0.0.0:8631" for every network. By default it is port 8631, for this machine only. */
  readonly listen?: string;
  /** Whether it announces itself by DNS-SD. By default it does if `listen` is given. */
  readonly announce?: boolean;
  /** Names under which clients reach it, other than addresses, names with no dot, and those that end in ".local". */
  readonly hostNames?: readonly string[];
  /** The password of each who may print, by name. That of "*" serves for any other name. */
  readonly users?: Readonly<Record<string, string>>;
  /** Files of PEM for TLS. By default it makes a certificate of its own, and keeps that in the spool. */
  readonly tls?: { readonly certificate: Source; readonly key: Source };
  /** The folder that keeps the queue. The default is one for this name and destination, under the user's state. */
  readonly spool?: string | URL;
  /** The papers of a printer that cannot be asked, besides `pageSize`. */
  readonly pageSizes?: readonly PageSizeLike[];
  /** Says that a printer that cannot be asked prints on both sides. */
  readonly twoSided?: boolean;
  /** Lets clients send the printer's own commands, such as ZPL, with which they can also change its settings. */
  readonly allowRaw?: boolean;
  /** Called whenever a job's state or message changes. */
  readonly onJob?: (job: ServedJob) => void;
  /** Called with each warning of a job, and with those about the printer, which have no job. */
  readonly onWarning?: (warning: Warning, job?: ServedJob) => void;
}

/** A server that is running. */
export interface PrintServer {
  /** Where clients print, as in "ipp://localhost:8631/ipp/print". The same port takes ipps://. */
  readonly uri: string;
  /** The address of its status page. */
  readonly statusPage: string;
  /** The folder that keeps its queue. */
  readonly spool: string;
  /** The SHA-256 fingerprint of its certificate. */
  readonly fingerprint: string;
  /** The jobs that it remembers, the oldest first. */
  jobs(): ServedJob[];
  /** Cancels a job, whoever sent it. It resolves to false if that was too late. */
  cancel(id: number): Promise<boolean>;
  /** Holds a job. It resolves to false if that was too late. */
  hold(id: number): Promise<boolean>;
  /** Lets a job that is held or stopped print. It resolves to false for any other. */
  release(id: number): Promise<boolean>;
  /** Stops listening. A job that is on its way gets a few seconds to end, and the others stay in the spool. */
  close(): Promise<void>;
  /** Closes it, at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void>;
}

type Own = Exclude<keyof ServeOptions, keyof PrintFilesOptions> | "output" | "onWarning" | "signal";
export type ServerSettings = Pick<ServeOptions, Own>;

const MIB = 2 ** 20;
/** A server's jobs come from strangers. */
const SERVER_LIMITS: Partial<Limits> = {
  inputBytes: 1024 * MIB,
  jobPages: 5000,
  jobSeconds: 300,
  jobMemory: 1024 * MIB,
  imagePixels: 150e6,
  pageBytes: 128 * MIB,
  unpackedBytes: 256 * MIB,
};
/** What would let a client's document read the server's files or its network, or has no meaning for many jobs. */
const NOT_FOR_SERVERS = ["folder", "fetch", "inputType", "dryRun", "manualDuplex", "side", "hold", "onSend"] as const;

type Check = (name: string, value: never) => unknown;

const callback: Check = (name, value) => {
  if (typeof value !== "function") throw optionError(name, value, "a function");
};
const listOf = (check: Check): Check => (name, value: never[]) => {
  if (!Array.isArray(value)) throw optionError(name, value, "a list");
  for (const item of value) check(name, item);
};

const CHECKS: Readonly<Record<Exclude<Own, "output" | "signal">, Check>> = {
  name(name, value) {
    const isFit = /^\P{Cc}+$/u.test(checkText(name, value)) && new TextEncoder().encode(value).length <= 58;
    if (!isFit) throw optionError(name, value, "a line of 1 to 58 bytes");
  },
  location: checkText,
  listen: (_, value) => addressOf(checkText("listen", value)),
  announce: checkBoolean,
  hostNames: listOf(checkText),
  users(name, value) {
    const passwords = typeof value === "object" && value !== null ? Object.values(value) : [];
    if (passwords.length > 0 && passwords.every((password) => typeof password === "string" && password !== "")) return;
    // The value is not shown, since it holds passwords.
    throw refusal(`${name} must have at least one name, each with a password that is not empty.`);
  },
  tls(name, value: Partial<ServeOptions["tls"]>) {
    if (!value?.certificate || !value.key) throw optionError(name, value, "{ certificate, key }");
  },
  spool: (name, value: unknown) => value instanceof URL || checkText(name, value),
  pageSizes: listOf((_, size) => PageSize.from(size)),
  twoSided: checkBoolean,
  allowRaw: checkBoolean,
  onJob: callback,
  onWarning: callback,
};

/** Gives the server's own options, and those of its jobs, which are still to be checked. */
export function splitServeOptions(options: ServeOptions): [ServerSettings, PrintFilesOptions] {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const isOwn = ([name]: [string, unknown]): boolean => name in CHECKS || name === "output" || name === "signal";
  for (const [name, value] of given) CHECKS[name as keyof typeof CHECKS]?.(name, value as never);
  const unfit = NOT_FOR_SERVERS.find((name) => options[name] !== undefined);
  if (unfit) throw refusal(`A server's jobs cannot have the option ${unfit}. Leave it out.`);
  if ((options.output === undefined) === ((options.printer ?? options.printProgram) === undefined)) {
    throw refusal("A server needs one destination. Give either printer or output.");
  }
  const lowered = Object.entries(SERVER_LIMITS).map((
    [name, max],
  ) => [name, Math.min(max, limits[name as keyof Limits])]);
  const own = Object.entries(options.limits ?? {}).filter(([, value]) => value !== undefined);
  const job = Object.fromEntries(given.filter((entry) => !isOwn(entry)));
  return [Object.fromEntries(given.filter(isOwn)), { ...job, limits: Object.fromEntries([...lowered, ...own]) }];
}

/** A port alone is on loopback. */
export function addressOf(listen = ""): { host: string; port: number } {
  const [whole, host, port = 8631] = /^(?:(\[[\da-f:.]+\]|(?!\d+$)[\w.-]+)?(?::|^|$))(\d{1,5})?$/i.exec(listen) ?? [];
  if (whole === undefined || Number(port) > 65535) {
    throw optionError("listen", listen, 'HOST:PORT, such as "0.0.0.0:8631"');
  }
  return { host: !host || host === "localhost" ? "127.0.0.1" : host.replace(/[[\]]/g, ""), port: Number(port) };
}
