// Starts a server: its spool, its printer, its port and its announcement.
import { createHash, randomUUID, X509Certificate } from "node:crypto";
import { Buffer } from "node:buffer";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { lookup } from "node:dns/promises";
import { homedir, hostname } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { createSecureContext, type SecureContext } from "node:tls";
import { abortedError } from "../base/abort.ts";
import { refusal } from "../base/check.ts";
import { messageOf, OutputError, PlatenError } from "../base/errors.ts";
import { readSource, toPath } from "../host/files.ts";
import { causeOf } from "../host/system-error.ts";
import { asHost } from "../send/ipp/endpoint.ts";
import { Access } from "./http/access.ts";
import { selfSigned } from "./http/certificate.ts";
import { checkRuntime, listen } from "./http/listener.ts";
import { respond } from "./http/routes.ts";
import { addressOf, type PrintServer, type ServeOptions, type ServerSettings, splitServeOptions } from "./options.ts";
import { lock } from "./queue/lock.ts";
import { type Job, viewOf } from "./queue/queue.ts";
import { DEFAULT_NAME, PATH, Service } from "./service.ts";
import { makeFolder } from "./target/files.ts";
import { Target } from "./target/target.ts";
import { warmUp } from "./warm-up.ts";

export async function startServer(options: ServeOptions): Promise<PrintServer> {
  checkRuntime();
  const [settings, preset] = splitServeOptions(options);
  const { signal, name = DEFAULT_NAME } = settings;
  const target = new Target(settings, preset, (warning) => settings.onWarning?.(warning));
  const spool = settings.spool === undefined ? defaultSpool(name, target.key) : resolve(toPath(settings.spool));
  /** In the order of starting. */
  const closers: (() => unknown)[] = [];
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    signal?.removeEventListener("abort", close);
    closing ??= closers.reduceRight((before: Promise<void>, next) => before.finally(next), Promise.resolve());
    return closing;
  };
  try {
    makeFolder(spool, 0o700);
    checkIsSpool(spool);
    closers.push(lock(join(spool, "lock")), () => target.close());
    const uuid = keptText(join(spool, "uuid"), randomUUID);
    await target.open(spool);
    const hostName = `platen-${uuid.slice(0, 8)}.local`;
    const address = addressOf(settings.listen);
    const hostNames = [...settings.hostNames ?? [], hostname(), address.host].map((each) => each.toLowerCase());
    const own = (): string =>
      keptText(join(spool, "certificate.pem"), () => selfSigned([hostName, "localhost", ...hostNames.slice(0, -1)]));
    const { context, fingerprint } = await credentialsOf(settings, own);
    const service = new Service(settings, target, spool, uuid);
    closers.push(() => service.close());
    await service.queue.recover();
    await warmUp(target);
    const access = new Access(settings, hostNames);
    const listener = await listen(address, context, (request, response) => respond(service, access, request, response));
    closers.push(listener.close);
    if (settings.announce ?? settings.listen !== undefined) {
      const { Announcer } = await import("./dns-sd/announcer.ts");
      const announcer = new Announcer({ service, hostName, port: listener.port }, (await lookup(address.host)).address);
      closers.push(() => announcer.close());
    }
    if (signal?.aborted) throw abortedError(signal.reason);
    signal?.addEventListener("abort", close);
    service.start();
    const host = `${
      /^(127\.0\.0\.1|0\.0\.0\.0|::)$/.test(address.host) ? "localhost" : asHost(address.host)
    }:${listener.port}`;
    const ofJob = (act: (job: Job) => Promise<boolean>) => async (id: number): Promise<boolean> => {
      const job = service.queue.find(id);
      return job !== undefined && !closing && await act(job);
    };
    return {
      uri: `ipp://${host}${PATH}`,
      statusPage: `http://${host}/`,
      spool,
      fingerprint,
      jobs: () => service.queue.all.map(viewOf),
      cancel: ofJob((job) => service.scheduler.cancel(job)),
      hold: ofJob((job) => service.scheduler.hold(job)),
      release: ofJob((job) => service.scheduler.release(job)),
      close,
      [Symbol.asyncDispose]: close,
    };
  } catch (cause) {
    await close();
    if (cause instanceof PlatenError || !("code" in Object(cause))) throw cause;
    throw new OutputError("write-failed", `Cannot use the spool "${spool}": ${causeOf(cause)}. Give another.`, {
      cause,
    });
  }
}

/** Jobs that wait for one printer must not go to another, so the destination is a part of the name. */
function defaultSpool(name: string, destination: string): string {
  const state = process.env.XDG_STATE_HOME || join(homedir(), ".local", "state");
  const digest = createHash("sha256").update(`${name}\n${destination}`).digest("hex").slice(0, 8);
  return join(state, "platen", `${name.replace(/[^\p{L}\p{N}]+/gu, "-")}-${digest}`);
}

/** A server replaces and deletes files in its spool, so it takes no folder that is in other use. */
function checkIsSpool(folder: string): void {
  const names = readdirSync(folder).filter((name) => !/^(lock|uuid\.new|lost\+found|\..*)$/.test(name));
  if (names.length === 0 || names.includes("uuid")) return;
  throw refusal(`The spool "${folder}" has other files in it. Give a folder that is new or empty.`);
}

/** The text of a file that is made on first use, and that only this user can read. */
function keptText(path: string, make: () => string): string {
  if (!existsSync(path)) {
    writeFileSync(`${path}.new`, make(), { mode: 0o600, flush: true });
    renameSync(`${path}.new`, path);
  }
  return readFileSync(path, "utf8");
}

/** `own` gives a key and its certificate. */
async function credentialsOf(
  { tls }: ServerSettings,
  own: () => string,
): Promise<{ context: SecureContext; fingerprint: string }> {
  const read = async (name: "key" | "certificate"): Promise<string> =>
    Buffer.from(await readSource(tls![name], name)).toString();
  const [key, cert] = tls ? [await read("key"), await read("certificate")] : own().split(/(?=-----BEGIN CERTIFICATE)/);
  try {
    const fingerprint = createHash("sha256").update(new X509Certificate(cert).raw).digest("hex");
    // The tickets that TLS 1.3 sends after its handshake make CUPS 2.4 connect again, without end.
    return { context: createSecureContext({ key, cert, maxVersion: "TLSv1.2" }), fingerprint };
  } catch (error) {
    throw refusal(
      `The certificate or its key cannot be used (${messageOf(error)}). Give both as PEM, with no password.`,
    );
  }
}
