// A sense of one's own that forks the world, and reports what will be felt in half a second.

import {
  body,
  contact,
  loadCreature,
  rectRegion,
  type Sense,
  simulate,
  snapshot,
  sphere,
  touch,
} from "../mod.ts";
import { simulationScript } from "./lib/simulation.ts";
import { studio } from "./lib/studio.ts";

/** What `sense` will report in so many seconds, if no one does anything. */
function prescience<Reading>(sense: Sense<Reading>, seconds: number): Sense<Reading> {
  return (state) => {
    using future = simulate(snapshot(state));
    for (let i = 0; i < Math.round(seconds * state.fps); i++) future.step();
    return sense(future.state);
  };
}

const TOP = rectRegion([16, 0], [31, 15]);

await simulationScript(
  { about: "A cube feels a falling ball before it lands.", frames: 90 },
  async (_, show) => {
    const cube = body(
      await loadCreature(new URL("../fixtures/touch_cube/touch_cube.glb", import.meta.url)),
    );
    const ball = sphere(0.3, { color: "orange", position: [0, 5, 0] });
    const frames = show(studio([cube, ball]), {
      title: "Prescience",
      senses: { foreseen: prescience(touch(cube), 0.5), felt: touch(cube) },
    });
    const awaited = new Set(["foreseen", "felt"] as const);
    for await (const { time, senses } of frames) {
      for (const name of awaited) {
        if (contact(TOP, senses[name][0]) === 0) continue;
        console.log(`${time.toFixed(2)} s  the ball is ${name}`);
        awaited.delete(name);
      }
    }
    if (awaited.size > 0) console.log(`The ball is not yet ${[...awaited].join(" or ")}.`);
  },
);
