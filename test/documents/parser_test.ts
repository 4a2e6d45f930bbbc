import assert from "node:assert/strict";
import * as fc from "fast-check";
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
