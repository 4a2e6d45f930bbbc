// Opens a PDF on the main thread, to learn its pages and to make it ready for any thread to paint.
import { InputError, messageOf } from "../../errors.ts";
import type { Size } from "../../geometry/rect.ts";
import { PdfDocument, PdfRefusal } from "./document.ts";
import { Pdfium } from "./engine.ts";

export interface PreparedPdf {
  /** Unlocked, with its forms and annotations flattened. It is the very array that was given if that changed nothing. */
  readonly bytes: Uint8Array;
  readonly sizes: readonly Size[];
  /** The pages, from 1, with an annotation that cannot be drawn. */
  readonly undrawn: ReadonlySet<number>;
}

/** `name` follows "the PDF" in messages. With `rewrite`, the bytes are always written afresh, which mends the file. */
export function preparePdf(bytes: Uint8Array, name: string, password?: string, rewrite = false): PreparedPdf {
  // The instance is dropped afterwards, and takes its memory with it.
  const pdfium = new Pdfium();
  try {
    const document = new PdfDocument(pdfium, bytes, password), sizes = document.sizes();
    if (sizes.length === 0) throw new PdfRefusal("damage");
    const isChanged = document.flatten() || document.isEncrypted || rewrite;
    return { bytes: isChanged ? document.save() : bytes, sizes, undrawn: document.undrawn };
  } catch (cause) {
    const reason = cause instanceof PdfRefusal ? cause.reason : messageOf(cause);
    if (reason === "password") {
      const fault = password === undefined ? "is locked" : "does not open with that password";
      throw new InputError(
        "wrong-password",
        `The PDF ${name} ${fault}. Give its password with the option password (--password).`,
      );
    }
    const message = reason === "security"
      ? `The PDF ${name} is locked in a way that only its maker's program opens. Save a copy without that.`
      : `The PDF ${name} is damaged or cut short. Get a whole copy, or export it again.`;
    throw new InputError("invalid-pdf", message, { cause });
  }
}
