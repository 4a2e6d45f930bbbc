// Images, and other boxes whose content is one picture.
import { addExtra, type Box, type Formatting, newBox } from "./box.ts";
import { FLAGS } from "./fragment.ts";
import { finish } from "./layout.ts";
import { DEFAULT_OBJECT, down, heightFor, ratioOf } from "./sizes.ts";
import { type Art, orElse, type Style } from "./style.ts";

const REPLACED: Formatting = {
  name: "replaced",
  measure(box) {
    const art = box.extra!.art!;
    const width = orElse(art.width, orElse(art.height * ratioOf(box), DEFAULT_OBJECT.width));
    return { min: width, max: width };
  },
  layOut(box, sizes) {
    const { edges, width } = sizes;
    const own = orElse(box.extra!.art!.height, DEFAULT_OBJECT.height) + down(edges);
    return finish(box, sizes, {
      children: [],
      natural: orElse(heightFor(box, width, edges), own),
      flags: FLAGS.monolithic,
    });
  },
};

export function replacedBox(style: Style, tag: string, art: Art, alt: string | undefined): Box {
  return addExtra(newBox(REPLACED, style, tag), { art, alt });
}
