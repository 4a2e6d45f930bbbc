import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { decodeMessage, encodeMessage } from "../../src/send/ipp/codec.ts";
import { type Attributes, attributesOf, type IppValue, Tag, values } from "../../src/send/ipp/message.ts";
import { PlatenError } from "../../src/mod.ts";

const tagged = (tags: number[], value: fc.Arbitrary<IppValue["value"]>): fc.Arbitrary<IppValue> =>
  fc.tuple(fc.constantFrom(...tags), value).map(([tag, value]) => ({ tag, value }));
const { attributes } = fc.letrec<{ attributes: Attributes; value: IppValue }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    tagged([0x10, 0x12, 0x13], fc.constant(undefined)),
    tagged([0x21, 0x23], fc.integer()),
    tagged([0x22], fc.boolean()),
    tagged([0x30, 0x7f], fc.uint8Array()),
    tagged([0x31], fc.nat().map((tenths) => new Date(tenths * 100))),
    tagged([0x32], fc.tuple(fc.integer(), fc.integer()).map(([x, y]) => ({ x, y, unit: 3 }))),
    tagged([0x33], fc.tuple(fc.integer(), fc.integer()).map(([low, high]) => ({ low, high }))),
    tagged([0x35, 0x36, 0x41, 0x42, 0x44, 0x45, 0x46, 0x47, 0x48, 0x49], fc.string({ unit: "grapheme" })),
    tagged([0x34], tie("attributes")),
  ),
  attributes: fc.array(fc.tuple(fc.string({ minLength: 1 }), fc.array(tie("value"), { minLength: 1, maxLength: 3 })), {
    maxLength: 4,
  }).map((entries) => new Map(entries)),
}));
const messages = fc.tuple(fc.nat(0xffff), fc.nat(), fc.array(attributes, { maxLength: 3 })).map((
  [code, requestId, groups],
) => ({ version: [2, 0] as const, code, requestId, groups: groups.map((attributes) => ({ tag: 4, attributes })) }));

const reply = (hex: string): Uint8Array => Buffer.from(`020000000000000104${hex.replaceAll(" ", "")}`, "hex");
const read = (hex: string): Attributes => decodeMessage(reply(hex)).groups[0].attributes;

Deno.test("a message survives encoding and decoding", () => {
  fc.assert(fc.property(messages, (sent) => assert.deepEqual(decodeMessage(encodeMessage(sent)), sent)), { seed: 1 });
});

Deno.test("a collection is laid out as RFC 8010 says", () => {
  const attributes = attributesOf({ a: values(Tag.collection, attributesOf({ b: values(Tag.integer, -2) })) });
  const bytes = encodeMessage({ version: [2, 0], code: 0, requestId: 1, groups: [{ tag: 4, attributes }] });
  assert.deepEqual([...bytes], [...reply("34 000161 0000  4a 0000 000162  21 0000 0004fffffffe  37 0000 0000  03")]);
});

Deno.test("sloppy replies are read", () => {
  assert.deepEqual(read("21 000161 000107").get("a"), values(Tag.integer, Uint8Array.of(7)));
  assert.deepEqual(read("35 000161 00026869 03").get("a"), values(Tag.textWithLanguage, "hi"));
  assert.deepEqual(read("34 000161 0000  22 000162 000101 03").get("b"), values(Tag.boolean, true));
  assert.deepEqual(read("44 000161 000178  44 000161 000179 03").get("a"), values(Tag.keyword, "x", "y"));
  assert.deepEqual(
    read("31 000161 000b 07e4 0102 030405 06 2d011e").get("a")![0].value,
    new Date("2020-01-02T04:34:05.6Z"),
  );
});

Deno.test("a reply that is cut short or nested without end is refused", () => {
  assert.throws(() => read("44 000161 000578"), { code: "invalid-reply" });
  assert.throws(() => read(`34 000161 0000${"4a 0000 000162 34 0000 0000".repeat(1000)}`), { code: "invalid-reply" });
});

Deno.test("damaged bytes give a message or a PlatenError", () => {
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 6 });
  const property = fc.property(messages, damage, fc.nat(20), (message, changes, cut) => {
    const bytes = encodeMessage(message);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    try {
      assert.ok(Array.isArray(decodeMessage(bytes.subarray(0, bytes.length - cut)).groups));
    } catch (error) {
      assert.ok(error instanceof PlatenError, String(error));
    }
  });
  fc.assert(property, { seed: 2, numRuns: 1000 });
});
