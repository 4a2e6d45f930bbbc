// An open PDF. Each thread opens its own, from the same plain description.
import { fileOfBytes, fileOfVersion, type FileVersion, type PartialFile } from "../host/partial-file.ts";
import type { Dict } from "./file/objects.ts";
import { PdfReader } from "./file/reader.ts";
import type { PdfOptions } from "./options.ts";
import { PageTree } from "./pages.ts";
import { Damage } from "./problems.ts";

/** All that a thread needs to open a PDF. */
export interface PdfAccess {
  /** Unique in the process. */
  readonly id: number;
  /** Follows "the PDF" in messages. */
  readonly name: string;
  /** Bytes are in shared memory. */
  readonly content: Uint8Array | FileVersion;
  readonly password?: string;
  readonly annotations: NonNullable<PdfOptions["annotations"]>;
}

export class PdfDocument {
  readonly file: PartialFile;
  readonly reader: PdfReader;
  readonly pages: PageTree;

  /**
   * @throws {Damage} If it has no pages that can be found.
   * @throws {Locked} If the password does not open it.
   */
  constructor(readonly access: PdfAccess) {
    const { content, password } = access;
    this.file = content instanceof Uint8Array ? fileOfBytes(content) : fileOfVersion(content);
    this.reader = new PdfReader(this.file, password);
    this.pages = new PageTree(this.catalog);
    if (!this.#hasFirstPage() && this.reader.rebuild()) this.pages = new PageTree(this.catalog);
    if (!this.#hasFirstPage() && this.pages.count <= 1) throw new Damage("it has no pages");
  }

  get catalog(): Dict {
    return this.reader.catalog;
  }

  #hasFirstPage(): boolean {
    return this.pages.count > 0 && !this.pages.page(0).isMissing;
  }
}
