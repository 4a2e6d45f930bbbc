// The printing commands against CUPS's reference printer. Each runs in a network namespace of its own.
import assert from "node:assert/strict";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { inFolder } from "../support/folder.ts";
import { PLATEN, platen } from "../support/cli.ts";
import { markedPages, readMarks } from "../support/marked-pages.ts";
import { printPages } from "../support/raster.ts";
import { LIBCUPS, testWith, toolText } from "../support/tools.ts";

const WITH_PRINTER = fileURLToPath(new URL("../support/with-printer", import.meta.url));
const WITH_QUEUE = fileURLToPath(new URL("../support/with-queue", import.meta.url));
const NEEDS = [[WITH_PRINTER, "--", "true"] as const, LIBCUPS, "pdfinfo"];
const NEEDS_QUEUE = [
  ...NEEDS,
  ["sh", "-c", 'test "$(id -u)" = 0 -a -x /usr/sbin/cupsd -a -x /usr/sbin/lpadmin'] as const,
];
const COLOR_DUPLEX = ["-2", "-s", "10,10"];

interface Outcome {
  /** A file that the script wrote. */
  read(name: string): Promise<string>;
  /** What the printer spooled, in order. */
  readonly paths: string[];
  readonly documents: Uint8Array[];
}

/** Runs a script in which `platen` is the command, and in.platen has three marked pages of Letter. */
function beside(printer: string[], script: string, check: (outcome: Outcome) => Promise<void>): Promise<void> {
  return inFolder(async (folder) => {
    const spool = join(folder, "spool");
    const command = PLATEN.map((word) => `'${word}'`).join(" ");
    await mkdir(join(folder, "bin"));
    await writeFile(join(folder, "bin/platen"), `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 });
    const input = await printPages({ format: "platen", pageSize: "Letter", margins: 72 }, ...markedPages(3));
    await writeFile(join(folder, "in.platen"), input);
    const DENO_DIR = process.env.DENO_DIR ?? join(process.env.HOME!, ".cache/deno");
    const { success, stderr } = await new Deno.Command(WITH_PRINTER, {
      args: ["-vv", ...printer, "--", "sh", "-ec", `${script}\ncp "$PRINTER_LOG" log`],
      cwd: folder,
      clearEnv: true,
      env: { PATH: `${folder}/bin:${process.env.PATH}`, HOME: folder, CUPS_SERVERROOT: folder, SPOOL: spool, DENO_DIR },
    }).output();
    assert.ok(success, new TextDecoder().decode(stderr));
    const paths = (await readdir(spool)).filter((name) => !name.endsWith(".prn")).sort().map((name) =>
      join(spool, name)
    );
    const documents = await Promise.all(paths.map((path) => readFile(path)));
    await check({ read: (name) => readFile(join(folder, name), "utf8"), paths, documents });
  });
}

const PLAIN_THEN_TLS = `
  platen print in.platen -d "$PRINTER_URI" --duplex long-edge --color-mode gray --json >result
  platen print -d "$PRINTER_TLS_URI" -n 2 -P 2 --color-mode gray <in.platen`;

for (const format of ["image/urf", "image/pwg-raster"]) {
  testWith(
    NEEDS,
    `a printer of only ${format} gets the right pages, plain and over TLS`,
    () =>
      beside([...COLOR_DUPLEX, "-f", format], PLAIN_THEN_TLS, async ({ read, documents }) => {
        const [plain, secure] = await readMarks(...documents);
        // Its bin is face up, and it wants backs rotated.
        assert.deepEqual(plain.map(({ number, corner }) => [number, corner]), [
          [0, undefined],
          [3, "bottom-right"],
          [2, "top-left"],
          [1, "bottom-right"],
        ]);
        for (const { header } of plain) {
          assert.deepEqual([header.width, header.height, header.xdpi, header.duplex], [5100, 6600, 600, 1]);
        }
        assert.deepEqual(secure.map(({ number, header }) => [number, header.duplex]), [[2, 0], [2, 0]]);
        const { pages, contentType, job } = JSON.parse(await read("result"));
        assert.deepEqual([pages, contentType, job.id, job.state], [4, format, 1, "completed"]);
        assert.match(await read("log"), /sides \(keyword\) two-sided-long-edge/);
      }),
  );
}

testWith(
  NEEDS,
  "a printer of only PDF gets PDF, and makes the copies",
  () =>
    beside([...COLOR_DUPLEX, "-f", "application/pdf"], PLAIN_THEN_TLS, async ({ read, paths }) => {
      const [plain, secure] = await Promise.all(paths.map((path) => toolText("pdfinfo", [path])));
      assert.match(plain, /Pages: +4\n[^]*612 x 792/);
      assert.match(secure, /Pages: +1\n/);
      assert.match(await read("log"), /two-sided-long-edge[^]*copies \(integer\) 2/);
    }),
);

testWith(NEEDS, "a printer is found, known by its name, and the default if it is alone", () =>
  beside(
    ["-f", "image/urf"],
    `platen printers --json >printers &
    platen print in.platen -d nowhere 2>unknown || echo $? >status &
    LPDEST=gone PRINTER="Test Printer" platen info 2>stale || true &
    platen info "test printer" --json >info
    platen print in.platen --dry-run >dry
    platen print in.platen -P 1 --no-wait >said
    wait`,
    async ({ read, documents }) => {
      const [{ name, uri, isDefault }, ...others] = JSON.parse(await read("printers"));
      assert.deepEqual([name, uri, isDefault, others], ["Test Printer", uri.replace("ipp:", "ipps:"), true, []]);
      assert.match(await read("unknown"), /no printer named "nowhere".*"Test Printer"/);
      assert.equal(await read("status"), "1\n");
      assert.match(await read("stale"), /no printer named "gone", which LPDEST/);
      assert.equal(JSON.parse(await read("info")).defaultMedium.name, "na_letter_8.5x11in");
      assert.match(await read("dry"), /Format: urf[^]*sides +one-sided/);
      assert.match(await read("said"), /Sent 1 page/);
      assert.deepEqual((await readMarks(...documents)).map((pages) => pages.map(({ number }) => number)), [[1]]);
    },
  ));

testWith(NEEDS_QUEUE, "the default queue of CUPS gets PDF, and passes it to its printer", () =>
  beside(
    ["-f", "application/pdf"],
    `'${WITH_QUEUE}' -- platen print in.platen --page-size Letter --no-wait --json >result`,
    async ({ read, paths }) => {
      assert.equal(JSON.parse(await read("result")).contentType, "application/pdf");
      assert.equal(paths.length, 1);
      assert.match(await toolText("pdfinfo", paths), /Pages: +3\n[^]*612 x 792/);
    },
  ));

testWith(NEEDS, "Ctrl-C cancels a job that is being followed", () =>
  beside(
    ["-f", "image/urf", "-c", fileURLToPath(new URL("../support/slow-job", import.meta.url))],
    `env --default-signal=INT platen print in.platen -d "$PRINTER_URI" -P 1 2>said &
    for _ in $(seq 300); do grep -q "Get-Job-Attributes successful" "$PRINTER_LOG" && break; sleep 0.1; done
    kill -INT $!
    wait $! || echo $? >status
    touch "$SPOOL/../released"`,
    async ({ read }) => {
      assert.equal(await read("status"), "1\n");
      assert.match(await read("log"), /Cancel-Job successful-ok/);
    },
  ));

testWith(NEEDS_QUEUE, "a queue that takes no PDF gets a raster, by its name", () =>
  beside(
    ["-f", "image/urf"],
    `'${WITH_QUEUE}' -m everywhere -- platen print in.platen -d Office -P 2-3 --no-wait`,
    async ({ documents }) => {
      assert.deepEqual((await readMarks(...documents)).map((pages) => pages.map(({ number }) => number)), [[2, 3]]);
    },
  ));

Deno.test("a print program gets the document and the printer's name", () =>
  inFolder(async (cwd) => {
    await writeFile(join(cwd, "keep"), '#!/bin/sh\necho "$@" >arguments\ncat >document\n', { mode: 0o755 });
    const flags = ["--print-program", "./keep", "--printer-selection-option=--to", "-d", "office"];
    const { status, stdout } = await platen(["print", ...flags], { input: "Hello", cwd });
    assert.deepEqual([status, stdout], [0, "Sent 1 page to ./keep\n"]);
    assert.equal(await readFile(join(cwd, "arguments"), "utf8"), "--to office\n");
    assert.match(await readFile(join(cwd, "document"), "latin1"), /^%PDF-/);
  }));
