import assert from "node:assert/strict";
import { appendFileSync, cpSync, readdirSync, rmSync } from "node:fs";
import process from "node:process";
import { printerInfo } from "../../src/mod.ts";
import { Operation } from "../../src/send/ipp/message.ts";
import { PLATEN } from "../support/cli.ts";
import { inFolder } from "../support/folder.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { testInNetwork } from "../support/private-network.ts";
import { crowd } from "./crowd.ts";
import { ask, keyword, label, numbersIn, print, rawPort, serveIn, settled, until, ZPL } from "./support.ts";

const STATE = { stopped: 6, canceled: 7, completed: 9 };
const test = process.env.PLATEN_TEST_IN_NETWORK ? () => {} : Deno.test;

/** A port at which nothing listens. */
async function switchedOff() {
  await using port = await rawPort();
  return port;
}

test("a printer that is off is waited for, through a restart, and then gets its jobs in order", () =>
  inFolder(async (folder) => {
    const off = await switchedOff();
    const options = { printer: off.uri, ...ZPL };
    {
      await using server = await serveIn(folder, options);
      for (const number of [1, 2, 3]) await print(server, label(number));
      await until(() => /waits for the printer.*refused/.test(server.jobs()[0].message));
      const { state, stateReasons, isAcceptingJobs } = await printerInfo(server.uri);
      assert.deepEqual([state, stateReasons, isAcceptingJobs], ["stopped", ["offline-report"], true]);
      const { printer } = await ask(server.uri, Operation.getPrinterAttributes);
      assert.deepEqual(printer["printer-state-message"], ["The printer is out of reach. Jobs wait for it."]);
    }
    await using server = await serveIn(folder, options);
    await using port = await rawPort({ port: off.port });
    await settled(server, (await print(server, label(4))).id);
    assert.deepEqual([numbersIn(port.jobs), server.jobs().map(({ id }) => id)], [[1, 2, 3, 4], [1, 2, 3, 4]]);
    assert.equal((await printerInfo(server.uri)).state, "idle");
  }));

test("an IPP printer that is off at the start is advertised as it last was", () =>
  inFolder(async (folder) => {
    const printer = await mockPrinter({
      attributes: { "media-supported": keyword("iso_a5_148x210mm"), "media-default": undefined },
    });
    await (await serveIn(folder, { printer: printer.uri })).close();
    await printer[Symbol.asyncDispose]();
    await using server = await serveIn(folder, { printer: printer.uri });
    const { media, state } = await printerInfo(server.uri);
    assert.deepEqual([media.map(({ name }) => name), state], [["iso_a5_148x210mm"], "stopped"]);
    const { id } = await print(server, label(1));
    await using again = await mockPrinter({ port: printer.port });
    assert.deepEqual([(await settled(server, id)).state, again.documents.length], ["completed", 1]);
  }));

test("after a crash, a job that may have begun is stopped until a person says, and the others print", () =>
  inFolder(async (folder) => {
    let isStuck = true;
    let connections = 0;
    await using port = await rawPort({
      onConnection: (socket) => isStuck && socket.once("data", () => connections++) && "taken",
    });
    const options = { printer: port.uri, ...ZPL };
    {
      await using server = await serveIn(folder, options);
      for (const number of [1, 2]) await print(server, label(number));
      await print(server, label(3), { job: { "job-hold-until": keyword("indefinite") } });
      await until(() => connections === 1);
      // The spool as a cut in power would leave it, in the middle of a line.
      cpSync(server.spool, `${folder}/cut/spool`, { recursive: true });
      appendFileSync(`${folder}/cut/spool/journal`, '\n{"id":2,"state":"comp');
      await Promise.all([2, 1].map(server.cancel));
    }
    isStuck = false;
    await using server = await serveIn(`${folder}/cut`, options);
    await settled(server, 2);
    assert.deepEqual(server.jobs().map(({ state }) => state), ["stopped", "completed", "held"]);
    assert.match(server.jobs()[0].message, /stopped while it was sending/);
    assert.deepEqual(numbersIn(port.jobs), [2]);
    assert.ok(await server.release(1));
    await settled(server, 1);
    assert.deepEqual(numbersIn(port.jobs), [2, 1]);
  }));

test("a job that the printer breaks off is not sent again", () =>
  inFolder(async (folder) => {
    let connections = 0;
    const onConnection = (socket) =>
      ++connections === 1 && socket.once("data", () => socket.resetAndDestroy()) && "taken";
    await using port = await rawPort({ onConnection });
    await using server = await serveIn(folder, { printer: port.uri, ...ZPL });
    for (const number of [1, 2]) await print(server, label(number));
    await settled(server, 2);
    assert.deepEqual([server.jobs().map(({ state }) => state), connections], [["stopped", "completed"], 2]);
  }));

test("a folder that has gone is waited for", () =>
  inFolder(async (folder) => {
    await using server = await serveIn(folder, { output: `${folder}/inbox`, format: "png", resolution: 72 });
    rmSync(`${folder}/inbox`, { recursive: true });
    const { id } = await print(server, "One\fTwo");
    await until(() => /does not exist/.test(server.jobs()[0].message));
    await Deno.mkdir(`${folder}/inbox`);
    await settled(server, id);
    assert.deepEqual(readdirSync(`${folder}/inbox`).sort(), ["1-Untitled-1.png", "1-Untitled-2.png"]);
  }));

testInNetwork(
  import.meta.url,
  "of 1,000 jobs from 20 clients, through two kills, each prints once or is reported",
  {},
  async () => {
    const { printed, states, accepted, canceled } = await crowd({
      command: PLATEN,
      spool: "spool",
      jobs: 1000,
      clients: 20,
      killsAt: [300, 600],
    });
    assert.ok(accepted.size >= 960 && canceled.size > 50, `${accepted.size} accepted, ${canceled.size} cancelled`);
    assert.deepEqual([...printed].filter(([, times]) => times > 1), []);
    assert.deepEqual([...accepted].filter((number) => !Object.values(STATE).includes(states.get(number))), []);
    assert.deepEqual([...canceled].filter((number) => states.get(number) !== STATE.canceled), []);
    const inState = (wanted) => [...states].flatMap(([number, state]) => state === wanted ? number : []);
    assert.ok(inState(STATE.stopped).length <= 2);
    const certain = [...printed.keys()].filter((number) => states.get(number) !== STATE.stopped);
    assert.deepEqual(new Set(certain), new Set(inState(STATE.completed)));
  },
);
