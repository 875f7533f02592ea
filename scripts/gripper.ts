// A sliding gripper lifts a cube of unknown weight. It starts too gently, and tightens whenever its
// pads feel that the shear is nearing what friction can bear.

import {
  body,
  box,
  creature,
  drive,
  jointState,
  loadEngine,
  move,
  pose,
  pressure,
  type PressureEntry,
  withSenses,
  type World,
} from "../mod.ts";
import { simulationScript } from "./lib/simulation.ts";
import { studio } from "./lib/studio.ts";

const STRENGTH = 40, FRICTION = 0.8, LIFT = 0.1;
/** It tightens while shear is above this share of the squeeze: half of what would slip. */
const MAX_SHEAR = FRICTION / 2;

const SIDES = [["left", -1], ["right", 1]] as const;
const gripper = body(withSenses(
  creature({
    name: "gripper",
    parts: [
      { name: "palm", box: [0.14, 0.02, 0.04], position: [0, 0.085, 0], mass: 0, color: "#46536a" },
      ...SIDES.map(([name, x]) => ({
        name,
        box: [0.01, 0.06, 0.03],
        position: [0.04 * x, 0.04, 0],
        mass: 0.05,
        friction: FRICTION,
        color: "#5cc8ff",
      } as const)),
    ],
    joints: SIDES.map(([name, x]) => ({
      name,
      type: "slider",
      parts: ["palm", name],
      position: [0.04 * x, 0.075, 0],
      axis: [-x, 0, 0],
      limit: [0, 0.03],
      damping: 5,
      // The jaws are geared together, which keeps the cube in the middle.
      ...name === "right" && { mimic: { joint: "left" } },
    } as const)),
    motors: [{ name: "squeeze", joint: "left", mode: "force", strength: STRENGTH }],
  }),
  { skin: { spacing: 0.004, parts: ["left", "right"] } },
));

/** The newtons that press on the pads, and the newtons of friction that pull them down. */
function loadOn(pads: readonly PressureEntry[]): { squeeze: number; shear: number } {
  const squeeze = pads.flatMap(({ normal }) => [...normal]).reduce((a, b) => a + b);
  const upward = pads.flatMap(({ shear }) => [...shear.filter((_, i) => i % 3 === 1)]);
  return { squeeze, shear: -upward.reduce((a, b) => a + b) };
}

/** The palm's height: still for a second while the jaws close, and then two seconds of lifting. */
function heightAt(time: number): number {
  return LIFT * (1 - Math.cos(Math.PI * Math.max(0, Math.min(1, (time - 1) / 2)))) / 2;
}

await simulationScript({
  about: "A gripper lifts a cube, tightens when it feels shear, and holds the cube for a minute.",
  frames: 63 * 60,
  flags: {
    grams: { type: "integer", min: 1, default: 200, help: "The cube's mass" },
    numb: { type: "boolean", help: "Ignore the shear, and so never tighten" },
    engine: {
      type: "string",
      choices: ["default", "mujoco"],
      default: "default",
      help: "The physics engine",
    },
    json: { type: "boolean", help: "Print the readings at the end as JSON" },
  },
}, async ({ grams, numb, engine, json }, show) => {
  const cube = box([0.04, 0.04, 0.04], {
    name: "cube",
    mass: grams / 1000,
    friction: FRICTION,
    position: [0, 0.02, 0],
    color: "#ffb454",
  });
  let grip = 0.5 / STRENGTH, lifted: number | undefined, result;

  const frames = show(
    studio([gripper, cube], { engine: await loadEngine(engine as World["engine"]) }),
    {
      title: "Gripper",
      camera: { position: [0.16, 0.2, 0.36], lookAt: [0, 0.1, 0], height: 412 },
      senses: { pads: pressure(gripper), jaws: jointState(gripper), cube: pose(cube) },
      act({ time, senses }) {
        const { squeeze, shear } = loadOn(senses.pads);
        if (!numb && shear > MAX_SHEAR * squeeze) grip = Math.min(1, 1.25 * grip);
        return [
          drive(gripper, { squeeze: grip }),
          move(gripper, { position: [0, heightAt(time), 0] }),
        ];
      },
      caption: () => `squeezing with ${(grip * STRENGTH).toFixed(1)} N`,
    },
  );
  for await (const { time, senses } of frames) {
    const height = senses.cube[0].position[1] - 0.02;
    if (time >= 3) lifted ??= height;
    result = { time, height, creep: (lifted ?? height) - height, ...loadOn(senses.pads) };
  }
  const { time, height, creep, squeeze, shear } = result!;
  console.log(
    json
      ? JSON.stringify(result)
      : `After ${time.toFixed(0)} s the cube is ${
        (1000 * height).toFixed(1)
      } mm up, and has crept ` +
        `${(1000 * creep).toFixed(2)} mm. The pads feel ${squeeze.toFixed(2)} N of squeeze and ${
          shear.toFixed(2)
        } N of shear.`,
  );
});
