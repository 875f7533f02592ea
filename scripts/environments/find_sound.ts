// Drive to a hum that is 3 m away in any direction, within eight seconds. Only the ears tell where
// it is. The score is the metres gained on it, and 5 more for arriving.

import { body, creature, environment, hearing, jointState, loadEngine } from "../../mod.ts";
import { play, sphere, type State, tone } from "../../mod.ts";
import { studio } from "../lib/studio.ts";

const START = 3, ARRIVED = 0.5, BONUS = 5;
const HUM = tone(200, 1);
const WHEELS = [["left", -0.2], ["right", 0.2]] as const;

const robot = creature({
  name: "robot",
  parts: [
    {
      name: "body",
      box: [0.44, 0.1, 0.2],
      // It slides on a ball at the back.
      shapes: [{ sphere: 0.1, position: [-0.14, 0, 0] }],
      position: [-0.08, 0.1, 0],
      centreOfMass: [0, 0, 0],
      mass: 2,
      friction: 0,
      color: "#3a8fe8",
    },
    ...WHEELS.map(([name, z]) => (
      { name, sphere: 0.1, position: [0, 0.1, z] as const, friction: 1, color: "#303540" }
    )),
  ],
  joints: WHEELS.map(([name, z]) => (
    { name, type: "hinge", parts: ["body", name], position: [0, 0.1, z], axis: [0, 0, -1] }
  )),
  motors: WHEELS.map(([joint]) => ({ joint, mode: "velocity", strength: 0.5 })),
  // Two ears alone could not tell ahead from behind.
  ears: [
    { name: "left", part: "body", position: [0.1, 0.2, -0.15] },
    { name: "right", part: "body", position: [0.1, 0.2, 0.15] },
    { name: "tail", part: "body", position: [-0.2, 0.2, 0] },
  ],
});
const engine = await loadEngine("mujoco");
const ears = hearing("robot");

/** How much louder each ear is than the three on average, in decibels. */
function loudness(state: State): number[] {
  const levels = ears(state).map(({ samples }) =>
    10 * Math.log10(samples.reduce((energy, sample) => energy + sample * sample, 1e-9))
  );
  const mean = levels.reduce((a, b) => a + b) / levels.length;
  return levels.map((level) => level - mean);
}

function distance(state: State): number {
  const [from, to] = [state.pose("robot", "body").position, state.pose("speaker").position];
  return Math.hypot(to[0] - from[0], to[2] - from[2]);
}

const hasArrived = (state: State): boolean => distance(state) < ARRIVED;
const speaker = sphere(0.12, { name: "speaker", mass: 0, physical: false, color: "#e8833a" });

export default environment({
  world(random) {
    const bearing = 2 * Math.PI * random();
    const position = [START * Math.cos(bearing), 0.2, START * Math.sin(bearing)] as const;
    return studio([body(robot), { ...speaker, position }], { engine, fps: 10, sampleRate: 1000 });
  },
  actor: "robot",
  effects: ({ index }) =>
    index === 0 && play(HUM, { from: "speaker", loop: true, referenceDistance: 0.1 }),
  senses: { ears: loudness, wheels: jointState("robot") },
  reward: (state, before) => distance(before) - distance(state) + (hasArrived(state) ? BONUS : 0),
  terminated: hasArrived,
  frames: 80,
  info: (state) => ({ is_success: hasArrived(state) }),
  camera: { position: [0, 6, 6], lookAt: [0, 0, 0.4] },
});
