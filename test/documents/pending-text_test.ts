import assert from "node:assert/strict";
import * as fc from "fast-check";
import markdownIt from "markdown-it";
import { BlockReader } from "../../src/read/markdown/block-reader.ts";

const BLOCKS = ["# Title", "- one\n\n- two", "```\ncode\n\nmore\n```", "> quoted\nlazily", "\ufeffé € 😀 ".repeat(300)];

Deno.test("a long text gives the same blocks however it is cut into pieces, with any line ends", () => {
  const parser = markdownIt().disable("inline");
  const shapeOf = ({ type, content }) => `${type} ${content}`;
  const blocks = fc.array(fc.constantFrom(...BLOCKS), { minLength: 60, maxLength: 120 });
  const lengths = fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1 });
  fc.assert(
    fc.property(blocks, fc.constantFrom("\n", "\r\n", "\r"), lengths, (chosen, lineEnd, cuts) => {
      const text = chosen.join("\n\n").replaceAll("\n", lineEnd);
      const characters = [...text];
      const pieces = [];
      while (characters.length > 0) pieces.push(characters.splice(0, cuts[pieces.length % cuts.length]).join(""));
      const outline = new BlockReader(parser, "a.md");
      Array.from(outline.survey(pieces[0], pieces.slice(1).map((piece) => new TextEncoder().encode(piece))));
      assert.deepEqual([...outline.parts()].flat().map(shapeOf), parser.parse(text, {}).map(shapeOf));
    }),
    { seed: 3, numRuns: 25 },
  );
});
