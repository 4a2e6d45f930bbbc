// The commands that the page shows. Each is a list of parts, such as a flag with its value, quoted for a POSIX shell.
import { basename, parse } from "node:path";
import { formats } from "../../mod.ts";
import type { Command, TypedFlag } from "../flags.ts";
import { REQUEST_FLAGS } from "../request-flags.ts";

export interface Typed {
  readonly command: Command;
  readonly names: readonly string[];
  readonly flags: readonly TypedFlag[];
  readonly makesLabels: boolean;
}

export interface ShownCommand {
  /** What it does, as the start of a sentence. */
  readonly purpose: string;
  readonly parts: readonly string[];
}

const SECRETS = /^(password|output-password|pin)$/;
const PASSWORD_IN_URI = /(?<=:\/\/[^/:@]*:)[^/]*(?=@)/;

export function previewCommand(typed: Typed): ShownCommand {
  return commandOf("To start it again", "preview", typed, typed.flags);
}

export function printCommand(typed: Typed): ShownCommand {
  const { flags, makesLabels } = typed;
  const lacksPrinter = makesLabels && !flags.some(([name]) => name === "printer");
  const all: readonly TypedFlag[] = lacksPrinter ? [...flags, ["printer", "default"]] : flags;
  return commandOf("To print from a terminal", makesLabels ? "labels" : "print", typed, all);
}

export function saveCommand(typed: Typed): ShownCommand {
  const flags = typed.flags.filter(([name]) => name === "format" || !(name in REQUEST_FLAGS));
  const format = flags.findLast(([name]) => name === "format")?.[1] ?? "pdf";
  const suffix = formats.find(({ name }) => name === format)?.suffixes[0] ?? format;
  const stem = /^(png|svg)$/.test(format) ? `${stemOf(typed.names)}-%d` : stemOf(typed.names);
  // The file must not take the place of one that the job reads.
  const named = [...typed.names, ...flags.map(([, text]) => text)].map((path) => basename(path));
  const output = named.includes(`${stem}.${suffix}`) ? `${stem}-sheets.${suffix}` : `${stem}.${suffix}`;
  const name = typed.makesLabels ? "labels" : "render";
  return commandOf("To save from a terminal", name, typed, [...flags, ["output", output]]);
}

/** The first input's name, without its folder and suffix. */
export function stemOf([first]: readonly string[]): string {
  return first === "-" ? "document" : parse(first).name;
}

function commandOf(purpose: string, name: string, typed: Typed, flags: readonly TypedFlag[]): ShownCommand {
  const known = Object.assign({}, ...typed.command.groups.map((group) => group.flags));
  const parts = flags.map(([flag, text]) => {
    if (flag !== "output" && !known[flag]?.value) return `--${text === "true" ? "" : "no-"}${flag}`;
    const shown = SECRETS.test(flag) ? flag.toUpperCase() : text.replace(PASSWORD_IN_URI, "PASSWORD");
    return `--${flag}${shown.startsWith("-") ? "=" : " "}${quote(shown)}`;
  });
  const hasSecret = flags.some(([flag, text]) => SECRETS.test(flag) || PASSWORD_IN_URI.test(text));
  const needs = [
    ...hasSecret ? ["your secret for the capitals"] : [],
    ...typed.names.includes("-") ? ["the same input"] : [],
  ];
  const inputs = typed.names.map((input) => quote(/^-./.test(input) ? `./${input}` : input));
  return {
    purpose: needs.length > 0 ? `${purpose}, with ${needs.join(" and ")}` : purpose,
    parts: [`platen ${name}`, ...inputs, ...parts],
  };
}

function quote(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
