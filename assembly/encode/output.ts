// The encoded bytes that wait for the host.
import { Region } from "../memory";

const space = new Region();
export let outputLength: usize = 0;

@inline
export function outputStart(): usize {
  return space.start;
}

/** Makes room for more bytes, and returns where they go. */
@inline
export function outputRoom(bytes: usize): usize {
  return space.reserve(outputLength + bytes) + outputLength;
}

@inline
export function endOutputAt(end: usize): void {
  outputLength = end - space.start;
}

export function clearOutput(): void {
  outputLength = 0;
}
