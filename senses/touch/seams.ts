// The parts under one smooth skin are felt as their hulls, which bulge through that skin where they
// meet. Feelers there would be pressed by what is only the inside of their own body.

import type { Creature, Part } from "../../model/creature/anatomy.ts";
import { add, scale, type Vec3 } from "../../model/math/vector.ts";
import type { Broadphase } from "../../physics/broadphase.ts";
import { sizeOf, type Solid } from "../../physics/geometry/solid.ts";
import { TRANSFORM, writeTransform } from "../../physics/geometry/transform.ts";
import { feelSolid } from "./feel_solid.ts";
import { skinIndex, type SkinnedPart } from "./skin_index.ts";

/** The indices of the parts that a part's skin does not feel. */
export type Seams = ReadonlySet<number>;

/** Many roots lie right on a hull, so it is tried this share of its size away in each direction. */
const SHIFT = 1e-3;
const DIRECTIONS: Vec3[] = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];

/** Whether another part buries any of a part's feelers at rest. */
function buries(other: Part, solid: Solid, skinned: SkinnedPart): boolean {
  const { position, rotation, skin } = skinned.part, { lengths } = skin!;
  const transforms = new Float64Array(2 * TRANSFORM), distance = lengths.slice();
  writeTransform(transforms, 0, [...position, ...rotation], 0);
  for (const direction of DIRECTIONS) {
    const shifted = add(other.position, scale(direction, SHIFT * sizeOf(solid)));
    writeTransform(transforms, TRANSFORM, [...shifted, ...other.rotation], 0);
    feelSolid({ transforms, solids: [undefined, solid] }, 0, 1, skinned, distance);
  }
  return distance.includes(0);
}

function findSeams(creature: Creature, solids: Broadphase["solids"]): Seams[] {
  const { parts, joints } = creature;
  return skinIndex(creature).skinned.map((skinned) => {
    const { part } = skinned;
    if (!part.mesh.skinning || part.skin!.lengths.length === 0) return new Set();
    const joined = joints.flatMap((joint) => joint.parts.includes(part.name) ? joint.parts : []);
    return new Set(
      parts.keys().filter((index) => {
        const other = parts[index], solid = solids[index];
        if (other === part || !solid || !other.mesh.skinning) return false;
        return joined.includes(other.name) || buries(other, solid, skinned);
      }),
    );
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
