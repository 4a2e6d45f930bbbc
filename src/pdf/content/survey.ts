// Counts a page's operators without running them. Forms that draw one another many times over take no time to count.
import { jobLimits } from "../../base/limits.ts";
import { spend } from "../file/meter.ts";
import { type Dict, Stream, type Value } from "../file/objects.ts";
import { isHidden } from "../optional-content.ts";
import { isDamage } from "../problems.ts";
import type { PageContext } from "./context.ts";
import { Operations } from "./operations.ts";
import { indexOfText } from "../../base/bytes.ts";
import type { Recording } from "../../record/recording.ts";

/** What starting on a stream costs, and how many of its bytes cost as much as one operator. */
export const STREAM_COST = 32;
const BYTES_PER_OPERATOR = 64;
const WORDS_PER_OPERATOR = 16;
/** An operator takes a letter and a space at least. */
const MIN_OPERATOR_BYTES = 2;

/** In operators, apart from its own. */
export function costOfStream(content: Uint8Array): number {
  return STREAM_COST + content.length / BYTES_PER_OPERATOR;
}

/** In operators: to paint it once more. */
export function costOfRecording({ words }: Recording): number {
  return words.length / WORDS_PER_OPERATOR;
}

/** `resources` are searched from the last. */
export function findResource(resources: readonly Dict[], kind: string, name: Value): Value {
  for (let at = resources.length - 1; at >= 0 && typeof name === "string"; at--) {
    const found = resources[at].dict(kind)?.get(name) ?? null;
    if (found !== null) return found;
  }
  return null;
}

/** Whether a page's content and its forms are past `pageOperators`. Patterns and glyphs do not count here. */
export function hasTooManyOperators(page: PageContext, content: Uint8Array, resources: Dict): boolean {
  const max = jobLimits().pageOperators;
  if (content.length / MIN_OPERATOR_BYTES <= max && indexOfText(content, "Do") < 0) return false;
  const counts = new Map<number, number>();

  const countOfForm = (form: Value, outer: readonly Dict[], depth: number): number => {
    if (!(form instanceof Stream) || form.name("Subtype") !== "Form" || depth >= jobLimits().nesting) return 0;
    if (!counts.has(form.id)) {
      // One that draws itself is left out when it is run.
      counts.set(form.id, 0);
      const scope = [...outer, form.dict("Resources") ?? []].flat();
      if (!isHidden(page.stores.document, form.get("OC"))) {
        counts.set(form.id, count(page.contentOf(form), scope, depth));
      }
    }
    return counts.get(form.id)!;
  };

  const count = (content: Uint8Array, scope: readonly Dict[], depth: number): number => {
    let total = costOfStream(content);
    try {
      for (const operations = new Operations(content); total <= max && operations.next(); total++) {
        spend(1);
        if (operations.operator !== "Do") continue;
        const form = findResource(scope, "XObject", operations.operands[operations.count - 1]);
        total += countOfForm(form, scope, depth + 1);
      }
    } catch (error) {
      if (!isDamage(error)) throw error;
    }
    return total;
  };

  return count(content, [resources], 0) > max;
}
