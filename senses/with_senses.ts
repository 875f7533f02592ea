import * as check from "../model/check.ts";
import { byName, type Creature, type Part } from "../model/creature/anatomy.ts";
import { binder } from "../model/creature/binding.ts";
import {
  buildAll,
  buildContext,
  checkCreature,
  type CreatureOptions,
} from "../model/creature/creature.ts";
import { buildEar, buildEye } from "../model/creature/organs.ts";
import type { BuildContext } from "../model/creature/part.ts";
import type { EarSpec, EyeSpec } from "../model/creature/spec.ts";
import { sceneryOf } from "./scenery.ts";
import { growSkin, skinAreaOf } from "./skin/grow_skin.ts";

/**
 * Skin that needs no UVs and no painting.
 *
 * @example
 * ```ts
 * import type { SkinSpec } from "@cortex/cortex";
 *
 * const soles: SkinSpec = { spacing: 0.005, length: 0.02, parts: ["left-foot", "right-foot"] };
 * ```
 */
export interface SkinSpec {
  /** About how far apart the feelers are, in metres. */
  readonly spacing: number;
  /** How far they reach. Default `spacing`. */
  readonly length?: number;
  /** Default every physical part, but for scenery that comes with the creature. */
  readonly parts?: readonly string[];
}

/**
 * What `withSenses` adds. Eyes and ears are placed in the creature's frame, at the rest pose.
 *
 * @example
 * ```ts
 * import type { SensesSpec } from "@cortex/cortex";
 *
 * const added: SensesSpec = { skin: { spacing: 0.01 }, ears: [{ name: "ear", position: [0, 1, 0] }] };
 * ```
 */
export interface SensesSpec {
  /** Feelers, in place of any that those parts have. */
  readonly skin?: SkinSpec;
  /** Eyes to add. */
  readonly eyes?: readonly EyeSpec[];
  /** Ears to add. */
  readonly ears?: readonly EarSpec[];
}

function defaultParts(creature: Creature): Part[] {
  const scenery = sceneryOf(creature);
  return creature.parts.filter((part) =>
    part.physical && part.collider.type !== "ground" && !scenery.has(part)
  );
}

function skinnedParts(creature: Creature, spec: SkinSpec, context: BuildContext): Part[] {
  check.knownOptions("The skin", spec, ["spacing", "length", "parts"]);
  const spacing = check.positive("The spacing of the skin", spec.spacing);
  const length = check.positive("The length of the skin's feelers", spec.length ?? spacing);
  if (spec.parts !== undefined && !Array.isArray(spec.parts)) {
    throw check.invalid("The parts of the skin", "a list of names", spec.parts);
  }
  const { named } = binder(creature.parts, context.warn);
  const chosen = new Set(
    spec.parts?.map((name) => named("its skin", name)) ?? defaultParts(creature),
  );
  for (const part of chosen) context.spend(skinAreaOf(part) / spacing ** 2, `part "${part.name}"`);
  return creature.parts.map((part, index) => {
    if (!chosen.has(part)) return part;
    const skin = growSkin(creature, index, spacing, length);
    if (!skin && spec.parts) {
      context.warn(`The part "${part.name}" gets no skin: none of its surface shows.`);
    }
    return skin ? { ...part, skin } : part;
  });
}

/** A creature's organs with some more, in the order of their names. */
function merged<Organ extends { readonly name: string }>(
  kind: string,
  own: readonly Organ[],
  added: readonly Organ[],
): Organ[] {
  const taken = added.find(({ name }) => own.some((organ) => organ.name === name));
  if (taken) {
    throw new Error(
      `The creature already has an ${kind} named "${taken.name}". Name the new one otherwise.`,
    );
  }
  return [...own, ...added].sort(byName);
}

/**
 * A copy of any creature with skin, more eyes and more ears. New skin takes the place of a part's
 * painted skin. Its picture is the part unfolded like a box.
 *
 * @throws If a part is unknown, an organ's name is taken, or there would be too many feelers.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { creature, fullRetina, withSenses } from "@cortex/cortex";
 *
 * const die = withSenses(creature({ parts: [{ name: "die", box: [0.1, 0.1, 0.1] }] }), {
 *   skin: { spacing: 0.01 },
 *   eyes: [{ name: "eye", position: [0.05, 0, 0], retinas: { all: fullRetina(32, 32) } }],
 *   ears: [{ name: "ear", position: [0, 0.05, 0] }],
 * });
 * assert.equal(die.parts[0].skin?.lengths.length, 600);
 * ```
 */
export function withSenses(
  creature: Creature,
  spec: SensesSpec,
  options: CreatureOptions = {},
): Creature {
  checkCreature("The first argument of withSenses", creature);
  check.knownOptions("withSenses", spec, ["skin", "eyes", "ears"]);
  const context = buildContext("withSenses", options, "Use a wider spacing, or smaller retinas.");
  const parts = spec.skin === undefined
    ? creature.parts
    : skinnedParts(creature, spec.skin, context);
  const bind = binder(parts, context.warn);
  const eyes = buildAll("eye", spec.eyes, (owner, eye) => buildEye(owner, eye, bind, context));
  const ears = buildAll("ear", spec.ears, (owner, ear) => buildEar(owner, ear, bind));
  return {
    ...creature,
    parts,
    eyes: merged("eye", creature.eyes, eyes),
    ears: merged("ear", creature.ears, ears),
  };
}
