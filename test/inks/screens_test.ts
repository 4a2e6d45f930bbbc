// Tones as dots.
import assert from "node:assert/strict";
import { assertNear, box, painted, PROCESS, rowsOf } from "./support.ts";

const SIDE = 512;

/** A flat colour's dots, as ones and zeros. */
async function dotsOf(color, options) {
  const picture = await painted((painter) => painter.fillRect(box(0, 0, SIDE, SIDE), color));
  const rows = await rowsOf(picture, {
    pixels: { width: SIDE, height: SIDE },
    resolution: 1200,
    pixelFormat: "black1",
    ...options,
  });
  return Uint8Array.from({ length: 8 * rows.length }, (_, at) => rows[at >> 3] >> (7 - at % 8) & 1);
}

const shareOf = (dots) => dots.reduce((sum, dot) => sum + dot, 0) / dots.length;
const black = (tint) => `device-cmyk(0 0 0 ${tint})`;

Deno.test("each screen covers as much as its tone, and dotGain takes the gain off", async () => {
  for (const halftone of ["screen", "clustered", "diffusion"]) {
    for (const tint of [0, 0.02, 0.25, 0.5, 0.8, 0.98, 1]) {
      const share = shareOf(await dotsOf(black(tint), { halftone, plate: "Black" }));
      assertNear([share], [tint], tint % 1 === 0 ? 0 : 0.01, halftone);
    }
    const shares = await Promise.all(
      [0, 0.65, 1].map((tint) => dotsOf(black(tint), { halftone, dotGain: 0.15, plate: "Black" })),
    );
    assertNear(shares.map(shareOf), [0, 0.5, 1], 0.01, halftone);
  }
});

/** How strong the wave is that has so many lines to an inch, at an angle. */
function strengthOf(dots, frequency, degrees) {
  const [across, down] = [Math.cos, Math.sin].map((part) =>
    2 * Math.PI * frequency / 1200 * part(degrees * Math.PI / 180)
  );
  let [real, imaginary] = [0, 0];
  for (let y = 0; y < 96; y++) {
    for (let x = 0; x < 96; x++) {
      if (!dots[y * SIDE + x]) continue;
      real += Math.cos(across * x - down * y);
      imaginary += Math.sin(across * x - down * y);
    }
  }
  return Math.hypot(real, imaginary);
}

Deno.test("clustered dots have each ink's angle, and the frequency that is asked for", async () => {
  const angles = [];
  for (const plate of PROCESS) {
    const dots = await dotsOf("device-cmyk(0.4 0.4 0.4 0.4)", { halftone: "clustered", screenFrequency: 100, plate });
    const waves = [80, 100, 120].flatMap((frequency) =>
      [0, 15, 30, 45, 60, 75].map((degrees) => ({ frequency, degrees, strength: strengthOf(dots, frequency, degrees) }))
    );
    const [strongest] = waves.sort((a, b) => b.strength - a.strength);
    assert.equal(strongest.frequency, 100);
    angles.push(strongest.degrees);
  }
  assert.deepEqual(angles, [15, 75, 0, 45]);
});

Deno.test("one bit for each ink is the dots of the four plates", async () => {
  const color = "device-cmyk(0.1 0.3 0.6 0.8)";
  for (const halftone of ["screen", "clustered", "diffusion"]) {
    const all = await dotsOf(color, { halftone, pixelFormat: "cmyk1" });
    for (const [ink, plate] of PROCESS.entries()) {
      const own = await dotsOf(color, { halftone, plate });
      assert.equal(own.findIndex((dot, at) => dot !== all[4 * at + ink]), -1, `${halftone}, ${plate}`);
    }
  }
});
