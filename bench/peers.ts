// Ghostscript and MuPDF: the builds that are installed, and the commands that rasterize a PDF with them.
import { spawnSync } from "node:child_process";
import type { CommandLine } from "./measure.ts";

export interface PeerJob {
  readonly pdf: string;
  readonly output: string;
  readonly dpi: number;
}

/** The installed builds of a peer by their names and versions: the one on the PATH, and one that a variable names. */
export function peers(peer: "Ghostscript" | "MuPDF"): [name: string, program: string][] {
  const [program, variable, flag] = peer === "MuPDF" ? ["mutool", "MUTOOL", "-v"] : ["gs", "NEW_GS", "--version"];
  return [program, Deno.env.get(variable)].flatMap((path) => {
    const reply = path ? spawnSync(path, [flag], { encoding: "utf8" }) : undefined;
    const version = /\d+\.\d+[.\d]*/.exec(`${reply?.stdout}${reply?.stderr}`)?.[0];
    return path && version ? [[`${peer} ${version}`, path] as [string, string]] : [];
  });
}

/** `device` is the flags that choose the format. */
export function ghostscript(program: string, { pdf, output, dpi }: PeerJob, ...device: string[]): CommandLine {
  return [program, "-q", "-dNumRenderingThreads=2", `-r${dpi}`, "-o", output, ...device, pdf];
}

export function mupdf(program: string, job: PeerJob, format: string, space: string, antialias = false): CommandLine {
  const { pdf, output, dpi } = job;
  const edges = antialias ? "8" : "0";
  return [program, "draw", "-q", "-F", format, "-c", space, "-A", edges, "-r", `${dpi}`, "-o", output, pdf];
}
