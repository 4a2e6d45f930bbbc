// How much of what was written to a TCP connection has yet to be taken. A write is done once the system has the bytes,
// and the system holds megabytes. Only Linux tells.
import { readFileSync } from "node:fs";
import type { Socket } from "node:net";

/** A row starts with its number, both ends as ADDRESS:PORT, its state, and the bytes unsent and unread, all in hex. */
const ROW = /^ *\d+: (\w+):(\w+) (\w+):(\w+) \w+ (\w+):(\w+)/gm;

/**
 * Gives a function that counts the bytes that the other end has not acknowledged, and those that it has not read if it
 * is on this machine too. The count is undefined where the system does not tell, or has forgotten the connection.
 */
export function backlogOf({ localPort, remotePort }: Socket): () => number | undefined {
  return () => {
    const rows = ["tcp", "tcp6"].flatMap((table) => [...readTable(table).matchAll(ROW)]).map((row) => {
      const [from, to, unsent, unread] = [2, 4, 5, 6].map((index) => parseInt(row[index], 16));
      return { from, to, unsent, unread };
    });
    const own = rows.find(({ from, to }) => from === localPort && to === remotePort);
    const other = rows.find(({ from, to }) => from === remotePort && to === localPort);
    // The mark for the stream's end counts as one byte.
    return own && Math.max(0, own.unsent + (other?.unread ?? 0) - 1);
  };
}

function readTable(name: string): string {
  try {
    return readFileSync(`/proc/net/${name}`, "latin1");
  } catch {
    return "";
  }
}
