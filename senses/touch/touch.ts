import type { TouchEntry } from "../../model/scene/readings.ts";
import type { Body } from "../../model/scene/scene.ts";
import { type Broadphase, broadphaseOf, findNear } from "../../physics/broadphase.ts";
import { TRANSFORM, writeMovedBox } from "../../physics/geometry/transform.ts";
import type { Sense } from "../../physics/state.ts";
import { bodySense } from "../body_sense.ts";
import { feelSolid } from "./feel_solid.ts";
import { type Seams, seamsOf } from "./seams.ts";
import { skinIndex, type SkinnedPart } from "./skin_index.ts";

const reached = new Float64Array(6);
const near: number[] = [];

function feel(
  broadphase: Broadphase,
  slot: number,
  skinned: SkinnedPart,
  seams: Seams,
  distance: Float32Array,
): void {
  writeMovedBox(reached, 0, broadphase.transforms, TRANSFORM * slot, skinned.reach, 0);
  const count = distance.length > 0 ? findNear(broadphase, reached, near) : 0;
  for (let i = 0; i < count; i++) {
    if (near[i] === slot || seams.has(near[i] - slot + skinned.index)) continue;
    feelSolid(broadphase, slot, near[i], skinned, distance);
  }
}

/**
 * What each part with skin feels: for every feeler, the distance to the first other solid.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, floor, loadCreature, run, touch, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const [{ senses }] = run(world([floor(), worm]), { frames: 1, senses: { skin: touch(worm) } });
 * assert.equal(senses.skin[0].distance.filter((d) => d < 0.001).length, 8 * 8); // the belly
 * ```
 */
export function touch(body: Body | string): Sense<TouchEntry[]> {
  return bodySense("touch", body, ({ kinematics }, { body, first }) => {
    const broadphase = broadphaseOf(kinematics), index = skinIndex(body.creature);
    // One buffer serves the whole body, since making a buffer costs as much as filling it.
    const { buffer } = new Float32Array(index.lengths);
    const seams = seamsOf(body.creature, broadphase, first);
    return index.skinned.map((skinned, i) => {
      const { name, skin } = skinned.part, { width, height, pixels, lengths } = skin!;
      const distance = new Float32Array(buffer, 4 * skinned.first, lengths.length);
      feel(broadphase, first + skinned.index, skinned, seams[i], distance);
      return { name, width, height, pixels, topology: skinned.topology, distance, length: lengths };
    });
  });
}
