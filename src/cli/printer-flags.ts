// The flags of every command that talks to a printer.
import { type Flag, toNumber } from "./flags.ts";

export const JSON_FLAG: Flag = { help: "give the result as JSON" };
export const HELP_FLAG: Flag = { short: "h", help: "show this help" };

export const USER_FLAG: Flag = { value: "NAME", help: "who asks; by default, this account" };
export const PRINTER_FLAG: Flag = {
  short: "d",
  value: "URI|NAME",
  help: 'an ipp://, ipps:// or socket:// URI, or a name from "platen printers"; else the default',
};

export function toMilliseconds(seconds: string, flag: string): number {
  return Math.round(toNumber(seconds, flag) * 1000);
}

export const CONNECTION_FLAGS: Readonly<Record<string, Flag>> = {
  "timeout": { value: "SECONDS", help: "how long the printer may stay silent", parse: toMilliseconds },
  "allow-plaintext": { help: "let a password or PIN cross the network to a printer that has no TLS" },
  "trust-certificate": { value: "SHA256", help: "trust the printer's new certificate, by its fingerprint" },
};
