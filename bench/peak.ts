import process from "node:process";

/** Prints the most memory that this process has held, in megabytes. */
export function printPeak(): void {
  const stated = Deno.build.os === "linux"
    ? /VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync("/proc/self/status"))
    : undefined;
  console.log((stated ? Number(stated[1]) : process.resourceUsage().maxRSS) * 1024 / 1e6);
}

export const NOWHERE: string = Deno.build.os === "windows" ? "NUL" : "/dev/null";
