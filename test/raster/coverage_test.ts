import assert from "node:assert/strict";
import * as fc from "fast-check";
import { type Painter, Path, type Point } from "../../src/mod.ts";
import { assertSameBytes, inkOf } from "../support/raster.ts";
import { dashes, type Inside, type Line, polygon, share, stroke, union } from "../support/reference.ts";
import { Random } from "../support/scenes.ts";

const SIDE = 40;

function forSeeds(numRuns: number, test: (random: Random) => Promise<void>): Promise<void> {
  const seeds = fc.noShrink(fc.noBias(fc.nat()));
  return fc.assert(fc.asyncProperty(seeds, (seed) => test(new Random(seed))), { seed: 1, numRuns });
}

function pointsOf(random: Random, count: number): Point[] {
  return Array.from({ length: count }, () => ({ x: random.between(-6, SIDE + 6), y: random.between(-6, SIDE + 6) }));
}

function lineOf(random: Random): Line {
  return {
    width: random.between(1.5, 10),
    cap: random.pick(["butt", "round", "square"]),
    join: random.pick(["miter", "round", "bevel"]),
    miterLimit: random.between(1, 8),
  };
}

function exactInk(antialias: boolean, paint: (painter: Painter) => void): Promise<Uint8Array> {
  return inkOf(SIDE, SIDE, { antialias }, (painter) => {
    painter.snap = false;
    paint(painter);
  });
}

function* pixels(ink: Uint8Array): Generator<[x: number, y: number, amount: number]> {
  for (const [index, amount] of ink.entries()) yield [index % SIDE + 0.5, Math.floor(index / SIDE) + 0.5, amount];
}

/** A pixel has ink if its centre is inside. It may go either way only within `slack` pixels of the outline. */
function assertSharp(ink: Uint8Array, inside: Inside, slack: number): void {
  for (const [x, y, amount] of pixels(ink)) {
    if (amount === (inside(x, y) ? 255 : 0)) continue;
    const near = share(inside, x, y, 2 * slack, 24);
    assert.ok(near > 0 && near < 1 && amount % 255 === 0, `(${x}, ${y}) has ${amount}`);
  }
}

/** How far each pixel is from its covered area, as a share of the pixel. */
function softErrors(ink: Uint8Array, inside: Inside): number[] {
  return Array.from(pixels(ink), ([x, y, amount]) => {
    const isFlat = amount === 255 * share(inside, x, y, 1, 2);
    return isFlat ? 0 : Math.abs(amount / 255 - share(inside, x, y, 1, 16));
  });
}

for (const rule of ["nonzero", "evenodd"] as const) {
  Deno.test(`a sharp ${rule} fill or clip has the pixels whose centres are inside`, () =>
    forSeeds(100, async (random) => {
      const corners = pointsOf(random, 4 + random.below(9));
      const path = new Path().addPolyline(corners);
      const filled = await exactInk(false, (painter) => painter.fillPath(path, "black", rule));
      assertSharp(filled, polygon(corners, rule), 0.02);
      const clipped = await exactInk(false, (painter) => {
        painter.clipPath(path, rule);
        painter.fillRect(painter.bounds, "black");
      });
      assertSharp(clipped, polygon(corners, rule), 0.02);
    }));

  Deno.test(`a soft ${rule} fill has each pixel's area, wherever only one edge passes`, () =>
    forSeeds(40, async (random) => {
      const corners = pointsOf(random, 3 + random.below(5));
      const ink = await exactInk(true, (painter) => painter.drawPolygon(corners, { fill: "black", fillRule: rule }));
      const pen = { width: 1.42, cap: "round", join: "round", miterLimit: 1 } as const;
      const edges = corners.map((from, index) => stroke([from, corners[(index + 1) % corners.length]], false, pen));
      const errors = softErrors(ink, polygon(corners, rule));
      for (const [index, [x, y]] of [...pixels(ink)].entries()) {
        if (errors[index] < 0.05) continue;
        assert.ok(edges.filter((isNear) => isNear(x, y)).length > 1, `(${x}, ${y}) is off by ${errors[index]}`);
      }
    }));
}

Deno.test("an ellipse has the pixels that its equation gives", () =>
  forSeeds(30, async (random) => {
    const [{ x, y }] = pointsOf(random, 1);
    const a = random.between(2, 30);
    const b = random.between(2, 30);
    const inside: Inside = (atX, atY) => ((atX - x) / a) ** 2 + ((atY - y) / b) ** 2 <= 1;
    const paint = (painter: Painter) =>
      painter.drawEllipse({ x: x - a, y: y - b, width: 2 * a, height: 2 * b }, { fill: "black" });
    assertSharp(await exactInk(false, paint), inside, 0.25);
    assert.ok(Math.max(...softErrors(await exactInk(true, paint), inside)) < 0.15);
  }));

