// Small mechanisms, and a way to test them on every engine.
import { body, creature, jointState, simulate, world } from "../../mod.ts";
import { ENGINES } from "../engines.ts";

export const G = 9.81, WEIGHTLESS = { gravity: [0, 0, 0] };

/** Registers a test for each engine. It is given a `world` that runs on that engine. */
export function testWorlds(name, check, engines = ENGINES) {
  for (const engine of engines) {
    Deno.test(`${name} (${engine})`, () =>
      check((bodies, options) => world(bodies, { ...options, engine })));
  }
}

/** The same, with a function that also starts the world. */
export function testEngines(name, check, engines) {
  testWorlds(name, (worldOf) => check((...args) => simulate(worldOf(...args))), engines);
}

/** Applies `effects`, steps for so many seconds in all, and gives `sense` of each state. */
export function during(simulation, seconds, effects, sense = (state) => state) {
  const length = Math.round(60 * seconds);
  return Array.from({ length }, (_, i) => sense(simulation.step(i === 0 && effects)));
}

/** The same, with only the last state. */
export const after = (simulation, seconds, effects) => during(simulation, seconds, effects).at(-1);

/** A sense for one joint's position and velocity. */
export const jointOf = (of, name = "joint") => (state) =>
  jointState(of)(state).find((joint) => joint.name === name);

/** A fixed part that is out of the way. */
export const BASE = { name: "base", sphere: 0.001, mass: 0, position: [0, 0, -5] };

/** One part on one joint at the origin, by default a hinge about Z. */
export function onJoint(part, joint = {}, motors = [], options = {}) {
  const type = joint.type ?? "hinge",
    axis = ["hinge", "slider"].includes(type) && { axis: [0, 0, 1] };
  const spec = {
    parts: [BASE, { name: "part", ...part }],
    joints: [{
      name: "joint",
      type,
      position: [0, 0, 0],
      parts: ["base", "part"],
      ...axis,
      ...joint,
    }],
    motors: motors.map((motor) => ({ joint: "joint", ...motor })),
  };
  return body(creature(spec, { onWarning() {} }), options);
}

/** A rod along X with its end at the origin, and its inertia and weight's torque about that end. */
export function rod(length, mass) {
  const part = { box: [length, length / 5, length / 5], mass, position: [length / 2, 0, 0] };
  const inertia = mass * length ** 2 * (1 / 3 + 1 / 300);
  return { part, inertia, torque: mass * G * length / 2 };
}
