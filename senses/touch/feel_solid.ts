// Shortens the feelers of one part that meet the solid of another.

import type { Broadphase } from "../../physics/broadphase.ts";
import { TRANSFORM, writeRelative } from "../../physics/geometry/transform.ts";
import { feelConvex } from "./feel_convex.ts";
import { feelMesh } from "./feel_mesh.ts";
import { feelRound } from "./feel_round.ts";
import type { SkinnedPart } from "./skin_index.ts";

const relative = new Float64Array(TRANSFORM), inverse = new Float64Array(TRANSFORM);

/** Lets the skin of the part in `slot` feel the part in `otherSlot`. */
export function feelSolid(
  { transforms, solids }: Pick<Broadphase, "transforms" | "solids">,
  slot: number,
  otherSlot: number,
  { part, patches }: SkinnedPart,
  distance: Float32Array,
): void {
  const own = TRANSFORM * slot, other = TRANSFORM * otherSlot, solid = solids[otherSlot];
  if (!solid) return;
  writeRelative(relative, transforms, own, transforms, other);
  for (const piece of solid.pieces) {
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
