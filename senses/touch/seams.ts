// The parts under one smooth skin are felt as their hulls, which bulge through that skin where they
// meet. A feeler there would be pressed for ever by what is only the inside of its own body.

import type { Creature, Part } from "../../model/creature/anatomy.ts";
import { add, scale, type Vec3 } from "../../model/math/vector.ts";
import type { Broadphase } from "../../physics/broadphase.ts";
import { sizeOf, type Solid } from "../../physics/geometry/solid.ts";
import { TRANSFORM, writeTransform } from "../../physics/geometry/transform.ts";
import { feelSolid } from "./feel_solid.ts";
import { skinIndex, type SkinnedPart } from "./skin_index.ts";

/** For a part's skin, the feelers that do not feel another part, by that part's index. */
export type Seams = ReadonlyMap<number, readonly number[]>;

/** A feeler that reads less than this share of its length at rest is under the other hull. */
const BURIED = 0.1;
/** Many roots lie right on a hull, so it is tried this share of its size away in each direction. */
const SHIFT = 1e-3;
const DIRECTIONS: Vec3[] = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];

/** The feelers of a part that another one buries at rest. */
function buriedBy(other: Part, solid: Solid, skinned: SkinnedPart): number[] {
  const { position, rotation, skin } = skinned.part, { lengths } = skin!;
  const transforms = new Float64Array(2 * TRANSFORM), distance = lengths.slice();
  writeTransform(transforms, 0, [...position, ...rotation], 0);
  for (const direction of DIRECTIONS) {
    const shifted = add(other.position, scale(direction, SHIFT * sizeOf(solid)));
    writeTransform(transforms, TRANSFORM, [...shifted, ...other.rotation], 0);
    feelSolid({ transforms, solids: [undefined, solid] }, 0, 1, skinned, distance);
  }
  return [...lengths.keys()].filter((i) => distance[i] < BURIED * lengths[i]);
}

function findSeams(creature: Creature, solids: Broadphase["solids"]): Seams[] {
  return skinIndex(creature).skinned.map((skinned) => {
    const seams = new Map<number, number[]>(), { part } = skinned;
    if (!part.mesh.skinning || part.skin!.lengths.length === 0) return seams;
    for (const [index, other] of creature.parts.entries()) {
      const solid = solids[index];
      if (other === part || !solid || !other.mesh.skinning) continue;
      const buried = buriedBy(other, solid, skinned);
      if (buried.length > 0) seams.set(index, buried);
    }
    return seams;
  });
}

const found = new WeakMap<Creature, readonly Seams[]>();

/** The seams of each part with skin, in the order of `skinIndex`. `first` is the body's first slot. */
export function seamsOf(
  creature: Creature,
  { solids }: Broadphase,
  first: number,
): readonly Seams[] {
  if (!found.has(creature)) found.set(creature, findSeams(creature, solids.slice(first)));
  return found.get(creature)!;
}
