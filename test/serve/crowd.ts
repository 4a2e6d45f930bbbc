// Many clients at one server, which is killed and started again in their midst.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Operation } from "../../src/send/ipp/message.ts";
import { ask, keyword, label, named, numbersIn, print, rawPort, until } from "./support.ts";

export interface Crowd {
  /** By each label's number: how often it reached the printer. */
  readonly printed: Map<number, number>;
  /** What the server says of it in the end, as IPP's `job-state`. */
  readonly states: Map<number, number>;
  /** Those whose clients heard that the server had them, and that it had cancelled them. */
  readonly accepted: Set<number>;
  readonly canceled: Set<number>;
}

interface Plan {
  /** The command line, up to "serve". */
  readonly command: readonly string[];
  readonly spool: string;
  readonly jobs: number;
  readonly clients: number;
  /** How many labels the printer has had at each kill. */
  readonly killsAt: readonly number[];
  onPrinted?(count: number, pid: number): void;
}

export async function crowd(
  { command: [program, ...args], spool, jobs, clients, killsAt, onPrinted }: Plan,
): Promise<Crowd> {
  let count = 0;
  let restarting: Promise<void> | undefined;
  const onConnection = (): void => {
    count++;
    onPrinted?.(count, child.pid!);
    if (killsAt.includes(count)) restarting = stop("SIGKILL").then(start);
  };
  await using port = await rawPort({ onConnection });
  const flags = ["serve", "-d", port.uri, "-f", "zpl", "-r", "203", "--spool", spool, "--no-announce", "--listen", "0"];
  let child: ReturnType<typeof spawn>;
  let uri = "";
  async function start(): Promise<void> {
    child = spawn(program, [...args, ...flags], { stdio: ["ignore", "pipe", "ignore"] });
    uri = /ipp:\S+/.exec(`${await once(child.stdout!, "data")}`)![0];
  }
  async function stop(signal: "SIGKILL" | "SIGTERM"): Promise<void> {
    const closed = once(child, "close");
    child.kill(signal);
    await closed;
  }
  await start();
  const accepted = new Set<number>();
  const canceled = new Set<number>();
  let next = 0;
  try {
    await Promise.all(Array.from({ length: clients }, async (_, client) => {
      const user = `user${client}`;
      for (let number = next++; number < jobs; number = next++) {
        // The queue stays short, so that the kills meet jobs at each stage.
        while (number - count - canceled.size > 10 * clients) await sleep(5);
        await restarting;
        try {
          const { id } = await print({ uri }, label(number), { user, operation: { "job-name": named(`${number}`) } });
          if (id) accepted.add(number);
          if (number % 10 === 3 && (await ask(uri, Operation.cancelJob, { user, id })).status === 0) {
            canceled.add(number);
          }
        } catch {
          // It cannot know whether the job was taken, so it does not send it again.
        }
      }
    }));
    const operation = {
      "which-jobs": keyword("all"),
      "requested-attributes": keyword("job-name", "job-state", "job-state-reasons"),
    };
    let all: Record<string, never[]>[] = [];
    await until(async () => {
      await Promise.all([sleep(100), restarting]);
      all = (await ask(uri, Operation.getJobs, { operation }).catch(() => undefined))?.jobs ?? [];
      return all.length > 0 &&
        all.every((job) => job["job-state"][0] > 5 || job["job-state-reasons"][0] === "job-incoming");
    });
    const printed = new Map<number, number>();
    for (const number of numbersIn(port.jobs)) printed.set(number, (printed.get(number) ?? 0) + 1);
    return {
      printed,
      accepted,
      canceled,
      states: new Map(all.map((job) => [Number(job["job-name"][0]), job["job-state"][0]])),
    };
  } finally {
    await restarting;
    await stop("SIGTERM");
  }
}
