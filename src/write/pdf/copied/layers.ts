// The layers that the copied pages use, each on or off as it was.
import { Dict } from "../../../pdf/file/objects.ts";
import { textString } from "../../../pdf/file/writer.ts";
import { isHidden } from "../../../pdf/optional-content.ts";
import { type Entries, ref, verbatim } from "../objects.ts";
import type { Source } from "./source.ts";

/** Gives the entries for the catalogue. It comes after all else has been copied. */
export function layerEntries(sources: readonly Source[]): Entries {
  const groups = sources.flatMap(({ document, copier }) => {
    const properties = document.catalog.dict("OCProperties");
    const hasEvents = properties?.dict("D")?.entries.has("AS");
    return (properties?.list("OCGs") ?? []).filter((group) => group instanceof Dict).flatMap((group) => {
      const number = copier.numberOf(group);
      const isOff = isHidden(document, group, "View");
      const differsOnPaper = hasEvents && isHidden(document, group) !== isOff;
      return number === undefined ? [] : [{ group: ref(number), isOff, differsOnPaper }];
    });
  });
  if (groups.length === 0) return {};
  const OCGs = groups.map(({ group }) => group);
  const printed = groups.filter(({ differsOnPaper }) => differsOnPaper).map(({ group }) => group);
  const D = {
    Name: verbatim(textString("Default")),
    Order: OCGs,
    OFF: groups.filter(({ isOff }) => isOff).map(({ group }) => group),
    AS: printed.length > 0 ? [{ Event: "Print", Category: ["Print"], OCGs: printed }] : undefined,
  };
  return { OCProperties: { OCGs, D } };
}
