// Judges PDF/A and PDF/UA by veraPDF, which takes seconds to start, so that each test gives it all its files at once.
import assert from "node:assert/strict";
import { inFolder } from "./folder.ts";

/** For each file that does not meet the standard, such as "2b" or "ua1", the rules that it breaks. */
export function brokenRules(flavour: string, files: Record<string, Uint8Array>): Promise<Record<string, string[]>> {
  return inFolder(async (folder) => {
    const names = Object.keys(files);
    for (const [index, name] of names.entries()) await Deno.writeFile(`${folder}/${index}.pdf`, files[name]);
    const args = ["--flavour", flavour, "--format", "json", "--maxfailuresdisplayed", "1", folder];
    // Its own optimizer would take longer than it saves.
    const env = { JAVA_OPTS: "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC" };
    const { stdout } = await new Deno.Command("verapdf", { args, env }).output();
    const { jobs } = JSON.parse(new TextDecoder().decode(stdout)).report;
    assert.equal(jobs.length, names.length);
    return Object.fromEntries(
      jobs.filter((job) => !job.validationResult?.[0].compliant).map(({ itemDetails, validationResult }) => [
        names[/(\d+)\.pdf$/.exec(itemDetails.name)[1]],
        validationResult?.[0].details.ruleSummaries.map((rule) =>
          `${rule.clause}-${rule.testNumber} ${rule.description}`
        ) ?? ["It cannot be read."],
      ]),
    );
  });
}
