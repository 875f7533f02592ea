import { memo } from "../../model/memo.ts";
import type { Mesh } from "../../model/scene/mesh.ts";
import { cross, dot, vectorAt } from "../../model/math/vector.ts";
import {
  BEAM,
  buildTree,
  clearBox,
  includePoint,
  overlaps,
  pierces,
  REACH,
  type Tree,
  writeBeam,
} from "./tree.ts";

/** A mesh made ready for rays, at a cost that grows with the logarithm of its size. */
export interface Surface {
  readonly tree: Tree;
  /** A corner and the two edges from it, for each triangle, in the order of `tree.items`. */
  readonly triangles: Float64Array;
}

/** Triangles are widened by this share, so that no ray slips between two of them. */
const SEAM = 1e-7;

/** The surface of a mesh. */
export const surfaceOf: (mesh: Mesh) => Surface = memo(({ positions, indices }: Mesh) => {
  const count = indices.length / 3;
  const boxes = new Float64Array(6 * count);
  for (let i = 0; i < indices.length; i++) {
    if (i % 3 === 0) clearBox(boxes, i / 3);
    includePoint(boxes, (i / 3) | 0, vectorAt(positions, indices[i]));
  }
  const tree = buildTree(boxes, count, 4);
  const triangles = new Float64Array(9 * count);
  for (let i = 0; i < count; i++) {
    const first = 3 * tree.items[i];
    for (let axis = 0; axis < 3; axis++) {
      const corner = triangles[9 * i + axis] = positions[3 * indices[first] + axis];
      triangles[9 * i + 3 + axis] = positions[3 * indices[first + 1] + axis] - corner;
      triangles[9 * i + 6 + axis] = positions[3 * indices[first + 2] + axis] - corner;
    }
  }
  return { tree, triangles };
});

/** Whether a mesh is watertight and faces outward, and so has an inside. */
export const isClosed: (mesh: Mesh) => boolean = memo(({ positions, indices }: Mesh) => {
  // Exporters split vertices along seams, so they are matched by position.
  const places = new Map<string, number>();
  const welded = Array.from({ length: positions.length / 3 }, (_, vertex) => {
    const key = vectorAt(positions, vertex).map((part) => Math.round(part * 1e6)).join();
    if (!places.has(key)) places.set(key, places.size);
    return places.get(key)!;
  });
  const balance = new Map<number, number>();
  let volume = 0;
  for (let i = 0; i < indices.length; i += 3) {
    for (let side = 0; side < 3; side++) {
      const a = welded[indices[i + side]], b = welded[indices[i + (side + 1) % 3]];
      const edge = Math.min(a, b) * places.size + Math.max(a, b);
      const sum = (balance.get(edge) ?? 0) + Math.sign(a - b);
      if (sum === 0) balance.delete(edge);
      else balance.set(edge, sum);
    }
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(positions, indices[i + corner]));
    volume += dot(a, cross(b, c));
  }
  return balance.size === 0 && volume > 1e-15;
});

const beam = new Float64Array(BEAM);

/** The triangle that `castSurface` last met, and the shares there of its second and third corner. */
export const lastMet: Float64Array = new Float64Array(3);

/**
 * Where a ray (origin, then direction) first meets either side of a triangle between `near` and
 * `far`, or `Infinity`. The triangle's outward normal, of any length, is written to `normal`.
 * With a `tally`, every triangle on the way adds 1 to it if met from behind, and −1 if not.
 */
export function castSurface(
  { tree, triangles }: Surface,
  ray: Float64Array,
  near: number,
  far: number,
  normal: Float64Array,
  tally?: Int32Array,
): number {
  const { boxes, skip, start, end, size } = tree;
  const dx = ray[3], dy = ray[4], dz = ray[5];
  let nearest = Infinity;
  writeBeam(beam, ray, near, far);
  for (let node = 0; node < size;) {
    if (!pierces(boxes, node, beam)) {
      node = skip[node];
      continue;
    }
    const last = skip[node] === node + 1 ? 9 * end[node] : 0;
    for (let t = 9 * start[node++]; t < last; t += 9) {
      const ux = triangles[t + 3], uy = triangles[t + 4], uz = triangles[t + 5];
      const vx = triangles[t + 6], vy = triangles[t + 7], vz = triangles[t + 8];
      const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx;
      const inverse = -1 / (nx * dx + ny * dy + nz * dz);
      const x = ray[0] - triangles[t], y = ray[1] - triangles[t + 1], z = ray[2] - triangles[t + 2];
      const distance = (nx * x + ny * y + nz * z) * inverse;
      if (!(distance >= near && distance <= far)) continue;
      const qx = y * dz - z * dy, qy = z * dx - x * dz, qz = x * dy - y * dx;
      const u = (vx * qx + vy * qy + vz * qz) * inverse;
      const v = -(ux * qx + uy * qy + uz * qz) * inverse;
      if (!(u >= -SEAM && v >= -SEAM && u + v <= 1 + SEAM)) continue;
      if (tally) {
        tally[0] += inverse < 0 ? 1 : -1;
        continue;
      }
      nearest = far = beam[REACH] = distance;
      normal[0] = nx;
      normal[1] = ny;
      normal[2] = nz;
      lastMet[0] = tree.items[t / 9], lastMet[1] = u, lastMet[2] = v;
    }
  }
  return nearest;
}

/** Whether the triangle that `castSurface` just met, with this `normal`, was met from behind. */
export function isFromBehind(ray: Float64Array, normal: Float64Array): boolean {
  return ray[3] * normal[0] + ray[4] * normal[1] + ray[5] * normal[2] > 0;
}

/** Its direction is askew, so that in a tidy model it runs along no edge. */
const probe = Float64Array.of(0, 0, 0, 0.1357, 0.9713, 0.1953), tally = new Int32Array(1);

/**
 * Where a ray enters a closed surface: 0 from inside, `Infinity` for a miss. The surface may be
 * several shells that overlap, as when objects are joined in Blender.
 */
export function enterClosed(surface: Surface, ray: Float64Array, normal: Float64Array): number {
  const distance = castSurface(surface, ray, 0, Infinity, normal);
  if (distance === Infinity) return distance;
  if (isFromBehind(ray, normal)) return 0;
  probe[0] = ray[0], probe[1] = ray[1], probe[2] = ray[2], tally[0] = 0;
  castSurface(surface, probe, 0, Infinity, normal, tally);
  return tally[0] > 0 ? 0 : distance;
}

/** Whether any triangle may pass through the box. */
export function mayCross({ tree }: Surface, box: Float64Array): boolean {
  for (let node = 0; node < tree.size;) {
    if (!overlaps(tree.boxes, node, box)) node = tree.skip[node];
    else if (tree.skip[node] === ++node) return true;
  }
  return false;
}
