// Every fuzz target. A target's name and a seed name one case.
import { PlatenError } from "../../src/mod.ts";
import { Random } from "../support/scenes.ts";
import * as documents from "./documents.ts";
import * as files from "./files.ts";
import { ipp } from "./ipp.ts";
import { ippRequest } from "./ipp-request.ts";
import { inks, kernel, outputProfile, vector } from "./paint.ts";
import * as pdf from "./pdf.ts";
import * as pdfImages from "./pdf-images.ts";
import * as pdfKernel from "./pdf-kernel.ts";
import * as values from "./values.ts";

export const TARGETS: Readonly<Record<string, (random: Random) => unknown>> = {
  ...values,
  ...files,
  ...documents,
  ...pdf,
  ...pdfImages,
  ...pdfKernel,
  ipp,
  ippRequest,
  kernel,
  inks,
  outputProfile,
  vector,
};

/** Whether an error is a bug, or is ours and wraps one. */
function isFault(error: unknown): boolean {
  if (!(error instanceof PlatenError) || error.code === "render-failed") return true;
  const { cause } = error;
  return cause instanceof WebAssembly.RuntimeError || (cause instanceof TypeError && error.name === "OutputError");
}

/** Runs one case, and throws if it finds a fault. */
export async function runCase(target: string, seed: number): Promise<"result" | "refused"> {
  try {
    await TARGETS[target](new Random(seed));
    return "result";
  } catch (error) {
    if (!isFault(error)) return "refused";
    throw error;
  }
}
