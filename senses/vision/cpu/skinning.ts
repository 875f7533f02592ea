// Bends a skinned part's mesh, within the part's own frame, to follow its bones.

import { memo } from "../../../model/memo.ts";
import type { Mesh } from "../../../model/scene/mesh.ts";
import type { Bone } from "../../../model/scene/three_scene.ts";
import { boxOf } from "../../../physics/geometry/solid.ts";
import {
  TRANSFORM,
  writeMovedBox,
  writeRelative,
  writeTransform,
} from "../../../physics/geometry/transform.ts";
import * as layout from "../kernel/layout.ts";
import type { Geometry } from "./geometry.ts";
import { memoryOf } from "./memory.ts";

/** Where a skinned part's bones are at one moment, in the part's frame. */
export interface Bending {
  /** For each bone, the transform that it gives the mesh. */
  readonly transforms: Float64Array;
  /** Bounds that hold the bent mesh. */
  readonly box: Float64Array;
}

const workspaceOf = memo((bones: readonly Bone[]) => {
  const rests = new Float64Array(TRANSFORM * bones.length);
  bones.forEach(({ rest }, i) => {
    writeTransform(rests, TRANSFORM * i, [...rest.position, ...rest.rotation], 0);
  });
  return { rests, transforms: new Float64Array(rests.length), box: new Float64Array(6) };
});

const fromBone = new Float64Array(TRANSFORM), carried = new Float64Array(TRANSFORM);
const carriedBox = new Float64Array(6);

/** How the mesh of the part whose transform begins at `all[at]` is bent. It holds for one shot. */
export function bendingOf(
  mesh: Mesh,
  bones: readonly Bone[],
  all: Float64Array,
  at: number,
): Bending {
  const { rests, transforms, box } = workspaceOf(bones);
  box.fill(Infinity, 0, 3).fill(-Infinity, 3);
  bones.forEach(({ slot }, i) => {
    // From the bone, the part is seen where it is, and the mesh where the part was at rest.
    writeRelative(fromBone, all, TRANSFORM * slot, all, at);
    writeRelative(carried, fromBone, 0, rests, TRANSFORM * i);
    transforms.set(carried, TRANSFORM * i);
    writeMovedBox(carriedBox, 0, carried, 0, boxOf(mesh), 0);
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(box[axis], carriedBox[axis]);
      box[axis + 3] = Math.max(box[axis + 3], carriedBox[axis + 3]);
    }
  });
  return { transforms, box };
}

/** Writes the bones for the kernel, and returns whether any differs from what was there. */
function writeBones(skin: number, transforms: Float64Array): boolean {
  const { u32, f32 } = memoryOf();
  let to = u32[(skin + layout.SKIN_BONES) / 4] / 4, hasChanged = false;
  for (let from = 0; from < transforms.length; from += TRANSFORM, to += layout.BONE_BYTES / 4) {
    for (let column = 0; column < 4; column++) {
      for (let row = 0; row < 4; row++) {
        const place = from + (column < 3 ? 3 * row + column : 9 + row);
        const value = row < 3 ? Math.fround(transforms[place]) : 0;
        hasChanged ||= f32[to + 4 * column + row] !== value;
        f32[to + 4 * column + row] = value;
      }
    }
  }
  return hasChanged;
}

/** Bends a skinned geometry, unless it is so bent already, as for a second eye. */
export function bend(geometry: Geometry, { transforms }: Bending): void {
  const { skin, positions, groups } = geometry, { kernel } = memoryOf();
  if (!writeBones(skin, transforms) && geometry.bendings > 0) return;
  kernel.bend(skin);
  for (const { first, end } of groups) kernel.fitClusters(first, end, positions, false);
  geometry.bendings++;
}
