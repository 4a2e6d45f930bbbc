// The flags of every command that talks to a printer.
import { type Flag, toNumber } from "./flags.ts";

export const JSON_FLAG: Flag = { help: "give the result as JSON" };
export const HELP_FLAG: Flag = { short: "h", help: "show this help" };

export function toMilliseconds(seconds: string, flag: string): number {
  return Math.round(toNumber(seconds, flag) * 1000);
}

export const CONNECTION_FLAGS: Readonly<Record<string, Flag>> = {
  "timeout": { value: "SECONDS", help: "how long the printer may stay silent", parse: toMilliseconds },
  "trust-certificate": { value: "SHA256", help: "trust the printer's new certificate, by its fingerprint" },
};
