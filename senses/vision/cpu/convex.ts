import { cross, dot, normalize, subtract, vectorAt } from "../../../model/math/vector.ts";
import { memo } from "../../../model/memo.ts";
import type { Mesh } from "../../../model/scene/mesh.ts";
import { boxOf } from "../../../physics/geometry/solid.ts";

/** Meshes with more triangles times vertices than this are not examined. */
const MAX_PAIRS = 4e6;
/** The share of a mesh's size by which a vertex may stand out. */
const TOLERANCE = 1e-5;

/** Whether a rigid mesh is known to have no vertex in front of any triangle. */
export const isConvex: (mesh: Mesh) => boolean = memo((mesh: Mesh) => {
  const { positions, indices, skinning } = mesh, box = boxOf(mesh);
  if (skinning || positions.length * indices.length / 9 > MAX_PAIRS) return false;
  const slack = TOLERANCE * Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  for (let t = 0; t < indices.length; t += 3) {
    const [a, b, c] = [t, t + 1, t + 2].map((corner) => vectorAt(positions, indices[corner]));
    const normal = normalize(cross(subtract(b, a), subtract(c, a))), [x, y, z] = normal;
    const limit = dot(normal, a) + slack;
    for (let i = 0; i < positions.length; i += 3) {
      if (x * positions[i] + y * positions[i + 1] + z * positions[i + 2] > limit) return false;
    }
  }
  return true;
});
