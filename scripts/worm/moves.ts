// What the worm can do with its muscles, as steps that follow one another.

import { box, contract, despawn, type Effect, rotate, spawn } from "../../mod.ts";
import type { Step } from "./perform.ts";
import { type Feelings, HINGES, WORM } from "./worm.ts";

/** Pulls on each hinge with a tension from −1, the extensor's utmost, to 1, the flexor's. */
export function pull(tensions: readonly number[]): Effect {
  // Each neuron is stronger than the last, so tension grows as the square of their number.
  const neurons = (tension: number) => Math.round(40 * Math.sqrt(Math.max(0, tension)));
  return contract(
    WORM,
    Object.fromEntries(HINGES.flatMap((hinge, i) => [
      [`${hinge}-flex`, neurons(tensions[i])],
      [`${hinge}-ex`, neurons(-tensions[i])],
    ])),
  );
}

const RELAX = pull([0, 0, 0, 0]);

/** Lets every muscle go. */
export function slack(frames: number): Step {
  return { frames, act: (_, age) => age === 0 && RELAX };
}

/** Tension for each radian that a hinge is off its aim, and against each radian a frame of turn. */
const GAIN = 4;
const BRAKES = [40, 20, 10, 5];

/** Steers each hinge towards an angle, by feel, with at most the tension `effort`. */
export function reach(frames: number, angles: readonly number[], effort = 1): Step {
  let before: Feelings | undefined;
  return {
    frames,
    act(feelings) {
      const tensions = feelings.joints.map(({ roll }, i) => {
        const turn = roll - (before?.joints[i].roll ?? roll);
        return Math.max(-effort, Math.min(effort, GAIN * (angles[i] - roll) - BRAKES[i] * turn));
      });
      before = feelings;
      return pull(tensions);
    },
  };
}

/** Straightens out, and lets go once the floor is near enough to drop onto. */
export function straighten(frames: number, effort: number): Step {
  const steer = reach(frames, [0, 0, 0, 0], effort);
  let isDown = false;
  return {
    frames,
    act(feelings, age) {
      isDown ||= feelings.joints.every(({ roll }) => Math.abs(roll) < 0.25);
      return isDown ? RELAX : steer.act(feelings, age);
    },
  };
}

/** How a worm wiggles. */
export interface Wiggle {
  /** Frames for one pull to and fro. */
  readonly period: number;
  /** The tension at the first hinge, and at the others. */
  readonly effort: number;
  readonly followEffort: number;
  /** The share of a period at which it starts, and by which each hinge trails the one before. */
  readonly phase: number;
  readonly lag: number;
}

/** The pull, at some age, of waves that run from head to tail. */
function wave(
  { period, effort, followEffort, phase, lag }: Wiggle,
  age: number,
  vigour = 1,
): Effect {
  return pull(HINGES.map((_, hinge) =>
    vigour * (hinge === 0 ? effort : followEffort) *
    Math.sin(2 * Math.PI * (age / period + phase - lag * hinge))
  ));
}

/** Wiggles for a while, with efforts that dwindle to the share `stamina` of the first. */
export function wiggle(frames: number, style: Wiggle, stamina = 1): Step {
  return { frames, act: (_, age) => wave(style, age, 1 - (1 - stamina) * age / frames) };
}

/** The wiggle of a worm that has no reason to vary it. */
export const PLAIN_WIGGLE: Wiggle = {
  period: 32,
  effort: 0.8,
  followEffort: 0.3,
  phase: 0,
  lag: 0.25,
};

const PLAIN_WAVE = Array.from({ length: PLAIN_WIGGLE.period }, (_, age) => wave(PLAIN_WIGGLE, age));

/** A controller that wiggles a body named "worm" for ever, and needs no senses. */
export function keepWiggling({ index }: { readonly index: number }): Effect {
  return PLAIN_WAVE[index % PLAIN_WAVE.length];
}

/** Puts a cube on the floor, with its middle `distance` behind the head's. */
export function bringCube(size: number, distance: number): Step {
  return {
    frames: 1,
    act({ parts: [{ position, rotation }] }) {
      const [x, , z] = rotate(rotation, [0, 0, -distance]);
      return spawn(box([size, size, size], {
        name: "cube",
        mass: 0,
        friction: 2,
        color: 0x3f7fd0,
        position: [position[0] + x, size / 2, position[2] + z],
        rotation,
      }));
    },
  };
}

/** Takes the cube away. */
export const removeCube: Step = { frames: 1, act: () => despawn("cube") };
