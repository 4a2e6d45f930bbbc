// The process as the command line sees it. Deno has calls of its own for each, and is slow to load Node's.
import { deno, node, platform } from "./runtime.ts";

export type Signal = "SIGINT" | "SIGTERM" | "SIGHUP";

export function commandArguments(): string[] {
  return deno?.args ?? node!.argv.slice(2);
}

export function exit(status: number): never {
  return (deno ?? node!).exit(status);
}

export function isTerminal(stream: "stdin" | "stderr"): boolean {
  return deno ? deno[stream].isTerminal() : node![stream].isTTY === true;
}

export function terminalColumns(): number | undefined {
  return deno ? deno.consoleSize().columns : node!.stderr.columns;
}

export function writeText(stream: "stdout" | "stderr", text: string): void {
  if (!deno) return void node![stream].write(text);
  const bytes = new TextEncoder().encode(text);
  for (let done = 0; done < bytes.length;) done += deno[stream].writeSync(bytes.subarray(done));
}

/** Gives the call that ends the listening. */
export function onSignal(signal: Signal, listener: () => void): () => void {
  // There Deno refuses to listen for any other.
  if (deno && platform === "win32" && signal !== "SIGINT") return () => {};
  deno?.addSignalListener(signal, listener);
  node?.on(signal, listener);
  return () => {
    deno?.removeSignalListener(signal, listener);
    node?.off(signal, listener);
  };
}
