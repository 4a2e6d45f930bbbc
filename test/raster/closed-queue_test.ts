import assert from "node:assert/strict";
import { Transform } from "../../src/base/geometry/transform.ts";
import { rasterize } from "../../src/devices/rasterizer.ts";
import { Recorder } from "../../src/record/recorder.ts";

Deno.test("a page that is rasterized after its job has stopped fails, and does not wait for ever", async () => {
  const options = {
    width: 8,
    height: 8,
    transform: Transform.identity,
    pixelFormat: "rgb8",
    encoding: "plain",
    antialias: false,
  };
  await assert.rejects(rasterize(new Recorder().finish(), options, { signal: AbortSignal.abort() }).next(), {
    code: "aborted",
  });
});
