import type { Creature, Part } from "../../model/creature/anatomy.ts";
import { memo } from "../../model/memo.ts";
import type { TouchEntry } from "../../model/scene/readings.ts";
import type { Body } from "../../model/scene/scene.ts";
import { TRANSFORM, writeMovedBox, writeRelative } from "../../physics/geometry/transform.ts";
import { boxOf } from "../../physics/geometry/solid.ts";
import { includePoint } from "../../physics/geometry/tree.ts";
import { type Broadphase, broadphaseOf, findNear } from "../../physics/broadphase.ts";
import type { Sense } from "../../physics/state.ts";
import { bodySense } from "../body_sense.ts";
import { topologyOf } from "../topology.ts";
import { feelConvex } from "./feel_convex.ts";
import { feelRound } from "./feel_round.ts";
import { feelMesh } from "./feel_mesh.ts";
import { type Patches, patchesOf } from "./patches.ts";

interface SkinnedPart {
  readonly part: Part;
  readonly index: number;
  /** How many feelers the parts before it have. */
  readonly first: number;
  readonly patches: Patches;
  readonly topology: Uint16Array;
  /** A box around the part and all its feelers. */
  readonly reach: Float64Array;
}

/** A creature's skin, and the lengths of all its feelers, part after part. */
const skinIndex = memo(({ parts }: Creature): { skinned: SkinnedPart[]; lengths: Float32Array } => {
  let count = 0;
  const skinned = parts.flatMap((part, index) => {
    if (!part.skin) return [];
    const patches = patchesOf(part.skin), reach = boxOf(part.mesh).slice(), first = count;
    if (patches.tree.size > 0) {
      includePoint(reach, 0, patches.tree.boxes.subarray(0, 3));
      includePoint(reach, 0, patches.tree.boxes.subarray(3, 6));
    }
    count += part.skin.lengths.length;
    return [{ part, index, first, patches, topology: topologyOf(part.skin.pixels), reach }];
  });
  const lengths = new Float32Array(count);
  for (const { part, first } of skinned) lengths.set(part.skin!.lengths, first);
  return { skinned, lengths };
});

const reached = new Float64Array(6), relative = new Float64Array(TRANSFORM);
const inverse = new Float64Array(TRANSFORM);
const near: number[] = [];

function feel(
  broadphase: Broadphase,
  slot: number,
  { part, patches, reach }: SkinnedPart,
  distance: Float32Array,
): void {
  const { transforms, solids } = broadphase, own = TRANSFORM * slot;
  writeMovedBox(reached, 0, transforms, own, reach, 0);
  const count = distance.length > 0 ? findNear(broadphase, reached, near) : 0;
  for (let i = 0; i < count; i++) {
    if (near[i] === slot) continue;
    const other = TRANSFORM * near[i];
    writeRelative(relative, transforms, own, transforms, other);
    for (const piece of solids[near[i]]!.pieces) {
      switch (piece.type) {
        case "convex":
          feelConvex(patches, piece.planes, piece.box, relative, distance);
          break;
        case "mesh":
          writeRelative(inverse, transforms, other, transforms, own);
          feelMesh(part, piece.mesh, inverse, distance);
          break;
        default:
          feelRound(patches, piece, relative, distance);
      }
    }
  }
}

/**
 * What each part with skin feels: for every feeler, the distance to the first other solid.
 *
 * @example
 * ```ts
 * import { body, floor, loadCreature, run, touch, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const [{ senses }] = run(world([floor(), worm]), { frames: 1, senses: { skin: touch(worm) } });
 * console.log(senses.skin[0].distance.filter((d) => d < 0.001).length); // 64: the belly
 * ```
 */
export function touch(body: Body | string): Sense<TouchEntry[]> {
  return bodySense("touch", body, ({ kinematics }, { body, first }) => {
    const broadphase = broadphaseOf(kinematics), index = skinIndex(body.creature);
    // One buffer serves the whole body, since making a buffer costs as much as filling it.
    const { buffer } = new Float32Array(index.lengths);
    return index.skinned.map((skinned) => {
      const { name, skin } = skinned.part, { width, height, pixels, lengths } = skin!;
      const distance = new Float32Array(buffer, 4 * skinned.first, lengths.length);
      feel(broadphase, first + skinned.index, skinned, distance);
      return { name, width, height, pixels, topology: skinned.topology, distance, length: lengths };
    });
  });
}
