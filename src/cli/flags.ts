// Flags as data, from which both the parser and the help are made.
import { parseArgs } from "node:util";

/** The command line is wrong, whatever the files and the printer are like. */
export class UsageError extends Error {}

export interface Flag {
  /** What stands for its value in the help. A switch has none, and can be turned off with `--no-`. */
  readonly value?: string;
  readonly help: string;
  readonly short?: string;
  readonly repeats?: boolean;
  /** Though it has a value, `--no-` makes it false. */
  readonly canBeOff?: boolean;
  /** Turns its text into the option's value. */
  readonly parse?: (text: string, flag: string) => unknown;
}

/** Flags by their names in kebab-case, under a heading. */
export interface FlagGroup {
  readonly title: string;
  readonly flags: Readonly<Record<string, Flag>>;
}

export interface Command {
  readonly usage: string;
  readonly about: string;
  readonly examples: readonly (readonly [command: string, meaning: string])[];
  readonly groups: readonly FlagGroup[];
  /** Options have their names in camel case. */
  run(operands: string[], options: Record<string, unknown>, signal: AbortSignal, typed: TypedFlag[]): Promise<void>;
}

/** A flag by its long name, with its text. A switch has "true" or "false". */
export type TypedFlag = readonly [name: string, text: string];

export async function parseFlags(
  command: Command,
  args: string[],
): Promise<{ operands: string[]; options: Record<string, unknown>; typed: TypedFlag[] }> {
  const flags: Record<string, Flag> = Object.assign(Object.create(null), ...command.groups.map(({ flags }) => flags));
  const known = Object.entries(flags).map(([name, { value, short }]) => {
    return [name, { type: value ? "string" : "boolean", ...short && { short } }];
  });
  const { tokens = [] } = parseArgs({ args, options: Object.fromEntries(known), strict: false, tokens: true });
  const operands: string[] = [];
  const options: Record<string, unknown> = {};
  const typed: TypedFlag[] = [];
  for (const token of tokens) {
    if (token.kind === "positional") operands.push(token.value);
    if (token.kind !== "option") continue;
    const isOff = !flags[token.name] && token.name.startsWith("no-");
    const name = isOff ? token.name.slice(3) : token.name;
    const flag = flags[name];
    const text = token.value;
    if (!flag || (isOff && flag.value && !flag.canBeOff)) {
      throw new UsageError(`There is no flag ${token.rawName}.${suggest(name, flags)}`);
    }
    const isSwitch = !flag.value || isOff;
    if (!isSwitch && (text === undefined || (!token.inlineValue && text.startsWith("--")))) {
      throw new UsageError(`${token.rawName} needs a value: ${flag.value}.`);
    }
    if (isSwitch && text !== undefined && text !== "true" && text !== "false") {
      throw new UsageError(`${token.rawName} takes no value. Turn it off with --no-${name}.`);
    }
    const key = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    const value = isSwitch ? isOff === (text === "false") : flag.parse ? await flag.parse(text!, `--${name}`) : text;
    options[key] = flag.repeats ? [...options[key] as unknown[] ?? [], value] : value;
    if (isOff && flag.value) typed.push([`no-${name}`, "true"]);
    else typed.push([name, flag.value ? text! : `${value}`]);
  }
  return { operands, options, typed };
}

function suggest(name: string, flags: Record<string, Flag>): string {
  const words = name.split("-").filter((word) => word.length > 2).map((word) => word.slice(0, 4));
  const near = Object.keys(flags).filter((known) => words.some((word) => known.includes(word)));
  return near.length > 0 ? ` Did you mean ${near.map((known) => `--${known}`).join(" or ")}?` : "";
}

export function toNumber(text: string, flag: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new UsageError(`${flag} needs a number, not ${JSON.stringify(text)}.`);
  return Number(text);
}

export function helpFor({ usage, about, examples, groups }: Command): string {
  const table = (rows: readonly (readonly string[])[]): string => {
    const width = Math.max(...rows.map(([left]) => left.length));
    return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
  };
  const sections = groups.map(({ title, flags }) => {
    const rows = Object.entries(flags).map(([name, { short, value, help }]) => {
      return [`${short ? `-${short},` : "   "} --${name}${value ? ` ${value}` : ""}`, help];
    });
    return `${title}:\n${table(rows)}`;
  });
  const shown = examples.map(([command, meaning]) => `  ${command}\n      ${meaning}`).join("\n");
  return `${[`Usage: ${usage}`, about, `Examples:\n${shown}`, ...sections].join("\n\n")}\n`;
}
