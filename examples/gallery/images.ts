import { Image, type Painter, Picture, Printer } from "platen";
import { at, BLUE, box, CORAL, GOLD, INK, INNER, paintSheet, star, TEAL } from "./sheet.ts";

function makeImage(width: number, height: number, colorAt: (x: number, y: number) => number[]): Image {
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  for (let pixel = 0; pixel < width * height; pixel++) {
    data.set(colorAt(pixel % width, Math.floor(pixel / width)), 4 * pixel);
  }
  return Image.fromPixels({ width, height, data });
}

export function checks(): Image {
  return makeImage(16, 16, (x, y) => x < 8 === y < 8 ? [31, 111, 208] : [247, 183, 51]);
}

function sunset(width: number, height: number): Image {
  return makeImage(width, height, (column, row) => {
    const x = column / width;
    const y = row / height;
    if (y > 0.78 + 0.06 * Math.sin(7 * x + 2)) return [29, 43, 58];
    if (y > 0.62 + 0.08 * Math.sin(9 * x)) return [70, 70, 120];
    return Math.hypot(1.24 * (x - 0.65), y - 0.45) < 0.17
      ? [255, 230, 150]
      : [90 + 280 * y, 110 + 40 * y, 210 - 200 * y];
  });
}

export async function paintImages(painter: Painter): Promise<void> {
  const photo = sunset(336, 272);
  const tiny = sunset(12, 10);
  const glow = makeImage(64, 64, (x, y) => [240, 96, 77, 400 - 13 * Math.hypot(x - 31.5, y - 31.5)]);
  const rings = makeImage(504, 408, (x, y) => Array(3).fill(128 + 127 * Math.cos((x * x + y * y) / 600)));
  const bars = makeImage(35, 1, (x) => Array(3).fill("10110010111001101001000110111010011"[x] === "1" ? 0 : 255));
  const ramp = Image.fromPixels({
    width: 8,
    height: 1,
    pixelFormat: "gray8",
    data: Uint8Array.from({ length: 8 }, (_, step) => 32 * step),
  });

  const badge = new Picture();
  const row = new Picture();
  await badge.print((painter) => {
    painter.drawEllipse(box(0, 0, 24, 24), { fill: BLUE, stroke: { color: INK, width: 2 } });
    painter.fillPath(star(12, 12, 9), GOLD);
  });
  await row.print((painter) => [0, 28, 56].forEach((x) => painter.drawPicture(at(x, 0), badge)));
  const loaded = await Picture.load(row.toBytes());
  const png = await new Printer({ format: "png", pageSize: { width: 84, height: 68 }, margins: 0, resolution: 144 })
    .print((painter) => painter.fillPath(star(42, 37, 32), TEAL));
  const file = await Image.load(png.bytes!);

  paintSheet(painter, "Images and pictures", {
    "An image": () => painter.drawImage(INNER, photo),
    "Source rectangle": () => painter.drawImage(INNER, photo, box(150, 70, 147, 119)),
    "Enlarged, smooth": () => painter.drawImage(INNER, tiny),
    "Enlarged, nearest": () => {
      painter.smoothImages = false;
      painter.drawImage(INNER, tiny);
    },
    "Shrunk by area": () => painter.drawImage(INNER, rings),
    "Turned and mirrored": () => {
      painter.translate(52, 44);
      painter.rotate(-15);
      painter.scale(-1, 1);
      painter.drawImage(box(-36, -28, 72, 56), photo);
    },
    "With alpha": () => {
      painter.fillRect(box(10, 38, 84, 12), INK);
      painter.drawImage(box(18, 10, 68, 68), glow);
    },
    "Tiled": () => painter.drawTiledImage(INNER, photo, box(10, 10, 28, 23)),
    "Black and white stays crisp": () => painter.drawImage(INNER, bars),
    "Grey pixels, faded": () => {
      painter.opacity = 0.6;
      painter.drawImage(INNER, ramp);
    },
    "From a PNG file": () => painter.drawImage(INNER, file),
    "Clipped": () => {
      painter.clipPath(star(52, 48, 40));
      painter.drawImage(box(4, 4, 96, 80), photo);
    },
    "A picture and its bounds": () => {
      painter.translate(22, 14);
      painter.scale(2.5);
      painter.drawPicture(at(0, 0), badge);
      painter.drawRect(badge.boundingRect, { stroke: { color: CORAL, cosmetic: true, dash: [3, 2] } });
    },
    "Nested pictures": () => [16, 48].forEach((y) => painter.drawPicture(at(12, y), row)),
    "Saved, loaded and faded": () => {
      painter.opacity = 0.4;
      painter.drawPicture(at(12, 32), loaded);
    },
  });
}
