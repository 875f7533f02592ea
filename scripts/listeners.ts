// The thesis's test of hearing: cubes in a row, each of which turns green as a humming ball passes.

import { body, creature, hearing, type HearingEntry, play, recolor, sphere, tone } from "../mod.ts";
import { simulationScript } from "./lib/simulation.ts";
import { studio } from "./lib/studio.ts";

/** The hum is this loud within about 1.5 m. */
const THRESHOLD = 0.33;

const cube = creature({
  parts: [{ name: "cube", box: [0.6, 0.6, 0.6], mass: 0, color: "gray" }],
  ears: [{ name: "ear", position: [0, 0, 0] }],
});
const cubes = [-4.5, -1.5, 1.5, 4.5].map((x, i) =>
  body(cube, { name: `cube-${i + 1}`, position: [x, 0.3, 0] })
);
const ball = sphere(0.25, {
  name: "ball",
  color: "orange",
  friction: 0,
  position: [-7, 0.25, 1],
  velocity: [3, 0, 0],
});

const isLoud = ([{ samples }]: readonly HearingEntry[]): boolean =>
  samples.some((sample) => sample > THRESHOLD);

await simulationScript({
  about: "A humming ball passes four cubes with ears. Each is green while it hears the hum loudly.",
  frames: 280,
}, async (_, show) => {
  const green = new Set<string>(), report: string[] = [];
  const frames = show(studio([...cubes, ball]), {
    title: "Listeners",
    camera: { position: [0, 4, 9], lookAt: [0, 0.3, 0] },
    senses: Object.fromEntries(cubes.map(({ name }) => [name, hearing(name)])),
    sound: ({ senses }) => [senses["cube-1"][0], senses["cube-4"][0]],
    act: ({ index, time, senses }) => [
      index === 0 && play(tone(220, 1), { from: ball, loop: true, gain: 0.5 }),
      cubes.filter(({ name }) => isLoud(senses[name]) !== green.has(name)).map(({ name }) => {
        if (!green.delete(name)) green.add(name);
        const color = green.has(name) ? "green" : "gray";
        report.push(`${time.toFixed(2)} s  ${name} turns ${color}`);
        return recolor(name, color === "green" ? "limegreen" : color);
      }),
    ],
  });
  for await (const _ of frames);
  console.log(report.join("\n") || "No cube has heard the ball yet.");
});
