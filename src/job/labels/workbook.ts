// A workbook's sheet as rows of text. It is read on a worker thread, since one formula can take long.
import { InputError } from "../../base/errors.ts";
import type { InputFile } from "../../host/input-file.ts";
import { runAside } from "../../host/side-task.ts";
import { NO_WORKERS } from "../../host/workers.ts";
import type { InputContext } from "../../read/input.ts";
import type { TextRow, TextsInput } from "../../read/xlsx/texts.ts";
import type { Cells } from "./rows.ts";

export async function* cellsOfWorkbook(
  file: InputFile,
  { options, job, signal, warn }: InputContext,
): AsyncGenerator<Cells> {
  const input: TextsInput = {
    bytes: await file.bytes(),
    name: file.name,
    sheet: options.sheet,
    language: job.language,
  };
  const batches = runAside({
    name: "texts",
    input,
    subject: `the input ${file.name}`,
    signal,
    adopt: (rows: TextRow[]) => rows,
    async *runHere() {
      warn(NO_WORKERS);
      const { readTexts } = await import("../../read/xlsx/texts.ts");
      yield* readTexts(input, signal);
    },
  });
  for await (const rows of batches) {
    for (const row of rows) {
      const losses = row.losses.map(({ column, message, isFailure }) => {
        return { column, message, error: isFailure ? new InputError("unsupported-formula", message) : undefined };
      });
      yield { ...row, losses };
    }
  }
}
