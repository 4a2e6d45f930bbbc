import { PlatenError } from "../base/errors.ts";

/** A canvas was asked for something that needs pixels, which it does not have. */
export class CanvasError extends PlatenError<"no-pixels"> {
  /** The class's name. */
  override readonly name = "CanvasError";
}

export function noPixels(call: string): CanvasError {
  const message = `${call} cannot work, as a canvas holds shapes and not pixels. Paint on a Bitmap and read its data.`;
  return new CanvasError("no-pixels", message);
}
