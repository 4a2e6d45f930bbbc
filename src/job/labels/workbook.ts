// A workbook's sheet as rows of text. It is read on a worker thread, since one formula can take long.
import { InputError } from "../../base/errors.ts";
import type { InputFile } from "../../host/input-file.ts";
import type { InputContext } from "../../read/input.ts";
import type { TextsInput } from "../../read/xlsx/texts-task.ts";
import type { Cells } from "./rows.ts";
import { streamOf } from "../../host/threads/long-call.ts";
import { defineTask } from "../../host/threads/task.ts";

const READ_TEXTS = defineTask("read/xlsx/texts", () => import("../../read/xlsx/texts-task.ts"));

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
  const batches = streamOf(READ_TEXTS, { input, subject: `the input ${file.name}`, signal, warn });
  for await (const rows of batches) {
    for (const row of rows) {
      const losses = row.losses.map(({ column, message, isFailure }) => {
        return { column, message, error: isFailure ? new InputError("unsupported-formula", message) : undefined };
      });
      yield { ...row, losses };
    }
  }
}
