// The PDF kernel: all that runs for each operator, glyph or run of a scan. It reads strangers' bytes, so every read is
// checked against the end of its data, and every loop is counted against a limit.
//
//   content/   runs content streams, and writes the commands of a recording
//   glyphs/    draws the outlines of Type 1, CFF and TrueType glyphs
//   fax.ts     unpacks CCITT, and inflate.ts small streams
export { beginPage, contentSpace, enterStream, leaveStream, runStream, stateSpace } from "./content/interpreter";
export { beginCanvas, clipsOf, outermostOf, popClips, renewCanvas, setFloor, useClip } from "./content/canvas";
export { narrow, outlineSpace } from "./content/clip";
export { commandSpace, factSpace, takeCommands } from "./content/commands";
export { addFont, metricsSpace } from "./content/fonts";
export { change } from "./content/look-up";
export { dashSpace, describePen, setDashes } from "./content/pen";
export { isShown } from "./content/state-operators";

export { drawingSpace, outlineEnd, outlineStart, partSpace } from "./glyphs/outline";
export { decrypt, drawType1 } from "./glyphs/type1";
export { drawType2 } from "./glyphs/type2";
export { drawTrueType } from "./glyphs/truetype";

export { beginFax, faxRowSpace, faxSpace, isFaxWhole, readFaxRows } from "./fax";
export { inflate, inflatedLength, inflatedStart, packedSpace } from "./inflate";
