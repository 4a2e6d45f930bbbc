// Flags as data, from which both the parser and the help are made.

/** The command line is wrong, whatever the files and the printer are like. */
export class UsageError extends Error {}

export interface Flag {
  /** What stands for its value in the help. A switch has none, and can be turned off with `--no-`. */
  readonly value?: string;
  readonly help: string;
  readonly short?: string;
  readonly repeats?: boolean;
  /** The option that it sets, if that is not its own name in camel case. */
  readonly option?: string;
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
  /** Whether each argument is an operand, however it starts. */
  readonly hasNoFlags?: boolean;
  /** Options have their names in camel case. */
  run(operands: string[], options: Record<string, unknown>, signal: AbortSignal, typed: TypedFlag[]): Promise<void>;
}

/** A flag by its long name, with its text. A switch has "true" or "false". */
export type TypedFlag = readonly [name: string, text: string];

export async function parseFlags(
  command: Command,
  args: string[],
): Promise<{ operands: string[]; options: Record<string, unknown>; typed: TypedFlag[] }> {
  if (command.hasNoFlags) return { operands: args, options: { help: /^(--help|-h)$/.test(args.join()) }, typed: [] };
  const flags: Record<string, Flag> = Object.assign(Object.create(null), ...command.groups.map(({ flags }) => flags));
  const operands: string[] = [];
  const options: Record<string, unknown> = {};
  const typed: TypedFlag[] = [];
  for (const token of tokensOf(args, flags)) {
    if (typeof token === "string") {
      operands.push(token);
      continue;
    }
    const isOff = !flags[token.name] && token.name.startsWith("no-");
    const name = isOff ? token.name.slice(3) : token.name;
    const flag = flags[name];
    const text = token.value;
    if (!flag || (isOff && flag.value && !flag.canBeOff)) {
      throw new UsageError(`There is no flag ${token.rawName}.${suggest(name, flags)}`);
    }
    const isSwitch = !flag.value || isOff;
    if (!isSwitch && (text === undefined || (!token.isInline && text.startsWith("--")))) {
      throw new UsageError(`${token.rawName} needs a value: ${flag.value}.`);
    }
    if (isSwitch && text !== undefined && text !== "true" && text !== "false") {
      throw new UsageError(`${token.rawName} takes no value. Turn it off with --no-${name}.`);
    }
    const key = flag.option ?? name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    const value = isSwitch ? isOff === (text === "false") : flag.parse ? await flag.parse(text!, `--${name}`) : text;
    options[key] = flag.repeats ? [...options[key] as unknown[] ?? [], value] : value;
    if (isOff && flag.value) typed.push([`no-${name}`, "true"]);
    else typed.push([name, flag.value ? text! : `${value}`]);
  }
  return { operands, options, typed };
}

interface FlagToken {
  readonly name: string;
  /** As it was typed, less any value. */
  readonly rawName: string;
  readonly value?: string;
  /** Whether the value was in the same argument. */
  readonly isInline?: boolean;
}

/** An operand is its text. Node's own parser would take Deno as long to load as a short job takes to run. */
function* tokensOf(given: readonly string[], flags: Record<string, Flag>): Generator<string | FlagToken> {
  const args = [...given];
  for (let arg = args.shift(); arg !== undefined; arg = args.shift()) {
    if (arg === "--") return yield* args;
    const [, rawName, rest] = /^(--[^=]+)(?:=(.*))?$/s.exec(arg) ?? /^(-.)(.+)?$/su.exec(arg) ?? [];
    if (!rawName) {
      yield arg;
      continue;
    }
    const isShort = !rawName.startsWith("--");
    const letter = rawName.slice(1);
    const name = isShort ? Object.keys(flags).find((name) => flags[name].short === letter) ?? letter : rawName.slice(2);
    if (flags[name]?.value) yield { name, rawName, value: rest ?? args.shift(), isInline: rest !== undefined };
    else yield { name, rawName, value: isShort ? undefined : rest };
    // Short switches may stand together.
    if (isShort && rest && !flags[name]?.value) args.unshift(`-${rest}`);
  }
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
