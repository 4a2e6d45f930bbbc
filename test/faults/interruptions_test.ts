import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inFolder } from "../support/folder.ts";
import { PLATEN } from "../support/cli.ts";
import { runScript } from "./child.ts";

const TEXT = Array.from({ length: 3000 }, (_, line) => `${line} ${Math.sin(line)} ${Math.cos(line)}\n`).join("");
const EARLIER = "An earlier job's output";
const ignore = Deno.build.os === "windows";

/** Starts `platen render` from a shell script in which it is "$@". Its temporary files go into the folder too. */
function render(folder: string, script: string, args: string[]): Deno.ChildProcess {
  return new Deno.Command("bash", {
    args: ["-c", script, "bash", ...PLATEN, "render", "-r", "150", ...args],
    ...{ cwd: folder, env: { TMPDIR: folder, NO_COLOR: "1" }, stdin: "null", stdout: "piped", stderr: "piped" },
  }).spawn();
}

/** It must fail with one line, and leave the folder as it was. */
function endsCleanly(output: string, message: RegExp, start: (folder: string) => Promise<Deno.CommandOutput>) {
  return inFolder(async (folder) => {
    writeFileSync(join(folder, "in.txt"), TEXT);
    writeFileSync(join(folder, output), EARLIER);
    const { code, stderr } = await start(folder);
    const said = new TextDecoder().decode(stderr).trim();
    assert.match(said, message);
    assert.deepEqual([code, said.split("\n").length], [1, 1], said);
    assert.deepEqual(readdirSync(folder).sort(), ["in.txt", output]);
    assert.equal(readFileSync(join(folder, output), "utf8"), EARLIER);
  });
}

for (const format of ["pdf", "pwg"]) {
  const output = `out.${format}`;

  Deno.test(
    `a closed pipe ends a ${format} job cleanly`,
    { ignore },
    () =>
      endsCleanly(output, /closed|pipe/i, (folder) => {
        const args = ["in.txt", "-o", "-", "-f", format, "--copies", "3"];
        return render(folder, 'set -o pipefail; "$@" | head -c1', args).output();
      }),
  );

  Deno.test(
    `a full disk ends a ${format} job cleanly`,
    { ignore: !existsSync("/dev/full") },
    () =>
      endsCleanly(
        output,
        /full|space/,
        (folder) => render(folder, 'exec "$@"', ["in.txt", "-o", "/dev/full", "-f", format]).output(),
      ),
  );

  Deno.test(
    `a ${format} file that runs out of room halfway leaves the earlier one`,
    { ignore },
    () =>
      endsCleanly(output, new RegExp(output), (folder) => {
        // The runtime's own caches must not meet the cap on file size.
        const script = 'trap "" XFSZ; ulimit -f 48; exec "$1" "$2" --no-code-cache "${@:3}"';
        return render(folder, script, ["in.txt", "-o", output]).output();
      }),
  );

  Deno.test(
    `Ctrl-C ends a ${format} job cleanly`,
    { ignore },
    () =>
      endsCleanly(output, /abort|stop|interrupt/i, async (folder) => {
        const child = render(folder, 'exec "$@"', ["in.txt", "-o", output, "--copies", "10000"]);
        let hasEnded = false;
        const ended = child.output().finally(() => {
          hasEnded = true;
        });
        const isPartial = (name: string): boolean =>
          name !== "in.txt" && name !== output &&
          Boolean(statSync(join(folder, name), { throwIfNoEntry: false })?.size);
        while (!hasEnded && !readdirSync(folder).some(isPartial)) await sleep(5);
        child.kill("SIGINT");
        return ended;
      }),
  );
}

Deno.test("a job outlives a worker's death, and fails cleanly if they all keep dying", () =>
  inFolder(async (folder) => {
    const outcome = { isSame: true, failure: "render-failed", files: ["out"], isIntact: true, isSameAfter: true };
    assert.deepEqual(await runScript("kill-workers.ts", [folder]), { "pwg": outcome, "raster-pdf": outcome });
  }));

Deno.test("1,000 mixed jobs leak no memory, thread, descriptor, process or file", {
  ignore: Deno.build.os !== "linux",
}, () =>
  inFolder(async (folder) => {
    const { outcomes, before, after } = await runScript("many-jobs.ts", [folder], { TMPDIR: folder });
    assert.deepEqual(outcomes, {
      "done": 600,
      "aborted": 100,
      "thrown": 100,
      "write-failed": 100,
      "program-failed": 100,
    });
    const report = JSON.stringify({ before, after });
    assert.deepEqual([after.children, after.files], [[], ["out"]]);
    assert.ok(after.workers <= before.workers && after.descriptors <= before.descriptors, report);
    // The runtime starts a few threads for files when it sees fit.
    assert.ok(after.threads <= before.threads + 8, report);
    assert.ok(after.heap - before.heap < 4 * 2 ** 20 && after.external - before.external < 16 * 2 ** 20, report);
  }));
