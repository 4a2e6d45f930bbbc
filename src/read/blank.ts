// An input with nothing to print has no pages, and a job that has only such inputs fails.
import { InputError } from "../base/errors.ts";
import type { KnownFile, PartReader } from "./kinds.ts";
import { TERMINAL_CODES } from "../layout/overstrike.ts";

/** The last of `readers` are those of `files`. An empty file among others is left out, with a warning. */
export function refusingEmpty(readers: readonly PartReader[], files: readonly KnownFile[]): PartReader[] {
  const first = readers.length - files.length;
  const nameAt = (index: number): string => files[index - first].file.name;
  return readers.map((read, index) =>
    async function* (context) {
      const tell = (at: number): void =>
        context.warn({
          code: "empty-input",
          message: `The input ${nameAt(at)} has nothing to print, and is left out.`,
        });
      const isFirst = !context.job.pagesBefore;
      let isEmpty = true;
      for await (const page of read(context)) {
        // Only now is it known that the job goes on without those before.
        if (isEmpty && isFirst) { for (let at = first; at < index; at++) tell(at); }
        isEmpty = false;
        yield page;
      }
      if (isEmpty && !isFirst) tell(index);
      else if (isEmpty && index === readers.length - 1) {
        const subject = files.length === 1 ? `The input ${nameAt(index)} has` : `All ${files.length} inputs have`;
        throw new InputError("empty-input", `${subject} nothing to print. Check what made the file.`);
      }
    }
  );
}

export async function isBlankText(text: AsyncIterable<string>): Promise<boolean> {
  for await (const piece of text) if (/[^\s\p{Cc}\p{Cf}]/u.test(piece.replace(TERMINAL_CODES, ""))) return false;
  return true;
}
