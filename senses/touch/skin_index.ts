// A creature's skin, made ready for the senses that read it.

import type { Creature, Part } from "../../model/creature/anatomy.ts";
import { memo } from "../../model/memo.ts";
import { boxOf } from "../../physics/geometry/solid.ts";
import { includePoint } from "../../physics/geometry/tree.ts";
import { topologyOf } from "../topology.ts";
import { type Patches, patchesOf } from "./patches.ts";

/** A part that has skin. */
export interface SkinnedPart {
  readonly part: Part;
  readonly index: number;
  /** How many feelers the parts before it have. */
  readonly first: number;
  readonly patches: Patches;
  readonly topology: Uint16Array;
  /** A box around the part and all its feelers. */
  readonly reach: Float64Array;
}

/** A creature's parts with skin, and the lengths of all its feelers, part after part. */
export const skinIndex: (creature: Creature) => { skinned: SkinnedPart[]; lengths: Float32Array } =
  memo(({ parts }: Creature) => {
    let count = 0;
    const skinned = parts.flatMap((part, index) => {
      if (!part.skin) return [];
      const patches = patchesOf(part.skin), reach = boxOf(part.mesh).slice(), first = count;
      if (patches.tree.size > 0) {
        includePoint(reach, 0, patches.tree.boxes.subarray(0, 3));
        includePoint(reach, 0, patches.tree.boxes.subarray(3, 6));
      }
      const topology = part.skin.topology ?? topologyOf(part.skin.pixels);
      count += part.skin.lengths.length;
      return [{ part, index, first, patches, topology, reach }];
    });
    const lengths = new Float32Array(count);
    for (const { part, first } of skinned) lengths.set(part.skin!.lengths, first);
    return { skinned, lengths };
  });
