// The thesis's first test of touch: a cube with skin on every face, pelted by balls.

import {
  body,
  despawn,
  type Effects,
  loadCreature,
  pose,
  push,
  seededRandom,
  spawn,
  sphere,
  touch,
  type TouchEntry,
  type Vec3,
} from "../mod.ts";
import { simulationScript } from "./lib/simulation.ts";
import { studio } from "./lib/studio.ts";

const COLORS = ["#ffb454", "#7ee08a", "#ff7a8a", "#c39bff", "#f2e36b"];
/** When there are this many balls, the oldest makes way for the next. */
const MAX_BALLS = 24;
const FLIGHT_SECONDS = 0.6;

/** Gives the effects of one more throw: from a random side, in an arc that ends on the cube. */
function thrower(seed: number): (target: Vec3) => Effects {
  const random = seededRandom(seed);
  let thrown = 0;
  return ([x, y, z]) => {
    const angle = 2 * Math.PI * random(), aim = 0.8 * (random() - 0.5);
    const [dx, dy, dz] = [3 * Math.cos(angle), 2.5 * random(), 3 * Math.sin(angle)];
    const ball = sphere(0.12 + 0.14 * random(), {
      name: `ball-${thrown}`,
      mass: 0.3,
      color: COLORS[thrown % COLORS.length],
      position: [x + dx, y + dy, z + dz],
      velocity: [
        (aim - dx) / FLIGHT_SECONDS,
        (0.3 - dy) / FLIGHT_SECONDS + 9.81 * FLIGHT_SECONDS / 2,
        (aim - dz) / FLIGHT_SECONDS,
      ],
    });
    const oldest = thrown++ - MAX_BALLS;
    return [oldest >= 0 && despawn(`ball-${oldest}`), spawn(ball)];
  };
}

function feelersInContact([{ distance, length }]: readonly TouchEntry[]): number {
  return distance.filter((each, i) => each < length[i]).length;
}

await simulationScript({
  about: "Pelts a cube that has skin on every face with balls, and reports what it feels.",
  frames: 360,
  flags: {
    every: { type: "integer", min: 1, default: 15, help: "Frames between throws" },
    seed: { type: "integer", default: 1, help: "Chooses the throws" },
  },
}, async ({ every, seed }, show) => {
  const model = new URL("../fixtures/touch_cube/touch_cube.glb", import.meta.url);
  const cube = body(await loadCreature(model));
  const throwAt = thrower(seed);
  const felt = new Set<number>();

  const frames = show(studio([cube], { impactSounds: true }), {
    title: "Touch cube",
    camera: { position: [-1.7, 2.3, 3], lookAt: [0, 0.5, 0], height: 412 },
    senses: { skin: touch(cube), pose: pose(cube) },
    act: ({ index, senses }) => index % every === 0 && throwAt(senses.pose[0].position),
    keys: {
      b: {
        label: "throw a ball",
        act: (down, { senses }) => down && throwAt(senses.pose[0].position),
      },
      j: {
        label: "toss the cube",
        act: (down) => down && push(cube, { force: [0, 1500, 0], torque: [250, 0, 120] }),
      },
    },
    caption: ({ senses }) => `${feelersInContact(senses.skin)} feelers in contact`,
  });
  let [least, most] = [Infinity, 0];
  for await (const { senses } of frames) {
    const [{ distance, length }] = senses.skin, count = feelersInContact(senses.skin);
    distance.forEach((each, i) => each < length[i] && felt.add(i));
    [least, most] = [Math.min(least, count), Math.max(most, count)];
  }
  console.log(
    `Between ${least} and ${most} feelers were in contact at once, and ${felt.size} in all.`,
  );
});
