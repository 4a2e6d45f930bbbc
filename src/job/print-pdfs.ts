// PDFs on their way to a printer. They stay PDF if it takes that, and go as a raster if it cannot read these.
import { AbortError, FormatRefusal, type Warning } from "../base/errors.ts";
import type { FormatName } from "../options/formats.ts";
import type { Input, InputFile } from "../host/input-file.ts";
import type { PrintJob } from "../options/print-job.ts";
import type { PdfLimits } from "../options/destination.ts";
import type { PrintResult } from "./job.ts";
import type { PrinterOptions } from "../options/printer.ts";
import type { JobPlan } from "./plan.ts";
import type { InputOptions } from "../read/input.ts";
import { withOriginal } from "./original-pdf.ts";
import { type PageSource, printPages } from "./print-pages.ts";
import { fileSystem } from "../host/file-system.ts";
import { latin1Text } from "../base/bytes.ts";
import type { Opening } from "../pdf/embedded.ts";

const OVERPRINTS = "Document: a raster, since the PDF overprints, and the readers of most printers ignore that.";

interface PdfJob {
  readonly printing: PrinterOptions;
  readonly reading: InputOptions;
  readonly source: PageSource;
  printAgain(inputs: readonly Input[], options: PrinterOptions & InputOptions): Promise<PrintResult>;
}

export async function printPdfs(files: readonly InputFile[], job: PdfJob): Promise<PrintResult> {
  const { printing, reading, source } = job;
  /** What goes in the PDF's place if that is refused. A format that the caller chose is kept to. */
  let raster: FormatName | undefined;
  const revise: PageSource["revise"] = async (plan, replan) => {
    const limits = plan.options.format === "pdf" ? plan.settlement.pdfLimits : undefined;
    const excess = limits && await excessOver(limits, files);
    const other = printing.format === undefined ? limits?.raster : undefined;
    if (excess && other) return withWarning(await replan({ format: other }), asRaster(excess));
    if (other && await anyOverprints(files, { ...reading, signal: printing.signal })) {
      const replanned = await replan({ format: other });
      const reasons = [...replanned.settlement.reasons ?? [], OVERPRINTS];
      return { ...replanned, settlement: { ...replanned.settlement, reasons } };
    }
    // A pass that was refused would have to be made again by hand.
    raster = plan.order.manual ? undefined : other;
    const kept = files.length === 1 ? await withOriginal(plan, files[0], { ...printing, ...reading }) : plan;
    return excess ? withWarning(kept, { code: "pdf-past-limit", message: `${excess}, and may be refused.` }) : kept;
  };
  const inputsAgain = (): Promise<Input[]> => Promise.all(files.map((file) => file.path ?? file.bytes()));
  try {
    const result = await printPages({ preferredFormat: "pdf", ...printing }, reading, { ...source, revise });
    if (!raster || result.jobs?.length !== 1) return result;
    const inputs = await inputsAgain();
    const retried = withSecondTry(result.jobs[0], () => resend(inputs, raster!, job, result.warnings as Warning[]));
    return { ...result, job: retried, jobs: [retried] };
  } catch (error) {
    if (!raster || !(error instanceof FormatRefusal)) throw error;
    const warnings: Warning[] = [];
    return { ...await resend(await inputsAgain(), raster, job, warnings), warnings };
  }
}

async function anyOverprints(files: readonly InputFile[], options: Opening): Promise<boolean> {
  const { showsOverprint } = await import("../read/pdf.ts");
  for (const file of files) if (await showsOverprint(file, options)) return true;
  return false;
}

async function excessOver(
  { bytes = Infinity, version = Infinity }: PdfLimits,
  files: readonly InputFile[],
): Promise<string | undefined> {
  let size = 0;
  for (const file of files) {
    const start = latin1Text(file.head.subarray(0, 1100));
    const own = Number(/%PDF-(\d\.\d)/.exec(start)?.[1]);
    if (own > version) {
      return `The PDF ${file.name} is of version ${own.toFixed(1)}, where the printer reads up to ${
        version.toFixed(1)
      }`;
    }
    size += file.path ? (await fileSystem().stat(file.path)).size : (await file.bytes()).length;
  }
  const inKilobytes = (count: number): string => `${Math.ceil(count / 1024).toLocaleString("en")} kB`;
  return size > bytes
    ? `The PDF has ${inKilobytes(size)}, where the printer takes up to ${inKilobytes(bytes)}`
    : undefined;
}

function asRaster(why: string): Warning {
  return { code: "sent-as-raster", message: `${why}, so it is sent as a raster.` };
}

function withWarning(plan: JobPlan, warning: Warning): JobPlan {
  return { ...plan, settlement: { ...plan.settlement, warnings: [...plan.settlement.warnings ?? [], warning] } };
}

/** It adds what is new to `warnings`. */
async function resend(inputs: Input[], format: FormatName, job: PdfJob, warnings: Warning[]): Promise<PrintResult> {
  const { printing, reading, printAgain } = job;
  const onWarning = (warning: Warning): void => {
    if (warnings.some(({ message }) => message === warning.message)) return;
    warnings.push(warning);
    printing.onWarning?.(warning);
  };
  const warning = asRaster("The printer could not read the PDF, and printed none of it");
  onWarning(warning);
  if (printing.strict) {
    throw new AbortError("strict-warning", `The job is strict, and stopped at a warning: ${warning.message}`);
  }
  return await printAgain(inputs, { ...printing, ...reading, format, onWarning });
}

/** Many printers take a PDF whole, and only then find that they cannot read it. */
function withSecondTry(first: PrintJob, tryAgain: () => Promise<PrintResult>): PrintJob {
  let current = first;
  let second: Promise<PrintResult> | undefined;
  return {
    get id() {
      return current.id;
    },
    printerUri: first.printerUri,
    status: () => current.status(),
    cancel: () => current.cancel(),
    async completed(options) {
      try {
        if (!second) return await first.completed(options);
      } catch (error) {
        if (!(error instanceof FormatRefusal)) throw error;
      }
      second ??= tryAgain();
      current = (await second).job!;
      return await current.completed(options);
    },
  };
}
