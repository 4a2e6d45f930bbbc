// How near is near enough, and how far is too far. Lengths are in pixels.

/** Points this near are one point. It is far below the 1/256 of fixed point, and far above the error of an f64. */
export const SAME_POINT: f64 = 1e-7;
/** Added before rounding, so that sizes that differ only by the error of arithmetic round alike. */
export const NUDGE: f64 = 1e-6;
/** A slope or an area below this is none. */
export const NEGLIGIBLE: f64 = 1e-9;
/** With eight bits of fraction, coordinates up to this and their differences fit an i32. */
export const FARTHEST: f64 = 4e6;

// How far a flattened curve may stray. A soft edge shows a smaller error than a sharp one does. A stroke may stray
// further than a fill, since both its sides move together. A cached glyph is flattened once and seen often.
export const SOFT_FILL_ERROR: f64 = 0.05;
export const SHARP_FILL_ERROR: f64 = 0.15;
export const SOFT_STROKE_ERROR: f64 = 0.1;
export const SHARP_STROKE_ERROR: f64 = 0.2;
export const CACHED_GLYPH_ERROR: f64 = 0.03;
export const LARGE_GLYPH_ERROR: f64 = 0.1;
/** A barcode's module that is this little short of a whole number of pixels has that number. */
export const MODULE_SLACK: f64 = 0.001;
