import { byName, type Creature } from "./anatomy.ts";
import { binder } from "./binding.ts";
import * as check from "../check.ts";
import { checkClip } from "./clip.ts";
import { buildJoint, checkMimics } from "./joint.ts";
import { reversedJoints } from "./joint_tree.ts";
import { buildMotor, motorName } from "./motor.ts";
import { light } from "../scene/light.ts";
import { budget, LIMITS } from "../limits.ts";
import { buildEar, buildEye, buildMuscle } from "./organs.ts";
import { type BuildContext, buildPart } from "./part.ts";
import type { CreatureSpec } from "./spec.ts";

/**
 * Options of `creature`.
 *
 * @example
 * ```ts
 * import { creature, type CreatureOptions } from "@cortex/cortex";
 *
 * const warnings: string[] = [];
 * const options: CreatureOptions = { onWarning: (message) => warnings.push(message) };
 * creature({ parts: [{ name: "ball", sphere: 0.1 }] }, options);
 * ```
 */
export interface CreatureOptions {
  /** Hears of whatever is allowed but probably not meant. Default `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

const FIELDS = [
  "name",
  "parts",
  "joints",
  "muscles",
  "motors",
  "eyes",
  "ears",
  "lights",
  "clips",
  "root",
  "ignoreOverlaps",
];

/** The function that `options` gives for warnings, or the default. */
export function warningHandler({ onWarning }: CreatureOptions): (message: string) => void {
  if (onWarning === undefined) return (message: string): void => console.warn(message);
  if (typeof onWarning !== "function") throw check.invalid("onWarning", "a function", onWarning);
  return onWarning;
}

/** What the builders of one creature share. `remedy` is for one with too many sensors. */
export function buildContext(
  caller: string,
  options: CreatureOptions,
  remedy: string,
): BuildContext {
  check.knownOptions(caller, options, ["onWarning"]);
  return {
    warn: warningHandler(options),
    spend: budget("The number of sensors", LIMITS.sensors, remedy),
  };
}

/** `value`, if it is a creature. */
export function checkCreature(what: string, value: Creature): Creature {
  if (Array.isArray(value?.parts)) return value;
  throw check.invalid(what, "a creature, from `await loadCreature(…)` or `creature(…)`", value);
}

function listOf<Item>(kind: string, items: readonly Item[] = []): readonly Item[] {
  if (!Array.isArray(items)) throw check.invalid(`A creature's ${kind}s`, "a list", items);
  return items;
}

/** Builds each of a list, in the order of their names. `owner` is its kind and name. */
export function buildAll<Spec extends { readonly name: string }, Built>(
  kind: string,
  specs: readonly Spec[] | undefined,
  build: (owner: string, spec: Spec) => Built,
): Built[] {
  const list = listOf(kind, specs);
  for (const spec of list) check.name(`The name of each ${kind}`, spec?.name);
  return list.toSorted(byName).map((spec, i, sorted) => {
    const name = JSON.stringify(spec.name);
    if (spec.name === sorted[i - 1]?.name) {
      throw new Error(`Two ${kind}s are named ${name}. Rename one.`);
    }
    return build(`${kind} ${name}`, spec);
  });
}

/**
 * Builds a creature in code: the same plain data that `loadCreature` gives.
 *
 * @throws If a field is unknown or out of range, or names a part or joint that is not there.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { creature } from "@cortex/cortex";
 *
 * const arm = creature({
 *   name: "arm",
 *   parts: [
 *     { name: "upper", box: [0.3, 0.1, 0.1], position: [0, 1, 0], mass: 0 },
 *     { name: "lower", box: [0.3, 0.1, 0.1], position: [0.35, 1, 0] },
 *   ],
 *   joints: [{ name: "elbow", type: "hinge", position: [0.175, 1, 0], axis: [0, 0, 1] }],
 *   muscles: [{ name: "biceps", part: "lower", against: "upper", axis: [0, 0, 1], strength: 3 }],
 * });
 * assert.deepEqual(arm.joints[0].parts, ["upper", "lower"]);
 * ```
 */
export function creature(spec: CreatureSpec, options: CreatureOptions = {}): Creature {
  check.knownOptions("A creature", spec, FIELDS);
  const context = buildContext(
    "creature()",
    options,
    "Use smaller or sparser touch maps and retinas.",
  );
  const { warn } = context;
  const parts = buildAll("part", spec.parts, (owner, part) => buildPart(owner, part, context));
  if (parts.length === 0) throw check.invalid("A creature's parts", "one or more", spec.parts);
  const bind = binder(parts, warn);
  for (const { name, mesh } of parts) {
    for (const part of mesh.skinning?.parts ?? []) {
      bind.named(`the skinning of part "${name}"`, part);
    }
  }
  const joints = buildAll(
    "joint",
    spec.joints,
    (owner, joint) => buildJoint(owner, joint, bind, warn),
  );
  checkMimics(joints);
  const namedMotors = listOf("motor", spec.motors).map((each) => ({
    ...each,
    name: motorName(each),
  }));
  const motors = buildAll("motor", namedMotors, (owner, motor) => buildMotor(owner, motor, joints));
  const made: Creature = {
    name: check.name("A creature's name", spec.name ?? "creature"),
    parts,
    joints,
    motors,
    muscles: buildAll("muscle", spec.muscles, (owner, muscle) => buildMuscle(owner, muscle, bind)),
    eyes: buildAll("eye", spec.eyes, (owner, eye) => buildEye(owner, eye, bind, context)),
    ears: buildAll("ear", spec.ears, (owner, ear) => buildEar(owner, ear, bind)),
    lights: listOf("light", spec.lights).map((each) => {
      const { part, ...rest } = each ?? {};
      return {
        ...light(rest),
        ...part !== undefined && { part: bind.named("a light", part).name },
      };
    }),
    clips: buildAll("clip", spec.clips, (owner, clip) => checkClip(owner, clip, parts, motors)),
    ...spec.root !== undefined && { root: bind.named("its root", spec.root).name },
    ...check.flag('"ignoreOverlaps"', spec.ignoreOverlaps ?? false) && { ignoreOverlaps: true },
  };
  for (const { name, parts: [first, second] } of reversedJoints(made)) {
    warn(
      `The first part of joint "${name}" is "${first}", which is further from the root than ` +
        `"${second}", so the joint reads and drives with the opposite sign. ` +
        `Set its "parts" to ["${second}", "${first}"].`,
    );
  }
  return made;
}
