// The markers of a list's items.
import type { Element } from "../../base/xml/element.ts";
import { boxLabel, bulletAt, indentFor, makeRoomForMarker } from "../../layout/blocks/list.ts";
import { addMarker } from "../../layout/blocks/notes.ts";
import { tagIn } from "../../layout/blocks/scope.ts";
import { addExtra, type Box } from "../../layout/box/box.ts";
import { metricsOfText } from "../../layout/box/text-metrics.ts";
import { BULLETS, markerText } from "../../layout/counter-styles.ts";
import { ARTIFACT } from "../../record/marks.ts";
import { isRightToLeft } from "../../text/bidi.ts";
import { layoutLine } from "../../text/line.ts";
import type { Computed } from "./computed.ts";
import type { Place } from "./container.ts";
import { LIST_ITEM } from "./counters.ts";
import { IS_CHECKED } from "./names.ts";
import type { Host } from "./themed-boxes.ts";

/** In ems: how far a browser's bullet stands from its text. */
const AFTER_BULLET = 0.6;

const types = new WeakMap<Box[], string>();

/** `computed` is the list's own style, or an item's. */
export function listTypeOf({ name }: Element, { inherited: { listType, lists } }: Computed): string {
  return listType ?? (name === "ol" ? "decimal" : bulletAt(Math.max(0, lists - 1)));
}

export function labelOf(element: Element, computed: Computed, host: Host, items: Box[] | undefined): string {
  const checked = element.attributes[IS_CHECKED];
  if (checked !== undefined) return boxLabel(checked === "true");
  const type = computed.inherited.listType ?? (items && types.get(items)) ?? listTypeOf(element, computed);
  return type.startsWith('"') ? type.slice(1) : markerText(host.counters.valuesOf(LIST_ITEM).at(-1)!, type);
}

export function beginList(element: Element, computed: Computed): Box[] {
  const items: Box[] = [];
  types.set(items, listTypeOf(element, computed));
  return items;
}

/** Gives an item the marker that hangs outside it. `label` was counted before its content. */
export function addItem(
  box: Box,
  label: string,
  computed: Computed,
  { host, place, items }: { host: Host; place: Place; items: Box[] | undefined },
): void {
  const { listPosition, listImage: image } = computed.inherited;
  const { text } = (computed.pseudos?.get("marker") ?? computed).style;
  if (listPosition === "inside" || (label === "" && !image)) return;
  const scope = host.scopeAt(place, computed);
  const tag = place.role === "LBody"
    ? tagIn({ ...scope, tag: place.tag.slice(0, place.tag.lastIndexOf("/")) }, "Lbl")
    : ARTIFACT;
  if (box.formatting.name === "block" && !box.inline && (text.isThemed || box.children.length === 0)) {
    makeRoomForMarker(box, scope);
  }
  addMarker(box, { label, tag, indent: 0, text, words: "" });
  items?.push(box);
  if (text.isThemed) return;
  const gap = image || Object.values(BULLETS).includes(label)
    ? AFTER_BULLET * text.size
    : label.endsWith(".")
    ? layoutLine(" ", metricsOfText(text).resolved, 0)
    : 0;
  addExtra(box, { marker: { ...box.extra!.marker!, image, gap } });
}

/** In Platen's own lists, all items make the same room for their labels, unless the list's padding has done so. */
export function alignItems({ style }: Box, items: readonly Box[], words: string): void {
  if (!style.text.isThemed) return;
  const isMirrored = isRightToLeft(words, style.text.direction);
  const isPadded = (isMirrored ? style.paddingRight : style.paddingLeft) !== 0;
  const indent = isPadded ? 0 : indentFor(items.map(({ extra }) => extra!.marker!.label), style.text);
  for (const item of items) addExtra(item, { marker: { ...item.extra!.marker!, indent, isRightToLeft: isMirrored } });
}
