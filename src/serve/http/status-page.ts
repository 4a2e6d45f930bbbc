// The page that shows a server's printer and its queue. It has no script, and nothing on it acts.
import { escapeXml } from "../../base/xml/write.ts";
import { pageSizeOf } from "../../send/ipp/job/paper.ts";
import { type Client, hasEnded, type Job } from "../queue/queue.ts";
import { PATH, type Service } from "../service.ts";

const SHOWN = { waiting: 200, ended: 50 };
/** In milliseconds. */
const IDENTIFIED_FOR = 60_000;
const STATES = { idle: "Ready", processing: "Printing", stopped: "Stopped" };
const STYLE =
  `:root{color-scheme:light dark}body{font:15px/1.4 system-ui,sans-serif;max-width:60em;margin:2em auto;padding:0 1em}
table{border-collapse:collapse;width:100%}th,td{text-align:left;vertical-align:top;padding:.3em .8em .3em 0;
border-bottom:1px solid #8884}td{overflow-wrap:anywhere}dt{float:left;width:6em;opacity:.7}dd{margin:0 0 .2em 6em}`;

export function statusPage(service: Service, client: Client, host: string): string {
  const { name, settings, queue, target: { traits, condition }, status, identifiedAt = -Infinity } = service;
  const facts = {
    State: [STATES[status.state], status.message].filter(Boolean).join(": "),
    Address: `ipp://${host}${PATH}`,
    Printer: service.model,
    Location: settings.location,
    Paper: (traits.loadedMedia.length > 0 ? traits.loadedMedia : [traits.defaultMedium]).map(pageSizeOf).join(", "),
    Supplies: condition?.supplies.map(({ name, level }) => level === undefined ? name : `${name} ${level}%`).join(", "),
    Notice: Date.now() - identifiedAt < IDENTIFIED_FOR ? "A client has just asked this printer to show itself." : "",
  };
  const table = (title: string, jobs: readonly Job[]): string => {
    const rows = jobs.map((job) => {
      const [name, user, message] = service.maySee(job, client)
        ? [job.name, job.user, job.message]
        : ["Private", "", ""];
      const state = [job.isOpen ? "arriving" : job.state, message].filter(Boolean).join(": ");
      return `<tr>${[job.id, name, user, job.pages || "", state].map((cell) => element("td", cell)).join("")}</tr>`;
    });
    const head = ["Job", "Name", "User", "Pages", "State"].map((cell) => element("th", cell)).join("");
    return element("h2", title) +
      (rows.length > 0 ? `<table><tr>${head}</tr>\n${rows.join("\n")}</table>` : "<p>None.</p>");
  };
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="refresh" content="5">${
    element("title", name)
  }<link rel="icon" href="/icon-48.png"><style>${STYLE}</style>
${element("h1", name)}
<dl>${Object.entries(facts).map(([term, fact]) => fact ? element("dt", term) + element("dd", fact) : "").join("")}</dl>
${table(`Waiting (${queue.active.size})`, [...queue.active].slice(0, SHOWN.waiting))}
${table("Ended", queue.all.filter(hasEnded).slice(-SHOWN.ended).reverse())}
</html>
`;
}

function element(tag: string, text: string | number): string {
  return `<${tag}>${escapeXml(`${text}`)}</${tag}>`;
}
