// Decodes rasters with libcups, and image files with Pillow.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inFolder } from "./folder.ts";
import { PYTHON, toolText } from "./tools.ts";

export interface DecodedPage {
  readonly width: number;
  readonly height: number;
  /** Pillow's name for the kind of pixel: "1", "L", "RGB" or "CMYK". */
  readonly mode: string;
  /** Of the pixels as RGB, unless they are inks, so that pages of different depths can be compared. */
  readonly digest: string;
}

const SCRIPT = `
import hashlib, json, sys
sys.path.insert(0, sys.argv[1])
from cups_raster import Image, pages

def read(path, turn):
    is_image = open(path, "rb").read(4) not in (b"RaS2", b"3SaR", b"UNIR")
    if is_image:
        Image.open(path).verify()
    for image in [Image.open(path)] if is_image else (image for _, image in pages(path)):
        if turn and image.width > image.height:
            image = image.transpose(Image.ROTATE_90)
        digest = hashlib.sha256((image if image.mode == "CMYK" else image.convert("RGB")).tobytes()).hexdigest()
        yield {"width": image.width, "height": image.height, "mode": image.mode, "digest": digest}

print(json.dumps([list(read(path, sys.argv[2] == "true")) for path in sys.argv[3:]]))
`;

/** The pages of each PWG, URF or image file. With `turn`, a wide page is first turned anticlockwise, as paper feeds. */
export async function decode(files: readonly Uint8Array[], turn = false): Promise<DecodedPage[][]> {
  let text = "";
  await inFolder(async (folder) => {
    const paths = files.map((_, index) => join(folder, `${index}`));
    await Promise.all(files.map((bytes, index) => writeFile(paths[index], bytes)));
    const here = fileURLToPath(new URL(".", import.meta.url));
    text = await toolText(PYTHON, ["-B", "-c", SCRIPT, here, `${turn}`, ...paths]);
  });
  return JSON.parse(text);
}
