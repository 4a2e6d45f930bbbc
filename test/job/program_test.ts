import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { Printer } from "platen";

const JOB = { format: "urf", resolution: 50 };
const paint = (painter) => painter.drawText({ x: 0, y: 20 }, "Hello");

function test(name, body) {
  Deno.test({ name, ignore: Deno.build.os === "windows" }, async () => {
    const folder = await Deno.makeTempDir();
    const program = async (file, script) => {
      await Deno.writeTextFile(`${folder}/${file}`, `#!/bin/sh\ncd "${folder}"\n${script}\n`, { mode: 0o755 });
      return `${folder}/${file}`;
    };
    await body(folder, program).finally(() => Deno.remove(folder, { recursive: true }));
  });
}

test(
  "a print program gets the document, and the printer's name as one argument with no shell",
  async (folder, program) => {
    const printer = "a b; $(touch hacked)";
    const script = 'printf "%s\\n" "$@" > arguments; cat > document';
    const argumentsOf = async (options) => {
      await new Printer({ ...JOB, printer, ...options }).print(paint);
      return (await Deno.readTextFile(`${folder}/arguments`)).trimEnd().split("\n");
    };
    assert.deepEqual(await argumentsOf({ printProgram: [await program("lp", script), "-s"] }), ["-s", "-d", printer]);
    const printProgram = await program("lpr", script);
    assert.deepEqual(await argumentsOf({ printProgram }), ["-P", printer]);
    assert.deepEqual(await argumentsOf({ printProgram, printerSelectionOption: "--to=" }), [`--to=${printer}`]);
    assert.deepEqual(await Deno.readFile(`${folder}/document`), (await new Printer(JOB).print(paint)).bytes);
    assert.equal(existsSync(`${folder}/hacked`), false);
  },
);

test("lp and lpr get the settings, and any other program is refused them", async (folder, program) => {
  const script = 'printf "%s\\n" "$@" > arguments; cat > document';
  const requested = { printer: "office", duplex: "long-edge", paperSource: "tray-2", pageSize: "A5", title: "a b" };
  const options = "-o|sides=two-sided-long-edge|-o|media=iso_a5_148x210mm|-o|media-col={media-source=tray-2}";
  for (const [name, start] of [["lp", "-d|office|-t|a b"], ["lpr", "-P|office|-T|a b"]]) {
    await new Printer({ ...requested, printProgram: await program(name, script) }).print(paint);
    assert.equal((await Deno.readTextFile(`${folder}/arguments`)).trim().replaceAll("\n", "|"), `${start}|${options}`);
  }
  const printProgram = await program("spool", "touch started; cat > document");
  await assert.rejects(new Printer({ ...requested, printProgram }).print(paint), {
    code: "invalid-option",
    message: /cannot be told duplex or paperSource/,
  });
  assert.equal(existsSync(`${folder}/started`), false);
  await new Printer({ ...requested, printProgram, format: "ps" }).print(paint);
});

test("a print program's failure is reported with what it said", async (_, program) => {
  const printProgram = await program("lp", "echo 'lp: no such printer' >&2; exit 3");
  await assert.rejects(new Printer({ ...JOB, printProgram }).print(paint), {
    code: "program-failed",
    message: /status 3. It said: lp: no such printer/,
  });
  await assert.rejects(new Printer({ ...JOB, printProgram: "no-such-print-program" }).print(paint), {
    code: "program-failed",
    message: /not installed/,
  });
});

test("a job that fails never starts the program", async (folder, program) => {
  const printer = new Printer({ ...JOB, printProgram: await program("lp", "touch started") });
  await assert.rejects(
    printer.print(async () => {
      for (let page = 0; page < 9; page++) await printer.newPage();
      throw new Error("no data");
    }),
    /no data/,
  );
  assert.equal(existsSync(`${folder}/started`), false);
});

test("an abort ends the program", async (folder, program) => {
  const printer = new Printer({ ...JOB, printProgram: await program("lp", "echo $$ > id; mv id pid; sleep 600") });
  const rejected = assert.rejects(printer.print(paint), { code: "aborted" });
  while (!existsSync(`${folder}/pid`)) await new Promise((resolve) => setTimeout(resolve, 10));
  await printer.abort();
  await rejected;
  assert.throws(() => Deno.kill(Number(Deno.readTextFileSync(`${folder}/pid`)), "SIGCONT"), Deno.errors.NotFound);
});
