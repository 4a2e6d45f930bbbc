// What the environment and the files of CUPS say about its server, the user and the default printer.
import { existsSync, readFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { ArgumentError, show } from "../../base/errors.ts";
import { asHost, toEndpoint } from "./endpoint.ts";
import type { PrinterTarget } from "./found-printer.ts";

/** A printer that has been made the default. */
export interface Preference {
  /** Its name or URI. */
  readonly name: string;
  /** The variable or the file that says so. */
  readonly origin: string;
}

const SOCKETS = ["/run/cups/cups.sock", "/private/var/run/cupsd"];

/** @throws {ArgumentError} If the settings name no usable address. */
export function cupsServer(): PrinterTarget {
  const setting = clientSetting("CUPS_SERVER", "ServerName");
  const server = setting?.replace(/\/version=[\d.]+$/, "") ?? orNothing(() => SOCKETS.find(existsSync)) ?? "localhost";
  if (server.startsWith("/")) return { uri: "ipp://localhost/", socketPath: server };
  // CUPS's server takes TLS from the first byte on any port, which meets both demands.
  const isSecure = /^(always|required)$/i.test(clientSetting("CUPS_ENCRYPTION", "Encryption") ?? "");
  const host = asHost(server);
  const port = parseInt(process.env.IPP_PORT ?? "");
  const place = port > 0 && !/:\d+$/.test(host) ? `${host}:${port}` : host;
  const uri = `${isSecure ? "ipps" : "ipp"}://${place}/`;
  if (orNothing(() => toEndpoint(uri).path) === "/") return { uri };
  const advice = "Give HOST, HOST:PORT or a socket's path in CUPS_SERVER, or as ServerName in client.conf.";
  throw new ArgumentError("invalid-option", `${show(place)} is not the address of a CUPS server. ${advice}`);
}

/** As in CUPS, the account comes before `USER`, which `su` may have left as it was. */
export function userName(): string {
  return clientSetting("CUPS_USER", "User") || orNothing(() => userInfo().username) ||
    process.env.USER || process.env.USERNAME || "platen";
}

/** It outranks the server's own default. */
export function preferredPrinter(): Preference | undefined {
  const { LPDEST, PRINTER } = process.env;
  if (LPDEST) return { name: withoutInstance(LPDEST), origin: "LPDEST" };
  // CUPS takes "lp" for a leftover of older systems.
  if (PRINTER && PRINTER !== "lp") return { name: withoutInstance(PRINTER), origin: "PRINTER" };
  const saved = readSetting("lpoptions", "Default");
  // The printer's options follow its name.
  return saved && { name: withoutInstance(saved.values[0].split(/\s/)[0]), origin: saved.path };
}

function withoutInstance(name: string): string {
  return name.includes("://") ? name : name.split("/")[0];
}

/** In client.conf the last line counts, though in lpoptions the first does. */
function clientSetting(variable: string, key: string): string | undefined {
  return orNothing(() => process.env[variable]) || readSetting("client.conf", key)?.values.at(-1);
}

/** The values in the first file that has the key. The user's file comes before the system's. */
function readSetting(file: string, key: string): { path: string; values: string[] } | undefined {
  const line = new RegExp(`^[ \\t]*${key}[ \\t]+([^\\s#][^#\\r\\n]*)`, "gim");
  for (const folder of orNothing(settingsFolders) ?? []) {
    const path = join(folder, file);
    const text = orNothing(() => readFileSync(path, "utf8")) ?? "";
    const values = Array.from(text.matchAll(line), ([, value]) => value.trim());
    if (values.length > 0) return { path, values };
  }
  return undefined;
}

function settingsFolders(): string[] {
  const { HOME, XDG_CONFIG_HOME, CUPS_SERVERROOT } = process.env;
  const own = HOME ? [join(HOME, ".cups"), join(XDG_CONFIG_HOME || join(HOME, ".config"), "cups")] : [];
  return [...own, CUPS_SERVERROOT || "/etc/cups"];
}

/** A file may be missing, a container's user may have no account, and Deno may lack the permission. */
function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
