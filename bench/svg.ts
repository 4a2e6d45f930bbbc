// Generated SVGs to PNG, beside resvg's native build.
import { writeFileSync } from "node:fs";
import { report, script, type Suite, timeCommands } from "./measure.ts";

const WIDTH = 1100;
const HEIGHT = 800;
const RESOLUTIONS = [96, 600];

/** Regions with long, ragged borders. */
function map(): string[] {
  return Array.from({ length: 2200 }, (_, region) => {
    const x = region % 55 * 20 + 10;
    const y = Math.floor(region / 55) * 20 + 10;
    const points = Array.from({ length: 60 }, (_, corner) => {
      const angle = corner / 30 * Math.PI;
      const radius = 11 + 2 * Math.sin(region + corner * corner);
      return `${(x + radius * Math.cos(angle)).toFixed(2)} ${(y + radius * Math.sin(angle)).toFixed(2)}`;
    });
    return `<path d="M${points.join("L")}Z" fill="hsl(${region * 37 % 360},50%,70%)" stroke="#333" stroke-width=".4"/>`;
  });
}

/** A grid, shaded bars and translucent points. It has no text, so that both sides do not depend on their fonts. */
function chart(): string[] {
  const times = (length: number, make: (at: number) => string): string[] => Array.from({ length }, (_, at) => make(at));
  return [
    '<linearGradient id="bar" x2="0" y2="1">' +
    '<stop stop-color="#0a58ca"/><stop offset="1" stop-color="#9cf"/></linearGradient>',
    ...times(20, (at) => `<path d="M0 ${at * 40}H${WIDTH}" stroke="#ccc" stroke-dasharray="4 2"/>`),
    ...times(55, (at) => {
      const top = Math.round(550 + 150 * Math.sin(at / 5));
      return `<rect x="${at * 20 + 2}" y="${top}" width="16" height="${HEIGHT - top}" fill="url(#bar)"/>`;
    }),
    ...times(1000, (at) => {
      const y = Math.round(200 + 100 * Math.sin(at / 90) + 60 * Math.sin(at * at));
      return `<circle cx="${(at * 1.1).toFixed(1)}" cy="${y}" r="4" fill="tomato" fill-opacity=".5"/>`;
    }),
  ];
}

export const svg: Suite = ({ folder, runs, only }) => {
  for (const [name, draw] of Object.entries({ map, chart })) {
    if (only.length > 0 && !only.includes(name)) continue;
    const input = `${folder}/${name}.svg`;
    const output = `${folder}/${name}.png`;
    const root = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}">`;
    writeFileSync(input, [root, ...draw(), "</svg>"].join("\n"));
    for (const dpi of RESOLUTIONS.map(String)) {
      const commands = {
        Platen: script("../src/cli/main.ts", "render", input, "-o", output, "--resolution", dpi),
        resvg: script("resvg.ts", input, output, dpi),
      };
      report(`${name} to PNG at ${dpi} dpi`, 1, "pages", timeCommands(commands, runs));
    }
  }
  return Promise.resolve();
};
