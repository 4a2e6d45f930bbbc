import assert from "node:assert/strict";
import spec from "commonmark-spec";
import * as fc from "fast-check";
import markdownIt from "markdown-it";
import { parser, parseText } from "../../src/read/markdown/parser.ts";

const fieldsOf = (token) => ({ ...token, children: token.children?.map(fieldsOf) });

Deno.test("text that is not parsed gives the tokens that parsing would", () => {
  const signs = Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at)).filter((it) => /[\W_]/.test(it));
  const word = fc.constantFrom("a", " b ", "amp;", "b>", "](c)", "https://a.example", "www.a.example", "é\n", "");
  const property = fc.property(fc.array(word, { minLength: 3, maxLength: 3 }), (words) => {
    for (const text of signs.flatMap((sign) => [words.join(sign), words.join(sign + sign)])) {
      const parsed = [];
      parser().inline.parse(text, parser(), {}, parsed);
      assert.deepEqual(parseText(text, {}).map(fieldsOf), parsed.map(fieldsOf));
    }
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});

Deno.test("the tokens of blocks have just what the library's own have", () => {
  const plain = markdownIt({ html: true }).disable(["inline", "text_join"]);
  for (const { markdown } of [...spec.tests, { markdown: "|a|b|\n|-:|-|\n|c|d|" }]) {
    assert.deepEqual(parser().parse(markdown, {}).map(fieldsOf), plain.parse(markdown, {}).map(fieldsOf), markdown);
  }
});
