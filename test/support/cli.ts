import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../../", import.meta.url));
export const PLATEN = [
  Deno.execPath(),
  "run",
  "-A",
  "--quiet",
  "--config",
  `${root}deno.json`,
  `${root}src/cli/main.ts`,
];

/** Runs the command line, and gives its exit status and what it wrote. */
export async function platen(args, { input, env, cwd } = {}) {
  const stdin = input === undefined ? "null" : "piped";
  const options = {
    args: [...PLATEN.slice(1), ...args],
    stdin,
    stdout: "piped",
    stderr: "piped",
    env: { LC_ALL: "C", ...env },
    cwd,
  };
  const child = new Deno.Command(PLATEN[0], options).spawn();
  const fed = input === undefined ? undefined : new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  const decoder = new TextDecoder();
  await fed;
  return { status: code, bytes: stdout, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}
