// The preview's settings are flags, so that they and the command line that it shows cannot differ.
import { parse } from "node:path";
import type { PrintFilesOptions } from "../../mod.ts";
import { type Command, parseFlags, type TypedFlag, UsageError } from "../flags.ts";
import { requestOptions } from "../request-flags.ts";

/** The flags that the page may change. None of them names a file or a program. */
// deno-fmt-ignore
export const CONTROLS: readonly string[] = [
  "page-size", "orientation", "margins", "color-mode", "resolution", "duplex", "fit", "n-up", "poster", "booklet",
  "pages", "copies", "printer",
];

export class Settings {
  readonly #command: Command;
  readonly #names: readonly string[];
  readonly #flags: readonly TypedFlag[];

  constructor(command: Command, names: readonly string[], flags: readonly TypedFlag[]) {
    this.#command = command;
    this.#names = names;
    this.#flags = flags;
  }

  get title(): string {
    return this.#names.join(", ");
  }

  /** The files that the flags name, and that the sheets follow. */
  get paths(): string[] {
    return this.#flags.filter(([name]) => name === "template-file").map(([, path]) => path);
  }

  /** The first input's name, without its folder and suffix. */
  get stem(): string {
    return this.#names[0] === "-" ? "document" : parse(this.#names[0]).name;
  }

  /** The text of each control. */
  get controls(): Record<string, string> {
    return Object.fromEntries(this.#flags.filter(([name]) => CONTROLS.includes(name)));
  }

  /** An empty text leaves its flag out. */
  with(controls: Record<string, unknown>): Settings {
    const given = Object.entries(controls ?? {});
    const wrong = given.find(([name, text]) => !CONTROLS.includes(name) || typeof text !== "string");
    if (wrong) throw new UsageError(`The preview cannot change ${JSON.stringify(wrong[0])}.`);
    const kept = this.#flags.filter(([name]) => !CONTROLS.includes(name));
    return new Settings(this.#command, this.#names, [
      ...kept,
      ...given.filter(([, text]) => text !== "") as TypedFlag[],
    ]);
  }

  async options(): Promise<PrintFilesOptions> {
    const { options } = await parseFlags(this.#command, this.#flags.map(([name, text]) => `--${name}=${text}`));
    const { limit: _, quiet: __, verbose: ___, ...rest } = options;
    return await requestOptions(rest);
  }

  /** The command that prints with these settings, quoted for a POSIX shell. */
  get commandLine(): string {
    const switches = this.#command.groups.flatMap(({ flags }) =>
      Object.keys(flags).filter((name) => !flags[name].value)
    );
    const flags = this.#flags.flatMap(([name, text]) => {
      if (switches.includes(name)) return `--${text === "true" ? "" : "no-"}${name}`;
      return [
        `--${name}`,
        /^(password|pin)$/.test(name) ? name.toUpperCase() : text.replace(/(?<=:\/\/[^/:@]*:)[^/]*(?=@)/, "PASSWORD"),
      ];
    });
    const names = this.#names.map((name) => /^-./.test(name) ? `./${name}` : name);
    return [
      "platen",
      this.#flags.some(([name]) => name.startsWith("template")) ? "labels" : "print",
      ...names,
      ...flags,
    ].map(quote).join(" ");
  }
}

function quote(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
