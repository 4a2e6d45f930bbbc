// The picture by which a client's list shows the printer.
import { Printer } from "../../job/printer.ts";

/** In pixels, as IPP Everywhere wants them. */
export const ICON_SIZES: readonly number[] = [48, 128, 512];

const icons = new Map<number, Promise<Uint8Array>>();

export function iconOf(size: number): Promise<Uint8Array> {
  if (!icons.has(size)) icons.set(size, paintIcon(size));
  return icons.get(size)!;
}

async function paintIcon(size: number): Promise<Uint8Array> {
  const printer = new Printer({ format: "png", pageSize: "1x1in", resolution: size, margins: 0 });
  const { bytes } = await printer.print((painter) => {
    painter.fillRect({ x: 19, y: 8, width: 34, height: 18 }, "#b9c4d0");
    painter.fillRect({ x: 6, y: 24, width: 60, height: 28 }, "#27405c");
    painter.fillRect({ x: 17, y: 42, width: 38, height: 22 }, "#dfe6ee");
    for (const y of [48, 55]) painter.fillRect({ x: 23, y, width: 26, height: 3 }, "#27405c");
  });
  return bytes!;
}
