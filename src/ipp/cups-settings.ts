// What the environment and the files of CUPS say about its server and the default printer.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import process from "node:process";
import type { PrinterTarget } from "./found-printer.ts";

const SOCKETS = ["/run/cups/cups.sock", "/private/var/run/cupsd"];

export async function cupsServer(): Promise<PrinterTarget> {
  const setting = process.env.CUPS_SERVER || await readSetting("client.conf", "ServerName");
  const server = setting?.replace(/\/version=[\d.]+$/, "") ?? SOCKETS.find(existsSync) ?? "localhost";
  return server.startsWith("/") ? { uri: "ipp://localhost/", socketPath: server } : { uri: `ipp://${server}/` };
}

/** CUPS takes a `PRINTER` of "lp" for a leftover of older systems. */
export function defaultInEnvironment(): string | undefined {
  const { LPDEST, PRINTER } = process.env;
  return withoutInstance(LPDEST || (PRINTER !== "lp" && PRINTER) || undefined);
}

export async function defaultInOptions(): Promise<string | undefined> {
  return withoutInstance(await readSetting("lpoptions", "Default"));
}

function withoutInstance(name: string | undefined): string | undefined {
  return name?.includes("://") ? name : name?.split("/")[0];
}

/** The user's file comes before the system's. */
async function readSetting(file: string, key: string): Promise<string | undefined> {
  const { HOME, XDG_CONFIG_HOME, CUPS_SERVERROOT } = process.env;
  const own = HOME ? [join(HOME, ".cups"), join(XDG_CONFIG_HOME || join(HOME, ".config"), "cups")] : [];
  for (const folder of [...own, CUPS_SERVERROOT || "/etc/cups"]) {
    const text = await readFile(join(folder, file), "utf8").catch(() => "");
    const value = new RegExp(`^[ \\t]*${key}[ \\t]+(\\S+)`, "im").exec(text)?.[1];
    if (value) return value;
  }
  return undefined;
}
