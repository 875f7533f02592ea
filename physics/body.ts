import type { Creature } from "../model/creature/anatomy.ts";
import {
  checkLoops,
  checkPosture,
  posedParts,
  type Posture,
  withMimics,
} from "../model/creature/posture.ts";
import { checkCreature } from "../model/creature/creature.ts";
import * as check from "../model/check.ts";
import { memo } from "../model/memo.ts";
import type { Body } from "../model/scene/scene.ts";
import { IDENTITY, type Quat, type Vec3, ZERO } from "../model/math/vector.ts";

/**
 * Options of `body`.
 *
 * @example
 * ```ts
 * import type { BodyOptions } from "@cortex/cortex";
 *
 * const kneeling: BodyOptions = { name: "rex", position: [0, 0.5, 0], posture: { knee: 1.2 } };
 * ```
 */
export interface BodyOptions {
  /** Default the creature's name. */
  readonly name?: string;
  /** Where the model's origin goes. */
  readonly position?: Vec3;
  /** Turns the model about its origin. Default none. */
  readonly rotation?: Quat;
  /** What every part starts with, in m/s. Default none. */
  readonly velocity?: Vec3;
  /** Where its joints start. Those left out are at rest. */
  readonly posture?: Posture;
  /** Pins its root part in space, for `move` to carry. Default false. */
  readonly fixed?: boolean;
}

/**
 * Gives a creature a name and a place. Bodies of one creature share its meshes and sensors.
 *
 * @param model A creature. One that is written out by hand may leave out `motors` and `clips`.
 * @throws If the posture names no joint of the creature, passes a limit, or opens a loop of joints.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, loadCreature } from "@cortex/cortex";
 *
 * const worm = await loadCreature("fixtures/worm/worm.glb");
 * const twins = [body(worm), body(worm, { name: "twin", position: [2, 0, 0] })];
 * assert.deepEqual(twins.map(({ name }) => name), ["worm", "twin"]);
 * ```
 */
export function body(
  model: Omit<Creature, "motors" | "clips"> & Partial<Creature>,
  options: BodyOptions = {},
): Body {
  const given = checkCreature("The first argument of body", model as Creature);
  const creature = given.motors && given.clips
    ? given
    : { ...given, motors: given.motors ?? [], clips: given.clips ?? [] };
  check.knownOptions("body", options, [
    "name",
    "position",
    "rotation",
    "velocity",
    "posture",
    "fixed",
  ]);
  const name = check.name("The name of a body", options.name ?? creature.name);
  const posture = options.posture === undefined
    ? undefined
    : checkPosture(name, creature, options.posture);
  if (posture) checkLoops(name, creature, posedParts(creature, withMimics(creature, posture)));
  return {
    name,
    unnamed: false,
    creature,
    position: check.vec3(`The position of "${name}"`, options.position ?? ZERO),
    rotation: check.quat(`The rotation of "${name}"`, options.rotation ?? IDENTITY),
    velocity: check.vec3(`The velocity of "${name}"`, options.velocity ?? ZERO),
    ...posture && { posture },
    ...check.flag(`"fixed" of "${name}"`, options.fixed ?? false) && { fixed: true },
  };
}

/** `value`, if it is a body. */
export function checkBody(what: string, value: Body): Body {
  if (typeof value?.name === "string" && value.creature !== undefined) return value;
  const required = "a body, from `body(creature)`, `box`, `sphere` or `floor`";
  throw check.invalid(what, required, value);
}

/** The name by which a body, or the name itself, is looked up in a running world. */
export function nameOf(what: string, body: Body | string): string {
  return typeof body === "string" ? body : checkBody(what, body).name;
}

const indicesOf = memo((list: readonly { readonly name: string }[]) =>
  new Map(list.map(({ name }, index) => [name, index]))
);

const LISTS = { part: "parts", muscle: "muscles", motor: "motors", clip: "clips" } as const;

/** Where a named part, muscle, motor or clip stands in its list. A wrong name is an error. */
export function indexIn(body: Body, kind: keyof typeof LISTS, name: string): number {
  const list = body.creature[LISTS[kind]];
  const index = indicesOf(list).get(name);
  if (index !== undefined) return index;
  throw check.unknownName(`The body "${body.name}"`, kind, name, list.map((each) => each.name));
}

/** The index of a named part, or of the first. */
export function partIndex(body: Body, part: string | undefined): number {
  return part === undefined ? 0 : indexIn(body, "part", part);
}
