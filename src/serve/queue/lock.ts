// Keeps a second server out of a spool, where both would print each job.
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import process from "node:process";
import { OutputError } from "../../base/errors.ts";
import { codeOf } from "../../host/system-error.ts";

/** In milliseconds. A process's number is used again, so a lock also shows that it is alive by being touched. */
const HEARTBEAT = 5000;
const STALE_AFTER = 6 * HEARTBEAT;

const held = new Set<string>();

/** Gives what unlocks it. */
export function lock(path: string): () => void {
  for (;;) {
    try {
      writeFileSync(path, `${process.pid}\n`, { flag: "wx" });
      break;
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw error;
    }
    const holder = Number(readFileSync(path, "utf8"));
    if (held.has(path) || (isRunning(holder) && Date.now() - statSync(path).mtimeMs < STALE_AFTER)) {
      const message =
        `Another server (process ${holder}) has the spool. Stop it, or give this one another name or spool.`;
      throw new OutputError("write-failed", message);
    }
    rmSync(path, { force: true });
  }
  held.add(path);
  const timer = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // The jobs will say what is wrong with the spool.
    }
  }, HEARTBEAT);
  return () => {
    clearInterval(timer);
    held.delete(path);
    rmSync(path, { force: true });
  };
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