Deno.test("a stroke has its caps, joins and miter limit", () =>
  forSeeds(200, async (random) => {
    const points = pointsOf(random, 2 + random.below(4));
    const line = lineOf(random);
    const closed = points.length > 2 && random.chance(0.4);
    const path = new Path().addPolyline(points);
    const ink = await exactInk(false, (painter) => painter.strokePath(closed ? path.close() : path, line));
    assertSharp(ink, stroke(points, closed, line), 0.15);
  }));

Deno.test("dashes follow their pattern and offset round corners", () =>
  forSeeds(100, async (random) => {
    const points = pointsOf(random, 2 + random.below(3));
    const line = lineOf(random);
    const dashOffset = random.between(0, 30);
    const dash = Array.from({ length: 1 + random.below(4) }, () => random.between(2, 16));
    const ink = await exactInk(false, (painter) => painter.drawPolyline(points, { ...line, dash, dashOffset }));
    assertSharp(ink, union(dashes(points, dash, dashOffset).map((piece) => stroke(piece, false, line))), 0.15);
  }));

Deno.test("the last dash of a closed path joins the first", () =>
  forSeeds(100, async (random) => {
    const points = pointsOf(random, 3);
    const line = lineOf(random);
    const dash = [random.between(5, 30), random.between(1, 9)];
    const stroked = { ...line, dash, dashOffset: random.between(0, 30) };
    const pieces = dashes([...points, points[0]], dash, stroked.dashOffset);
    const last = pieces.at(-1);
    const isAtStart = ({ x, y }: Point) => Math.hypot(x - points[0].x, y - points[0].y) < 1e-9;
    if (!last || (pieces.length === 1 && last.length === 4)) return;
    if (isAtStart(pieces[0][0]) && isAtStart(last.at(-1)!)) last.push(...pieces.shift()!.slice(1));
    const ink = await exactInk(false, (painter) => painter.drawPolygon(points, { stroke: stroked }));
    assertSharp(ink, union(pieces.map((piece) => stroke(piece, false, line))), 0.15);
  }));

Deno.test("a pen and its dashes are stretched, turned and mirrored with the path", () =>
  forSeeds(100, async (random) => {
    const points = pointsOf(random, 3);
    const line = lineOf(random);
    const dash = [random.between(2, 40), 5];
    const angle = random.between(0, 2 * Math.PI);
    const scaleX = random.pick([-1.5, 0.8, 2]);
    const scaleY = random.between(0.8, 2);
    const ink = await exactInk(false, (painter) => {
      painter.translate(20, 20);
      painter.rotate(angle * 180 / Math.PI);
      painter.scale(scaleX, scaleY);
      painter.translate(-20, -20);
      painter.drawPolyline(points, { ...line, dash });
    });
    const inside = union(dashes(points, dash, 0).map((piece) => stroke(piece, false, line)));
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    const mapped: Inside = (x, y) =>
      inside(20 + ((x - 20) * cos + (y - 20) * sin) / scaleX, 20 + ((y - 20) * cos - (x - 20) * sin) / scaleY);
    assertSharp(ink, mapped, 0.15);
  }));

Deno.test("a soft stroke has each pixel's area, except where it overlaps itself", () =>
  forSeeds(60, async (random) => {
    const points = pointsOf(random, 3);
    const line = lineOf(random);
    const ink = await exactInk(true, (painter) => painter.drawPolyline(points, line));
    const wider = { ...line, width: line.width + 1.42, cap: "square" } as const;
    const arms = [points.slice(0, 2), points.slice(1)].map((arm) => stroke(arm, false, wider));
    const errors = softErrors(ink, stroke(points, false, line));
    for (const [index, [x, y]] of [...pixels(ink)].entries()) {
      assert.ok(
        errors[index] < 0.15 || arms.every((isNear) => isNear(x, y)),
        `(${x}, ${y}) is off by ${errors[index]}`,
      );
    }
  }));

Deno.test("polygons that share edges cover each pixel once", () =>
  forSeeds(60, async (random) => {
    // Halves put corners and edges exactly on pixels' centres.
    const round = random.pick([Number, (value: number) => Math.round(value * 2) / 2]);
    const place = (step: number) => round(step * 16 - 4 + random.between(-3, 3));
    const grid = [0, 1, 2, 3].map((row) => [0, 1, 2, 3].map((column) => ({ x: place(column), y: place(row) })));
    const antialias = random.chance(0.5);
    const sums = new Array(SIDE * SIDE).fill(0);
    for (let cell = 0; cell < 9; cell++) {
      const row = Math.floor(cell / 3);
      const column = cell % 3;
      for (const corner of [grid[row][column + 1], grid[row + 1][column]]) {
        const corners = [grid[row][column], corner, grid[row + 1][column + 1]];
        const ink = await inkOf(SIDE, SIDE, { antialias }, (p) => p.drawPolygon(corners, { fill: "black" }));
        ink.forEach((amount, index) => {
          sums[index] += amount;
        });
      }
    }
    assert.deepEqual(sums.filter((sum) => Math.abs(sum - 255) > (antialias ? 6 : 0)), []);
  }));

