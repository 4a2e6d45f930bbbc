// What the PDF kernel asks of its host. Any call may throw, which ends the page or the glyph.
import "../host";
import { GlyphDamage, Part, Problem } from "./layout";

/** Counts operators against the page's limit, and throws if the job has been stopped. */
@external("pdf", "spend")
export declare function spendOnHost(operators: f64, pathSegments: i32): void;

/** The operator at fault lies between two places. */
@external("pdf", "report")
export declare function report(problem: Problem, start: usize, end: usize): void;

/** Runs an operator that needs the resources, through `change`. Says whether it will always do the same. */
@external("pdf", "lookUp")
export declare function lookUp(start: usize, end: usize): bool;

@external("pdf", "isHidden")
export declare function isHidden(start: usize, end: usize): bool;

/** Runs the operator whose operands are at `start`, which draws an object, and gives where it ends. */
@external("pdf", "drawObject")
export declare function drawObject(start: usize): usize;

/** Has the commands so far added to the recording. */
@external("pdf", "drain")
export declare function drain(): void;

// These paint what takes more than one command: a pattern, a soft mask or a knockout.
@external("pdf", "fillPath")
export declare function fillOnHost(start: usize, end: usize, matrix: usize, rule: i32, shape: i32): void;
@external("pdf", "strokePath")
export declare function strokeOnHost(start: usize, end: usize): void;
@external("pdf", "paintRun")
export declare function paintRunOnHost(run: usize, start: usize, end: usize): void;

/** Fills in a font's fields, and says whether it could. */
@external("pdf", "describeFont")
export declare function describeFont(font: usize): bool;

/** The font's place in the list of the canvas's recording. */
@external("pdf", "placeOfFont")
export declare function placeOfFont(font: usize): i32;

@external("pdf", "lengthOfCode")
export declare function lengthOfCode(font: usize, start: usize, end: usize): i32;

/** Fills in `metricsSpace()`, and says whether the glyph is sound, so that it need not be asked about again. */
@external("pdf", "describeGlyph")
export declare function describeGlyph(font: usize, code: u32, length: i32, needsOutline: bool): bool;

/** The place is in text space, and `line` is the matrix from there to user space. */
@external("pdf", "useGlyph")
export declare function useGlyph(font: usize, code: u32, length: i32, uses: i32, line: usize, x: f64, y: f64): void;

/** Narrows the clip to the glyphs that were used for it. */
@external("pdf", "clipToGlyphs")
export declare function clipToGlyphs(): void;

/** Copies part of a font to the place that `partSpace` gives, and returns its length, or -1 if there is none. */
@external("pdf", "readPart")
export declare function readPart(part: Part, index: i32): i32;

/** It never returns. */
@external("pdf", "failGlyph")
export declare function failGlyph(damage: GlyphDamage): void;
