// What a sheet has that is not printed as it is, so that none of it is lost in silence.
import { InputError, type Warning, type WarningCode } from "../../base/errors.ts";

interface Loss {
  readonly code: WarningCode;
  readonly advice: string;
  /** The first that has it. */
  readonly cell: string | undefined;
  count: number;
}

const EXPORT_IT = "To keep that, export a PDF from the spreadsheet.";

export class Losses {
  readonly #losses = new Map<string, Loss>();

  /** `subject` starts a sentence. */
  constructor(private readonly subject: string) {}

  /** `what` follows "The sheet has". */
  format(what: string, cell?: string, advice = EXPORT_IT): void {
    this.add("format-left-out", what, cell, advice);
  }

  drawing(what: string, cell?: string, advice = EXPORT_IT): void {
    this.add("drawing-left-out", what, cell, advice);
  }

  /** A page without its chart would lack what it is there to say. */
  chartError(what: string, cell: string): InputError {
    const message = `${this.subject} has ${what} (in ${cell}), which Platen cannot draw. Export a PDF from the ` +
      'spreadsheet, or print only the cells with sheetLayout "table".';
    return new InputError("unsupported-input", message);
  }

  add(code: WarningCode, what: string, cell: string | undefined, advice: string): void {
    const known = this.#losses.get(what);
    if (!known) this.#losses.set(what, { code, advice, cell, count: 1 });
    else if (cell !== known.cell) known.count++;
  }

  /** Those since the last call. */
  take(): Warning[] {
    const fresh = [...this.#losses].filter(([, { count }]) => count > 0);
    return fresh.map(([what, loss]) => {
      const { code, advice, cell, count } = loss;
      const place = cell ? ` (in ${cell}${count > 1 ? ` and ${count - 1} more` : ""})` : "";
      loss.count = -Infinity;
      return { code, message: `${this.subject} has ${what}${place}. ${advice}` };
    });
  }
}
