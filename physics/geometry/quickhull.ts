// three.js's Quickhull, made to stop early. It then adds the corners that matter most first.

import { ConvexHull, THREE } from "../../deps.ts";
import { dot, type Vec3 } from "../../model/math/vector.ts";

/** A triangle of a hull. */
export type HullFace = ConvexHull["faces"][number];
type Vertex = HullFace["outside"];

/** When a hull is good enough. */
export interface HullDetail {
  readonly maxCorners: number;
  /** How far a point may be left outside, in metres. */
  readonly tolerance: number;
}

function farthestOutside(face: HullFace): { vertex: Vertex; distance: number } {
  const normal = face.normal.toArray();
  let best = { vertex: face.outside, distance: 0 };
  for (let vertex = face.outside; vertex?.face === face; vertex = vertex.next) {
    const distance = dot(normal, vertex.point.toArray()) - face.constant;
    if (distance > best.distance) best = { vertex, distance };
  }
  return best;
}

class BoundedHull extends ConvexHull {
  readonly #detail: HullDetail;
  /** The faces that have points outside them. A face gets all of these when it is made. */
  readonly #open = new Map<HullFace, ReturnType<typeof farthestOutside>>();
  #corners = 4;

  constructor(detail: HullDetail) {
    super();
    this.#detail = detail;
  }

  /** Overrides three.js's choice, which takes the faces in any order. */
  _nextVertexToAdd(): Vertex | undefined {
    if (this.#corners++ >= this.#detail.maxCorners) return undefined;
    for (const face of this.newFaces.length > 0 ? this.newFaces : this.faces) {
      if (face.outside) this.#open.set(face, farthestOutside(face));
    }
    let next: Vertex | undefined, greatest = this.#detail.tolerance;
    for (const [face, { vertex, distance }] of this.#open) {
      const isDeleted = face.mark !== 0;
      if (isDeleted) this.#open.delete(face);
      else if (distance > greatest) [next, greatest] = [vertex, distance];
    }
    return next;
  }
}

/** The triangles of the convex hull of points that have some volume. */
export function hullFaces(points: readonly Vec3[], detail: HullDetail): HullFace[] {
  return new BoundedHull(detail).setFromPoints(points.map((at) => new THREE.Vector3(...at))).faces;
}
