// Finds the feelers that bear a load. The skin is taken to give a little, like a thin mattress.

import type { Skin } from "../../model/creature/anatomy.ts";
import { memo } from "../../model/memo.ts";
import type { Broadphase } from "../../physics/broadphase.ts";
import { feelSolid } from "../touch/feel_solid.ts";
import { FEELER, patchesOf } from "../touch/patches.ts";
import type { SkinnedPart } from "../touch/skin_index.ts";
import type { Load } from "./load.ts";

/** Feelers, each with a weight above 0. */
export interface ContactPatch {
  readonly feelers: number[];
  readonly weights: number[];
}

/** The skin gives by this share of its feelers' spacing, and by no more than `MAX_GIVE` metres. */
const GIVE = 0.1, MAX_GIVE = 0.002;
/** A feeler faces a load if the cosine between them is above this. A box's corner has 0.58. */
const FACING = 0.3;
/** A load that is further than so many spacings from every feeler is on bare surface. */
const REACH = 3;

/** About how far apart a skin's feelers are: the side of the square that each has to itself. */
export const spacingOf: (skin: Skin) => number = memo((skin: Skin) => {
  const { tree: { skip, start, end, size }, feelers } = patchesOf(skin), spacings = [];
  for (let node = 0; node < size; node++) {
    const count = end[node] - start[node];
    if (skip[node] !== node + 1 || count < 2) continue;
    const extents = [0, 1, 2].map((axis) => {
      const values = Array.from(
        { length: count },
        (_, i) => feelers[FEELER * (start[node] + i) + axis],
      );
      return Math.max(...values) - Math.min(...values);
    });
    spacings.push(Math.hypot(...extents) / (Math.SQRT2 * (Math.sqrt(count) - 1)));
  }
  return spacings.sort((a, b) => a - b)[spacings.length >> 1] || skin.lengths[0];
});

let scratch = new Float32Array(0);

/** The feelers that are pressed by the other part, the deepest weighing most. */
function pressedFeelers(
  broadphase: Broadphase,
  slot: number,
  skinned: SkinnedPart,
  load: Load,
): ContactPatch {
  const skin = skinned.part.skin!, { normals, lengths } = skin, count = lengths.length;
  const spacing = spacingOf(skin),
    give = Math.min(GIVE * spacing, MAX_GIVE),
    [x, y, z] = load.normal;
  if (scratch.length < count) scratch = new Float32Array(count);
  const distance = scratch, farthest = Math.fround(spacing);
  distance.fill(farthest, 0, count);
  feelSolid(broadphase, slot, load.otherSlot, skinned, distance);

  const near: number[] = [], gaps: number[] = [];
  let least = Infinity;
  for (let i = 0; i < count; i++) {
    if (distance[i] >= farthest || distance[i] >= lengths[i]) continue;
    const facing = -(x * normals[3 * i] + y * normals[3 * i + 1] + z * normals[3 * i + 2]);
    if (facing < FACING) continue;
    near.push(i);
    gaps.push(facing * distance[i]);
    least = Math.min(least, facing * distance[i]);
  }
  const patch: ContactPatch = { feelers: [], weights: [] };
  near.forEach((feeler, i) => {
    if (gaps[i] >= least + give) return;
    patch.feelers.push(feeler);
    patch.weights.push(least + give - gaps[i]);
  });
  return patch;
}

/** The feeler nearest to a load that falls between feelers, as a needle's does. */
function nearestFeeler(skin: Skin, { centre, normal }: Load): ContactPatch {
  const { origins, normals } = skin;
  let nearest = -1, least = (REACH * spacingOf(skin)) ** 2;
  for (let at = 0; at < origins.length; at += 3) {
    const squared = (origins[at] - centre[0]) ** 2 + (origins[at + 1] - centre[1]) ** 2 +
      (origins[at + 2] - centre[2]) ** 2;
    if (squared >= least) continue;
    if (normal[0] * normals[at] + normal[1] * normals[at + 1] + normal[2] * normals[at + 2] >= 0) {
      continue;
    }
    [nearest, least] = [at / 3, squared];
  }
  return nearest < 0 ? { feelers: [], weights: [] } : { feelers: [nearest], weights: [1] };
}

/** The feelers of the part in `slot` that bear a load: none, if it falls on bare surface. */
export function contactPatch(
  broadphase: Broadphase,
  slot: number,
  skinned: SkinnedPart,
  load: Load,
): ContactPatch {
  const pressed = pressedFeelers(broadphase, slot, skinned, load);
  return pressed.feelers.length > 0 ? pressed : nearestFeeler(skinned.part.skin!, load);
}
