// Which runtime this is, and the way to Node's modules. Nothing here imports one, so a browser can load it.
import { StateError } from "../base/errors.ts";

interface Builtins {
  "node:async_hooks": typeof import("node:async_hooks");
  "node:buffer": typeof import("node:buffer");
  "node:crypto": typeof import("node:crypto");
  "node:fs": typeof import("node:fs");
  "node:module": typeof import("node:module");
  "node:os": typeof import("node:os");
  "node:path": typeof import("node:path");
  "node:process": typeof import("node:process");
  "node:timers": typeof import("node:timers");
  "node:url": typeof import("node:url");
  "node:vm": typeof import("node:vm");
  "node:worker_threads": typeof import("node:worker_threads");
  "node:zlib": typeof import("node:zlib");
}

export const OLDEST_VERSIONS = { Deno: "2.3.6", Node: "20.19.0" } as const;

const scope = globalThis as { Deno?: typeof Deno; process?: Builtins["node:process"] };

export const deno: typeof Deno | undefined = scope.Deno;
/** It is undefined under Deno, which loads much of Node for a look at `process`. Bun counts as Node. */
export const node: Builtins["node:process"] | undefined = !deno && scope.process?.versions?.node
  ? scope.process
  : undefined;
export const isBrowser: boolean = !deno && !node;

export const platform: string = deno ? deno.build.os.replace("windows", "win32") : node?.platform ?? "browser";

const imported: Partial<Builtins> = {};

/** Hands over modules that were imported, which under Deno is quicker than asking for them. */
export function provideBuiltins(modules: Partial<Builtins>): void {
  Object.assign(imported, modules);
}

/**
 * One of Node's modules, loaded now. Under Deno the first takes 25 ms, so the way of a plain job asks for none.
 *
 * @throws {StateError} In a browser.
 */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  if (isBrowser) {
    const message = "A browser has no files. Give bytes or a stream, and take the result's bytes or give a stream.";
    throw new StateError("unsupported-runtime", message);
  }
  imported[name] ??= scope.process!.getBuiltinModule(name) as Builtins[Name];
  return imported[name]!;
}

/** Under Deno it throws without the permission to read it. */
export function environment(name: string): string | undefined {
  return deno ? deno.env.get(name) : node?.env[name];
}

export function coreCount(): number {
  return node ? builtin("node:os").availableParallelism() : navigator.hardwareConcurrency;
}

/** What keeps a value through the awaits of some work. */
export function newAsyncScope<Value>(): InstanceType<typeof import("node:async_hooks").AsyncLocalStorage<Value>> {
  return new (builtin("node:async_hooks").AsyncLocalStorage)<Value>();
}

/** The bytes that the process holds. A browser does not say. */
export function residentBytes(): number {
  return deno?.memoryUsage().rss ?? node?.memoryUsage.rss() ?? 0;
}

/** @throws {StateError} If it is too old, since it would fail later in ways that say nothing of the cause. */
export function checkVersion(name: keyof typeof OLDEST_VERSIONS, version: string): void {
  const oldest = OLDEST_VERSIONS[name].split(".").map(Number);
  const difference = version.split(".", 3).map((part, at) => parseInt(part) - oldest[at]).find((gap) => gap !== 0);
  if ((difference ?? 0) >= 0) return;
  const message = `Platen needs ${name} ${OLDEST_VERSIONS[name]} or later, and this is ${version}. Upgrade ${name}.`;
  throw new StateError("unsupported-runtime", message);
}

if (deno) checkVersion("Deno", deno.version.deno);
else if (node) checkVersion("Node", node.versions.node);
else if (!("fromBase64" in Uint8Array)) {
  throw new StateError("unsupported-runtime", "Platen needs a browser of late 2025 or after. Upgrade the browser.");
}

let isWorker = false;

/** Whether this thread is one of the pool's, and not merely a worker of the program's own. */
export function isPoolThread(): boolean {
  return isWorker;
}

export function becomePoolThread(): void {
  isWorker = true;
}
