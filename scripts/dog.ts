// A dog that was rigged and animated in Blender trots by its motors, and feels its own gait.

import { animate, body, loadCreature, loadEngine, pose, pressure, type World } from "../mod.ts";
import { simulationScript } from "./lib/simulation.ts";
import { studio } from "./lib/studio.ts";

/** A paw is down when it bears more newtons than this. */
const MIN_LOAD = 5;
/** How many of the last frames are reported: four strides. */
const SHOWN = 70;

await simulationScript({
  about: "Trots a rigged dog for 3 m and more, and prints its gait from the pressure on its paws.",
  frames: 300,
  flags: {
    engine: {
      type: "string",
      choices: ["default", "mujoco"],
      default: "default",
      help: "The physics engine",
    },
    json: { type: "boolean", help: "Print the trunk's travel and the paws' loads as JSON" },
  },
}, async ({ engine, json }, show) => {
  const model = new URL("../fixtures/dog/dog.blend", import.meta.url);
  const dog = body(await loadCreature(model, { rig: true }));
  const trunk = dog.creature.parts.findIndex(({ name }) => name === "trunk");
  const start = dog.creature.parts[trunk].position;

  const frames = show(studio([dog], { engine: await loadEngine(engine as World["engine"]) }), {
    title: "Dog",
    camera: { position: [0.5, 0.35, 1.3], lookAt: [0, 0.03, 0], follow: dog, height: 412 },
    senses: { paws: pressure(dog), pose: pose(dog) },
    act: ({ index }) => index === 0 && animate(dog, { clip: "trot", loop: true }),
  });
  const loads: Record<string, number[]> = {};
  let travel = [0, 0, 0];
  for await (const { senses } of frames) {
    for (const { name, normal } of senses.paws) {
      loads[name] = [...loads[name] ?? [], normal.reduce((a, b) => a + b)].slice(-SHOWN);
    }
    travel = senses.pose[trunk].position.map((value, axis) => value - start[axis]);
  }
  if (json) return console.log(JSON.stringify({ travel, loads }));
  console.log(`The dog trotted ${travel[0].toFixed(2)} m. Its paws felt these last steps:`);
  for (const [paw, own] of Object.entries(loads)) {
    console.log(paw.padEnd(12), own.map((load) => load > MIN_LOAD ? "█" : "·").join(""));
  }
});
