// The codes of ITU-T T.4, as tables that are looked up by the next bits.
import { BLACK, LONG_RUN, LONGEST, MODE_BITS, MODES, readCodes, WHITE } from "../fax-codes";

/** The longest code. */
export const CODE_BITS = 13;

// An entry is sixteen times what its code stands for, plus the code's length. It is 0 where there is no code.
/** For white, and then for black. */
export let runTables: usize = 0;
export let modeTable: usize = 0;

export function makeTables(): void {
  if (runTables) return;
  runTables = heap.alloc((4 << CODE_BITS) + (2 << MODE_BITS));
  modeTable = runTables + (4 << CODE_BITS);
  memory.fill(runTables, 0, (4 << CODE_BITS) + (2 << MODE_BITS));
  const blackTable = runTables + (2 << CODE_BITS);
  readCodes(LONGEST, readCodes(WHITE, 0, runTables, addCode), runTables, addCode);
  readCodes(LONGEST, readCodes(BLACK, 0, blackTable, addCode), blackTable, addCode);
  readCodes(MODES, 0, modeTable, addCode);
}

function addCode(table: usize, index: i32, code: i32, length: i32): void {
  const spare = (table == modeTable ? MODE_BITS : CODE_BITS) - length;
  const value = index < LONG_RUN ? index : (index - LONG_RUN + 1) * LONG_RUN;
  for (let entry = code << spare; entry < (code + 1) << spare; entry++) store<u16>(table + (entry << 1), <u16> (value << 4 | length));
}
