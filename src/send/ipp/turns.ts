// Most printers take one job at a time, so a process's jobs for one printer go in the order in which they are ready.

const lastInLine = new Map<string, Promise<unknown>>();

export interface Turn {
  /** Resolves when all earlier turns have been released. */
  readonly ready: Promise<unknown>;
  /** Ends the turn, or gives up the place in line. It may be called again. */
  release(): void;
}

export function takeTurn(printer: string): Turn {
  let release!: () => void;
  const ready = lastInLine.get(printer) ?? Promise.resolve();
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  const over: Promise<unknown> = ready.then(() => released).then(() =>
    lastInLine.get(printer) === over && lastInLine.delete(printer)
  );
  lastInLine.set(printer, over);
  return { ready, release };
}
