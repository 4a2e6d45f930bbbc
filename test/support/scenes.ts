// Random scenes that use every feature of the Painter. A seed names a scene.
import { type Brush, type ColorLike, Image, type Painter, Path, type Pen, Picture, Transform } from "../../src/mod.ts";
import { BLEND_MODES, CAPS, HINTS, isPorterDuff, JOINS, MASK_KINDS, SPREADS } from "../../src/record/values.ts";

export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  between(low: number, high: number): number {
    let bits = this.#state = this.#state + 0x9e3779b9 | 0;
    bits = Math.imul(bits ^ bits >>> 16, 0x21f0aaad);
    bits = Math.imul(bits ^ bits >>> 15, 0x735a2d97);
    return low + (high - low) * ((bits ^ bits >>> 15) >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(this.between(0, count));
  }

  chance(share: number): boolean {
    return this.between(0, 1) < share;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }
}

/** The side of the square that a scene fills, in points. */
export const SCENE_SIZE = 100;

const SPOTS = [{ spot: "Gold", alternate: "device-cmyk(0 0.2 0.8 0.1)" }, { spot: "Teal", alternate: "teal" }, {
  spot: "Cyan",
}];

const tile = new Picture();
await tile.print((painter) => painter.drawEllipse({ x: 0, y: 0, width: 9, height: 7 }, { fill: "#0008" }));

/** With `hasInks`, it also has CMYK, spots and overprint. */
export function scene(seed: number, hasInks = false): (painter: Painter) => void {
  return (painter) => new Scene(seed, painter, hasInks).paint();
}

class Scene extends Random {
  /** The kernel paints a band in bits, greys or colours as its items allow, so scenes must come in all three. */
  readonly #palette = this.pick(["black", "gray", "color", "color"]);

  constructor(seed: number, readonly painter: Painter, readonly hasInks: boolean) {
    super(seed);
  }

  paint(depth = 0, isInLayer = false): void {
    const { painter } = this;
    for (let count = 1 + this.below(depth === 0 ? 8 : 3); count > 0; count--) {
      painter.save();
      this.#changeState(isInLayer);
      if (depth < 2 && this.chance(0.2) && !this.#isPlain()) {
        painter.beginLayer({ opacity: this.pick([1, 0.6]) });
        this.paint(depth + 1, true);
        if (this.chance(0.4)) {
          painter.beginMask(this.pick(MASK_KINDS));
          this.paint(depth + 1, true);
        }
        painter.endLayer();
      } else if (depth < 2 && this.chance(0.1)) this.paint(depth + 1, isInLayer);
      else this.#draw();
      painter.restore();
    }
  }

