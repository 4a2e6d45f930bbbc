// A destination of your own: an archive that files each document under the hash of its bytes.
import { createHash } from "node:crypto";
import { mkdir, writeFile } from "node:fs/promises";
import { type Destination, Printer } from "platen";

export function archive(folder: string): Destination {
  return {
    // Whatever the job wishes for, the archive takes one copy, as PDF/A.
    settle: () => ({ options: { format: "pdf", pdfVersion: "a-1b", copies: 1 } }),
    async send(document) {
      const hash = createHash("sha256");
      const parts = [];
      // If the job fails, this loop throws, and nothing is filed.
      for await (const part of document) {
        hash.update(part);
        parts.push(part);
      }
      await mkdir(folder, { recursive: true });
      await writeFile(`${folder}/${hash.digest("hex")}.pdf`, parts);
    },
  };
}

if (import.meta.main) {
  await new Printer({ output: archive("out/archive") }).print((painter) =>
    painter.drawText({ x: 0, y: 12 }, "Minutes")
  );
}
