// The option `limits`, by which a job has limits of its own.
import { checkKeys, optionError } from "../base/check.ts";
import { StateError } from "../base/errors.ts";
import { endLimits, keepLimitsIn, type Limits, limits, underLimits } from "../base/limits.ts";
import { isBrowser, newAsyncScope } from "../host/runtime.ts";

/** Runs some work under the limits of a job with these options. */
export function withLimitsOf<Result>(options: { readonly limits?: Partial<Limits> }, work: () => Result): Result {
  const given = options?.limits;
  if (given === undefined) return underLimits(limits, work);
  checkKeys("limits", given, Object.keys(limits));
  const own = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of own) {
    if (typeof value !== "number" || !(value > 0)) throw optionError(`limits.${name}`, value, "a number above 0");
  }
  if (isBrowser) {
    const message = "A browser cannot keep one job's limits from another's. Assign to the export `limits` instead.";
    throw new StateError("unsupported-runtime", message);
  }
  keepLimitsIn(newAsyncScope<Limits>);
  const all = { ...limits, ...Object.fromEntries(own) };
  const result = underLimits(all, work);
  return result instanceof Promise ? result.finally(() => endLimits(all)) as Result : result;
}
