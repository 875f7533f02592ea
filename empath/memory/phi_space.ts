import * as check from "../../model/check.ts";
import type { Creature } from "../../model/creature/anatomy.ts";
import type { Frame } from "../../model/scene/readings.ts";
import {
  embed,
  isPosture,
  NUMBERS_PER_JOINT,
  otherBodyPlan,
  type Posture,
  unembed,
} from "../posture.ts";

/**
 * Φ-space: all that a creature has experienced, as a path through its postures. Plain data.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadRecording, type PhiSpace, phiSpace } from "@cortex/cortex";
 *
 * const space: PhiSpace = phiSpace(await loadRecording("fixtures/recordings/version_1.npz"));
 * assert.deepEqual(space.joints, ["knee"]);
 * ```
 */
export interface PhiSpace<Readings = Record<string, unknown>> {
  /** The experience, in the order it was lived. An experience index is a position in this list. */
  readonly frames: readonly Frame<Readings>[];
  /** The names of the creature's joints. */
  readonly joints: readonly string[];
  /** For each frame and joint, the sine and cosine of `heading`, `pitch` and `roll`. */
  readonly postures: Float32Array;
}

/**
 * Gathers frames, of one run or several, into a Φ-space. One of their senses must be
 * `proprioception`; if several are, `sense` names the one to use.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, floor, loadCreature, phiSpace, proprioception, run, touch, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const senses = { joints: proprioception(worm), skin: touch(worm) };
 * const space = phiSpace(run(world([floor(), worm]), { frames: 60, senses }));
 * assert.deepEqual([space.frames.length, space.joints], [60, ["a", "b", "c", "d"]]);
 * ```
 */
export function phiSpace<Readings>(
  experience: Iterable<Frame<Readings>>,
  options: { readonly sense?: string } = {},
): PhiSpace<Readings> {
  check.knownOptions("phiSpace", options, ["sense"]);
  const frames = Symbol.iterator in Object(experience) ? Array.from(experience) : [];
  if (frames.length === 0 || !frames.every((frame) => frame?.senses)) {
    throw check.invalid("The experience of a Φ-space", "one or more frames of a run", experience);
  }
  const readings = frames.map(({ senses }) => senses as Record<string, Posture>);
  const sense = jointSense(readings[0], options.sense);
  const joints = readings[0][sense].map(({ name }) => name);
  const size = NUMBERS_PER_JOINT * joints.length;
  const postures = new Float32Array(size * frames.length);
  readings.forEach((reading, i) => {
    postures.set(embed(`"${sense}" in frame ${i}`, reading[sense], joints), i * size);
  });
  return { frames, joints, postures };
}

function jointSense(senses: Record<string, unknown>, chosen?: string): string {
  const found = Object.keys(senses).filter((key) => isPosture(senses[key]));
  if (found.length === 0) {
    throw new TypeError(
      "A Φ-space needs joint angles, but the experience has none. " +
        "Run a creature that has joints with `proprioception(body)` among the senses.",
    );
  }
  if (chosen === undefined && found.length > 1) {
    throw new TypeError(
      `The senses ${
        check.listed(found)
      } all hold joint angles. Name one with the option \`sense\`.`,
    );
  }
  if (chosen !== undefined && !found.includes(chosen)) {
    throw check.unknownName("The experience", "sense of joint angles", chosen, found);
  }
  return chosen ?? found[0];
}

/** `value`, if it is a Φ-space. */
export function checkSpace<Readings>(value: PhiSpace<Readings>): PhiSpace<Readings> {
  if (value?.postures instanceof Float32Array) return value;
  throw check.invalid("A Φ-space", "what `phiSpace(frames)` gives", value);
}

/** The posture at an experience index, as `embed` gives it. */
export function postureAt({ joints, postures }: PhiSpace<unknown>, index: number): Float32Array {
  const size = NUMBERS_PER_JOINT * joints.length;
  return postures.subarray(index * size, (index + 1) * size);
}

/** `value`, if it is the Φ-space of a creature with the same joints as this one. */
export function checkExperience<Readings>(
  value: PhiSpace<Readings>,
  creature: Creature,
): PhiSpace<Readings> {
  const names = creature.joints.map(({ name }) => name), { joints } = checkSpace(value);
  if (names.length === joints.length && names.every((name, i) => name === joints[i])) return value;
  throw otherBodyPlan(`The creature "${creature.name}"`, names, joints);
}

/** The joint angles at an experience index. */
export function jointsAt(space: PhiSpace<unknown>, index: number): Posture {
  return unembed(postureAt(space, index), space.joints);
}

/** The frames a second of an experience, which may hold several runs. */
export function frameRateOf({ frames }: PhiSpace<unknown>, otherwise = 60): number {
  const steps = frames.slice(1, 200).map(({ time }, i) => time - frames[i].time)
    .filter((step) => step > 0).sort((a, b) => a - b);
  return steps.length > 0 ? 1 / steps[steps.length >> 1] : otherwise;
}

/**
 * The name of the sense that has an entry with this `field` for each of these things, if one does.
 */
export function senseOf(
  { frames }: PhiSpace<unknown>,
  things: readonly { readonly name: string }[],
  field: string,
): string | undefined {
  return Object.entries(frames[0].senses as object).find(([, reading]) =>
    Array.isArray(reading) && reading.length > 0 && reading.length === things.length &&
    reading.every((entry, i) => entry?.name === things[i].name && field in entry)
  )?.[0];
}
