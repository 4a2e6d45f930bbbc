import assert from "node:assert/strict";
import { childrenOf, textOf } from "../../src/base/xml/element.ts";
import { parseTree } from "../../src/base/xml/parse.ts";
import { xmlOf } from "../../src/base/xml/write.ts";
import { readXmp } from "../../src/write/pdf/copied/xmp.ts";

Deno.test("a tree keeps text and elements in order, and reads back as it was written", () => {
  const tree = parseTree('\n<a x:b="1&#10;&quot;">one <c>&lt;two&gt;</c><![CDATA[ & ]]><d/>three</a>');
  assert.deepEqual([textOf(tree), childrenOf(tree).length, childrenOf(tree, "d").length], ["one <two> & three", 2, 1]);
  assert.deepEqual(parseTree(xmlOf(tree)), tree);
});

Deno.test("XMP has properties as attributes and as elements, and none if a prefix is not declared", () => {
  const read = (body: string) =>
    readXmp(new TextEncoder().encode(
      '<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">' +
        `<r:Description r:about="" xmlns:a="urn:a:" a:one="1">${body}</r:Description></r:RDF>`,
    ));
  assert.deepEqual(read("<a:two><r:li>2</r:li></a:two>")?.map(({ name, text }) => name + text), [
    "urn:a:one1",
    "urn:a:two2",
  ]);
  assert.equal(read("<a:two><b:li>2</b:li></a:two>"), undefined);
});