  #isPlain(): boolean {
    return this.#palette === "black" && this.chance(0.95);
  }

  #changeState(isInLayer: boolean): void {
    const { painter } = this;
    if (this.chance(0.3)) painter.transform = this.#transform();
    if (this.chance(0.15)) painter.clipRect(this.#rect());
    if (this.chance(0.2)) painter.snap = this.pick(HINTS);
    if (this.chance(0.2)) painter.smoothImages = this.pick(HINTS);
    if (this.hasInks && this.chance(0.3)) painter.overprint = true;
    if (this.#isPlain()) return;
    if (this.chance(0.15)) painter.clipPath(this.#path(), this.pick(["nonzero", "evenodd"]));
    if (this.chance(0.15)) painter.antialias = this.pick(HINTS);
    if (this.chance(0.2)) painter.opacity = this.between(0, 1);
    if (this.chance(0.25)) painter.blendMode = this.pick(BLEND_MODES.filter((m) => isInLayer || !isPorterDuff(m)));
  }

  #draw(): void {
    const { painter } = this;
    this.pick([
      () => painter.fillRect(this.#rect(), this.#brush()),
      () => painter.fillPath(this.#path(), this.#brush(), this.pick(["nonzero", "evenodd"])),
      () => painter.strokePath(this.#path(), this.#pen()),
      () => painter.drawRect(this.#rect(), { stroke: this.#pen() }),
      () => painter.drawImage(this.#rect(), this.#image()),
      () => {
        const size = this.pick([4, 9, 14, 40, 150]);
        painter.drawText(this.#point(), "Quick jog, Åß@8", { size, color: this.#brush() });
      },
      () => {
        const { x, y } = this.#point();
        const width = this.between(0.2, 9);
        const height = this.between(0.2, 19);
        for (let n = 0; n < 9; n++) {
          painter.fillRect({ x: x + n % 3 * width, y: y + Math.floor(n / 3) * height, width, height }, this.#color());
        }
      },
    ])();
  }

  #point() {
    const whole = this.chance(0.3) ? Math.round : Number;
    return { x: whole(this.between(-15, SCENE_SIZE + 5)), y: whole(this.between(-15, SCENE_SIZE + 5)) };
  }

  #rect() {
    if (this.chance(0.1)) return { x: 0, y: 0, width: SCENE_SIZE, height: SCENE_SIZE };
    return { ...this.#point(), width: this.between(0.1, 90), height: this.between(0.1, 90) };
  }

  #transform(): Transform {
    const angle = this.pick([0, 90, 180, this.between(0, 360)]);
    const half = SCENE_SIZE / 2;
    return Transform.identity.translate(half, half).rotate(angle)
      .scale(this.pick([1, -1, 0.4, 1.7]), this.pick([1, -1, 0.6])).translate(-half, -half);
  }

  #path(): Path {
    const pair = () => Object.values(this.#point()).join(" ");
    const piece = () => this.chance(0.5) ? `L${pair()}` : `C${pair()} ${pair()} ${pair()}`;
    const pieces = Array.from({ length: 2 + this.below(4) }, piece);
    return Path.fromSvg(`M${pair()}${pieces.join("")}${this.pick(["", "z"])}`);
  }

  #color(): ColorLike {
    if (this.#isPlain()) return "black";
    if (this.hasInks && this.chance(0.7)) {
      const tint = () => this.pick([0, 1, this.between(0, 1)]);
      if (this.chance(0.7)) return `device-cmyk(${tint()} ${tint()} ${tint()} ${tint()} / ${this.pick([1, 1, 0.5])})`;
      return { ...this.pick(SPOTS), tint: tint() };
    }
    const level = () => this.pick([0, 255, this.below(256), this.below(256)]);
    const gray = level();
    const channels = this.#palette === "color" && this.chance(0.7) ? [level(), level(), level()] : [gray, gray, gray];
    return `rgba(${channels}, ${this.pick([1, 1, 0.5, 0.13])})`;
  }

  #brush(): Brush {
    if (this.#isPlain() || this.chance(0.5)) return this.#color();
    const stops = [0, this.between(0, 1), 1].map((offset) => ({ offset, color: this.#color() }));
    const gradient = { stops, spread: this.pick(SPREADS) };
    const center = this.#point();
    return this.pick<() => Brush>([
      () => ({ type: "linear", ...gradient, from: center, to: this.#point() }),
      () => ({ type: "linear", ...gradient, from: center, to: { x: center.x, y: center.y + 30 } }),
      () => ({ type: "radial", ...gradient, center, radius: this.between(1, 60), focus: this.#point() }),
      () => ({ type: "conical", ...gradient, center, angle: this.between(0, 360) }),
      () => ({ type: "image", image: this.#image(), transform: this.#transform() }),
      () => ({ type: "picture", picture: tile, transform: this.#transform() }),
      () => ({ type: "hatch", pattern: "cross", color: this.#color() }),
    ])();
  }

  #pen(): Pen {
    return {
      color: this.#brush(),
      width: this.pick([0, 0.1, 1, this.between(0, 12)]),
      cap: this.pick(CAPS),
      join: this.pick(JOINS),
      miterLimit: this.between(1, 12),
      dash: this.pick([undefined, undefined, [5, 3], [0, 4], [9, 2, 1]]),
      dashOffset: this.between(-9, 9),
      cosmetic: this.chance(0.1),
    };
  }

  #image(): Image {
    const [pixelFormat, bits] = this.#isPlain()
      ? ["black1", 1] as const
      : this.hasInks && this.chance(0.5)
      ? ["cmyk8", 32] as const
      : this.pick([["rgba8", 32], ["rgb8", 24], ["gray8", 8], ["black1", 1]] as const);
    const width = this.pick([1, 7, 33, 150]);
    const height = this.pick([1, 5, 40, 130]);
    const data = new Uint8Array(Math.ceil(width * bits / 8) * height).map(() => this.below(256));
    return Image.fromPixels({ width, height, pixelFormat, data });
  }
}

/** A page of what an office prints: sharp text, boxes, rules and scans, which the kernel encodes from their runs. */
export function officeScene(seed: number): (painter: Painter) => void {
  return (painter) => {
    const random = new Random(seed);
    const colors = random.pick([["black"], ["black", "white", "#888"], ["black", "white", "#eef", "red", "#0a58ca"]]);
    const place = () => random.chance(0.15) ? 0 : random.between(-10, SCENE_SIZE);
    const extent = () => random.pick([0.1, 0.6, 2 * SCENE_SIZE, random.between(0, 60), random.between(0, 60)]);
    const rect = () => ({ x: place(), y: place(), width: extent(), height: extent() });
    const times = (most: number, draw: () => void) => Array.from({ length: random.below(most + 1) }, draw);
    const box = () => painter.fillRect(rect(), random.pick(colors));
    times(6, box);
    times(2, () => painter.drawRect(rect(), { stroke: { color: random.pick(colors), width: random.between(0, 2) } }));
    if (random.chance(0.2)) painter.clipRect(rect());
    times(random.pick([0, 0, 2]), () => {
      const [width, height] = [random.pick([1, 63, 64, 128, 700]), random.pick([1, 9, 300])];
      const data = new Uint8Array(Math.ceil(width / 8) * height).map(() => random.pick([0, 255, random.below(256)]));
      painter.drawImage(rect(), Image.fromPixels({ width, height, pixelFormat: "black1", data }));
    });
    times(random.pick([0, 3, 14]), () => {
      if (random.chance(0.15)) box();
      const style = { size: random.pick([3, 8, 11, 30]), color: random.pick(colors) };
      painter.drawText({ x: place(), y: place() }, random.pick(["Total 1,204.50", "fjWAVE_", "i", "Åg@ {%}"]), style);
    });
    times(random.pick([0, 3]), box);
  };
}
