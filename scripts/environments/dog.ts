// Walk the dog along +X at 1 m/s for ten seconds, without falling. Each step scores up to 1.

import { body, environment, jointState, loadCreature, loadEngine } from "../../mod.ts";
import { type Quat, rotate, type State, type Vec3 } from "../../mod.ts";
import { studio } from "../lib/studio.ts";

const SPEED = 1, MIN_HEIGHT = 0.22, MIN_UPRIGHTNESS = 0.7;

const model = await loadCreature(new URL("../../fixtures/dog/dog.blend", import.meta.url), {
  rig: true,
});
// Springy motors with a short reach smooth a learner's first jerky actions, and step twice as fast.
const SPRINGY = { stiffness: 40, damping: 1, range: [-0.5, 0.5] } as const;
const dog = { ...model, motors: model.motors.map((motor) => ({ ...motor, ...SPRINGY })) };
const engine = await loadEngine("mujoco");

const inverse = ([x, y, z, w]: Quat): Quat => [-x, -y, -z, w];
const rest = dog.parts.find(({ name }) => name === "trunk")!, fromRest = inverse(rest.rotation);

/** Where a direction that is fixed in the trunk at rest points now. */
function turned(state: State, direction: Vec3): Vec3 {
  return rotate(state.pose("dog", "trunk").rotation, rotate(fromRest, direction));
}

const height = (state: State): number => state.pose("dog", "trunk").position[1];
const advance = (state: State): number => state.pose("dog", "trunk").position[0] - rest.position[0];

export default environment({
  world(random) {
    const posture = Object.fromEntries(dog.motors.map(({ name }) => [name, 0.2 * random() - 0.1]));
    return studio([body(dog, { posture, position: [0, 0.03, 0] })], { engine, fps: 20 });
  },
  actor: "dog",
  senses: {
    joints: jointState("dog"),
    trunk: (state) => ({
      height: height(state),
      up: turned(state, [0, 1, 0]),
      ahead: turned(state, [1, 0, 0]),
      ...state.velocity("dog", "trunk"),
    }),
  },
  reward(state, before) {
    const speed = (advance(state) - advance(before)) * state.fps;
    // Standing earns a little, or an early dive forwards would be the best that it first finds.
    const pace = 0.2 + 0.8 * (1 - Math.abs(speed / SPEED - 1));
    return pace - (1 - turned(state, [1, 0, 0])[0]);
  },
  terminated: (state) =>
    height(state) < MIN_HEIGHT || turned(state, [0, 1, 0])[1] < MIN_UPRIGHTNESS,
  frames: 200,
  info: (state) => ({ metres: advance(state) }),
  camera: { follow: "dog", position: [0.5, 0.4, 1.5], lookAt: [0, 0, 0] },
});
