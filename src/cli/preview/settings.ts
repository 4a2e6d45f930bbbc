// The preview's settings are flags, so that they and the commands that it shows cannot differ.
import type { PrintFilesOptions } from "../../mod.ts";
import { type Command, parseFlags, type TypedFlag, UsageError } from "../flags.ts";
import { FILE_FLAGS, isForLabels } from "../label-flags.ts";
import { requestOptions } from "../request-flags.ts";

/** The flags that the page may change. None of them names a file or a program. */
// deno-fmt-ignore
export const CONTROLS: readonly string[] = [
  "page-size", "orientation", "margins", "color-mode", "resolution", "duplex", "fit", "n-up", "poster", "booklet",
  "pages", "copies", "printer",
];
/** The flags whose files are followed before the job starts. The job tells of the others. */
const FOLLOWED_FLAGS = ["template-file", ...FILE_FLAGS];
/** A job can have only one of these. */
const IMPOSITIONS = ["n-up", "poster", "booklet"];

export class Settings {
  constructor(readonly command: Command, readonly names: readonly string[], readonly flags: readonly TypedFlag[]) {}

  get title(): string {
    return this.names.join(", ");
  }

  get makesLabels(): boolean {
    return this.flags.some(([name]) => name.startsWith("template"));
  }

  /** What the command line names that may be a file. */
  get paths(): string[] {
    const named = this.flags.filter(([name]) => FOLLOWED_FLAGS.includes(name)).map(([, path]) => path);
    return [...this.names.filter((name) => name !== "-"), ...named];
  }

  /** The text of each control. */
  get controls(): Record<string, string> {
    return Object.fromEntries(this.flags.filter(([name]) => CONTROLS.includes(name)));
  }

  /** The controls that do not apply to the job. One that is set can always be changed back. */
  disabledControls(options: object, isRoll: boolean): string[] {
    const { controls, makesLabels } = this;
    const { stock } = options as { stock?: string | { columns?: number; pageSize?: unknown } };
    const isGridOnAnyPaper = typeof stock === "object" && "columns" in stock && stock.pageSize === undefined;
    const isSet = (name: string): boolean => !["", "1", "false"].includes(controls[name] ?? "");
    const isImposed = IMPOSITIONS.some(isSet);
    const applies = (name: string): boolean => {
      if (IMPOSITIONS.includes(name) && (isImposed || isRoll)) return false;
      if (name === "page-size") return stock === undefined || isGridOnAnyPaper;
      return !makesLabels || isForLabels(name);
    };
    return CONTROLS.filter((name) => !isSet(name) && !applies(name));
  }

  /** An empty text leaves its flag out. */
  with(controls: Record<string, unknown>): Settings {
    const given = Object.entries(controls ?? {});
    const wrong = given.find(([name, text]) => !CONTROLS.includes(name) || typeof text !== "string");
    if (wrong) throw new UsageError(`The preview cannot change ${JSON.stringify(wrong[0])}.`);
    const kept = this.flags.filter(([name]) => !CONTROLS.includes(name));
    return new Settings(this.command, this.names, [...kept, ...given.filter(([, text]) => text !== "") as TypedFlag[]]);
  }

  /** It reads the files that the flags name. */
  async options(): Promise<PrintFilesOptions> {
    const { options } = await parseFlags(this.command, this.flags.map(([name, text]) => `--${name}=${text}`));
    const { limit: _, quiet: __, verbose: ___, ...rest } = options;
    return await requestOptions(rest);
  }
}
