import assert from "node:assert/strict";
import { Printer } from "platen";
import { Owned } from "../../src/base/owned.ts";

const RELEASED = { name: "StateError", message: /was released/ };

Deno.test("a value is disposed of once, when its last owner lets go", () => {
  const disposed = [];
  const first = Owned.of("thing", "it", (value) => disposed.push(value));
  const second = first.share();
  first.release();
  first.release();
  assert.throws(() => first.value, RELEASED);
  assert.deepEqual([second.value, disposed], ["it", []]);
  second.release();
  assert.deepEqual(disposed, ["it"]);
});

async function keptPages(readsOnce) {
  const pages = [];
  const format = {
    mediaType: "text/plain",
    readsOnce,
    async *write(given) {
      for await (const page of given) yield Uint8Array.of(pages.push(page));
    },
  };
  const printer = new Printer({ format, copies: 2 });
  await printer.print((painter) => painter.fillRect({ x: 0, y: 0, width: 9, height: 9 }, "red"));
  return pages;
}

Deno.test("a format may keep its pages, unless it reads each once as the built-in ones do: then reading one throws", async () => {
  assert.deepEqual((await keptPages(false)).map(({ picture }) => Math.round(picture.boundingRect.width)), [9, 9]);
  const [page] = await keptPages(true);
  assert.throws(() => page.picture.size, RELEASED);
  await assert.rejects(page.play({ fillPath() {}, drawImage() {} }), RELEASED);
});

Deno.test("what a destination's settle returns sends the job", async () => {
  const sender = { send: async (document) => ({ bytes: (await Array.fromAsync(document))[0] }) };
  const output = { settle: () => ({ sender }), send: () => assert.fail("It was replaced.") };
  const { bytes } = await new Printer({ output, format: "pwg", resolution: 10 }).print(() => {});
  assert.equal(new TextDecoder().decode(bytes), "RaS2");
});