Deno.test("slivers that share edges leave no gap", () =>
  forSeeds(10, async (random) => {
    const center = { x: random.between(5, 35), y: random.between(5, 35) };
    const rim = (step: number) => ({
      x: 20 + 60 * Math.cos(step / 250 * Math.PI),
      y: 20 + 60 * Math.sin(step / 250 * Math.PI),
    });
    const ink = await inkOf(SIDE, SIDE, { antialias: false }, (painter) => {
      for (let step = 0; step < 500; step++) painter.drawPolygon([center, rim(step), rim(step + 1)], { fill: "black" });
    });
    assertSameBytes(ink, new Uint8Array(SIDE * SIDE).fill(255));
  }));

Deno.test("a 0.1 pt line has ink all along, at any angle and resolution", () =>
  forSeeds(400, async (random) => {
    const resolution = random.pick([36, 72, 96, 203, 300, 600, 1200]);
    const antialias = random.chance(0.5);
    const degrees = random.pick([0, 45, 90, 135, random.between(0, 360), random.between(-2, 2)]);
    const point = 72 / resolution;
    const center = () => random.pick([20, 20.5, random.between(19, 21)]) * point;
    const isFilled = !antialias && random.chance(0.3);
    const ink = await inkOf(SIDE, SIDE, { resolution, antialias }, (painter) => {
      painter.translate(center(), center());
      painter.rotate(degrees);
      if (isFilled) painter.fillRect({ x: -50 * point, y: -0.05, width: 100 * point, height: 0.1 }, "black");
      else painter.drawLine({ x: -50 * point, y: 0 }, { x: 50 * point, y: 0 }, { width: 0.1 });
    });
    const isSteep = Math.abs(Math.tan(degrees * Math.PI / 180)) > 1;
    const sums = new Array(SIDE).fill(0);
    for (const [x, y, amount] of pixels(ink)) sums[Math.floor(isSteep ? y : x)] += amount;
    assert.ok(Math.min(...sums.slice(4, -4)) >= (antialias ? 120 : 255), `${degrees}° at ${resolution} dpi: ${sums}`);
  }));

for (const antialias of [false, true]) {
  Deno.test(`${antialias ? "soft" : "sharp"} rules of one width have one width in pixels`, () =>
    forSeeds(80, async (random) => {
      const resolution = random.pick([72, 96, 203, 300, 600]);
      const point = 72 / resolution;
      const width = random.pick([0, 0.1, 0.25, 0.5, 1.5 * point, random.between(0, 6) * point]);
      const isUpright = random.chance(0.5);
      const pitch = random.between(10, 13) * point;
      const length = 300;
      const ink = await inkOf(isUpright ? length : 1, isUpright ? 1 : length, { resolution, antialias }, (painter) => {
        for (let rule = 1; rule <= 20; rule++) {
          const [from, to] = [-9, 9].map((end) =>
            isUpright ? { x: rule * pitch, y: end } : { x: end, y: rule * pitch }
          );
          painter.drawLine(from, to, { width });
        }
      });
      const profiles = ink.join(" ").match(/[1-9]\d*( [1-9]\d*)*/g)!;
      assert.deepEqual(profiles, new Array(20).fill(profiles[0]));
      assert.ok(Math.abs(profiles[0].split(" ").length - width / point) <= 1);
    }));
}

Deno.test("where an outline overlaps itself, soft coverage is off by what the manual says", async () => {
  const box = (
    left: number,
    right: number,
  ) => [{ x: left, y: 5 }, { x: right, y: 5 }, { x: right, y: 9 }, { x: left, y: 9 }];
  const inkAtEdge = async (...outlines: Point[][]) => {
    const path = outlines.reduce((path, corners) => path.addPolyline(corners).close(), new Path());
    return (await exactInk(true, (painter) => painter.fillPath(path, "black")))[6 * SIDE + 10];
  };
  assert.equal(await inkAtEdge(box(5, 10.5)), 128);
  assert.equal(await inkAtEdge(box(5, 10.5), box(5, 10.5)), 255);
  assert.equal(await inkAtEdge(box(5, 10.5), box(10.5, 15).reverse()), 0);

  const errors: number[] = [];
  await forSeeds(40, async (random) => {
    const points = pointsOf(random, 6);
    const line = lineOf(random);
    const ink = await exactInk(true, (painter) => painter.strokePath(new Path().addPolyline(points), line));
    errors.push(...softErrors(ink, stroke(points, false, line)).filter((error) => error > 0));
  });
  const shareOver = (size: number) => errors.filter((error) => error > size).length / errors.length;
  assert.ok(shareOver(0.1) < 0.05 && shareOver(0.25) < 0.02 && Math.max(...errors) < 0.5);
});
