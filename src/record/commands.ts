// What each command is. A new one does not compile until it has a row here, and a case in each switch.
import { Op } from "../../assembly/layout.ts";

export interface Traits {
  /** It puts ink on the page. */
  readonly isInk: boolean;
  /** It is painted with the current brush. */
  readonly usesPaint: boolean;
  /** Its fields start with a box. */
  readonly hasBox: boolean;
}

/** The commands that only set state for those after them. */
export type StateOp = Op.Transform | Op.Style | Op.Brush | Op.Pen;

const BARE: Traits = { isInk: false, usesPaint: false, hasBox: false };
const BRUSHED: Traits = { isInk: true, usesPaint: true, hasBox: true };
const PICTURED: Traits = { isInk: true, usesPaint: false, hasBox: true };

export const TRAITS: Readonly<Record<Op, Traits>> = {
  [Op.Transform]: BARE,
  [Op.Style]: BARE,
  [Op.Brush]: BARE,
  [Op.Pen]: BARE,
  [Op.Fill]: BRUSHED,
  [Op.Stroke]: BRUSHED,
  [Op.Text]: BRUSHED,
  [Op.Image]: PICTURED,
  [Op.EmbeddedPage]: PICTURED,
  [Op.PushClip]: { ...BARE, hasBox: true },
  [Op.PopClip]: BARE,
  [Op.BeginLayer]: BARE,
  [Op.BeginMask]: BARE,
  [Op.EndLayer]: BARE,
  [Op.Mark]: { ...BARE, hasBox: true },
  [Op.Barcode]: BRUSHED,
};

/** Ends a switch that has a case for every command. */
export function unknownCommand(op: never): never {
  throw new TypeError(`There is no command ${op}.`);
}
