// Anchors and links. Each file's anchors have names of their own, so that several files can be one job.
import "../../host/sha256-in-script.ts";
import { digestOf } from "../../host/digest.ts";
import { isSafeUrl, type LinkTarget } from "../../paint/links.ts";
import type { Markup } from "../document/markup.ts";
import { paths } from "../../host/paths.ts";

export class Links {
  readonly #scope: string;
  readonly #folder: string | undefined;
  readonly #slugs = new Map<string, number>();
  /** The ids that it has, and those that its links lead to. */
  readonly #ids = new Set<string>();
  readonly #wanted = new Set<string>();

  constructor({ path, folder }: Markup) {
    this.#scope = path ? scopeOf(path) : "";
    this.#folder = folder;
  }

  /** With no id, it is that of the file's start. */
  anchorOf(id = ""): string {
    this.#ids.add(id);
    return this.#scope + id;
  }

  /** The ids that its links want and it lacks. Each file has a top, and text with no file may lead to any anchor. */
  missing(): string[] {
    return this.#scope ? [...this.#wanted].filter((id) => !this.#ids.has(id) && id.toLowerCase() !== "top") : [];
  }

  /** The id that GitHub gives a heading. */
  slugOf(title: string): string {
    const slug = title.trim().toLowerCase().replace(/[^\p{L}\p{M}\p{N}_\s-]/gu, "").replace(/\s/g, "-");
    const count = this.#slugs.get(slug) ?? 0;
    this.#slugs.set(slug, count + 1);
    return count === 0 ? slug : `${slug}-${count}`;
  }

  /** A link to another file leads to that file's pages, if the job has them. */
  targetOf(href: string): LinkTarget | undefined {
    const url = href.trim();
    if (url === "" || !isSafeUrl(url)) return undefined;
    if (/^([a-z][a-z\d+.-]*:|\/\/)/i.test(url)) return url;
    const [file, id = ""] = url.split(/#(.*)/s).map(decoded);
    if (file === "") {
      this.#wanted.add(id);
      return { anchor: this.#scope + id };
    }
    return this.#folder === undefined ? url : { anchor: scopeOf(paths().resolve(this.#folder, file)) + id, url };
  }
}

/** A digest keeps the path out of stored jobs. */
function scopeOf(path: string): string {
  return `${digestOf(new TextEncoder().encode(path)).slice(0, 12)}#`;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
