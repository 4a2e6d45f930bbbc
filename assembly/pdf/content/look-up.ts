// Operators that need the resources are the host's. What one did to the state is remembered by its bytes, since a
// stream sets the same few fonts, colours and graphics states again and again.
import { Region } from "../../memory";
import { lookUp } from "../host";
import { frame, setStated } from "./frame";

const SLOT_BITS = 9;
const MAX_KEY: usize = 64;
const MAX_CHANGES = 14;
const CHANGE_BYTES = 12;

/**
 *   | Memo | key, MAX_KEY bytes | value, field | value, field | ...
 */
@unmanaged
class Memo {
  /** It is 0 while the slot is empty. */
  stream: i32;
  context: i32;
  length: usize;
  count: i32;
}

const KEY_AT: usize = 16;
const CHANGES_AT: usize = KEY_AT + MAX_KEY;
const SLOT_BYTES = 256;

const slots = new Region();
let pending = changetype<Memo>(0);

/** The operator in hand does the same whenever these bytes and the `context` are the same. */
export function runByResources(start: usize, end: usize, context: i32): void {
  const length = end - start;
  let hash = <u32> context;
  for (let at = start; at < start + min(length, MAX_KEY); at++) hash = (hash ^ load<u8>(at)) * 0x01000193;
  const slot = slots.reserve(SLOT_BYTES << SLOT_BITS) + (hash * 0x9e3779b1 >> (32 - SLOT_BITS)) * SLOT_BYTES;
  const memo = changetype<Memo>(slot);
  const isKnown = memo.stream == frame.serial && memo.context == context && memo.length == length;
  if (isKnown && memory.compare(slot + KEY_AT, start, length) == 0) {
    for (let at = slot + CHANGES_AT, left = memo.count; left > 0; left--, at += CHANGE_BYTES) {
      setStated(load<i32>(at, 8), load<f64>(at));
    }
    return;
  }
  memo.stream = 0;
  memo.count = 0;
  pending = memo;
  const isSteady = lookUp(frame.start, frame.lexer.at);
  if (!isSteady || length > MAX_KEY || memo.count > MAX_CHANGES) return;
  memo.stream = frame.serial;
  memo.context = context;
  memo.length = length;
  memory.copy(slot + KEY_AT, start, length);
}

/** The host calls it within `lookUp`. */
export function change(place: i32, value: f64): void {
  setStated(place, value);
  const at = changetype<usize>(pending) + CHANGES_AT + pending.count * CHANGE_BYTES;
  if (pending.count++ >= MAX_CHANGES) return;
  store<f64>(at, value);
  store<i32>(at, place, 8);
}
