import { writeFile } from "node:fs/promises";
import { join } from "node:path";

/** Starts a program in which `AtomicFile` and `writeStandardOutput` are imported. */
export async function startProgram(folder: string, code: string): Promise<Deno.ChildProcess> {
  const module = JSON.stringify(import.meta.resolve("../../src/host/atomic-file.ts"));
  await writeFile(join(folder, "main.js"), `import { AtomicFile, writeStandardOutput } from ${module};\n${code}`);
  const args = ["run", "-A", "--no-config", "main.js"];
  return new Deno.Command(Deno.execPath(), { args, cwd: folder, stdout: "piped", stderr: "piped" }).spawn();
}
