// three.js's Quickhull, made to stop early. It then adds the corners that matter most first.

import { ConvexHull, THREE } from "../../deps.ts";
import type { Vec3 } from "../../model/math/vector.ts";

/** A triangle of a hull. */
export type HullFace = ConvexHull["faces"][number];
type Vertex = HullFace["outside"];

/** When a hull is good enough. */
export interface HullDetail {
  readonly maxCorners: number;
  /** How far a point may be left outside, in metres. */
  readonly tolerance: number;
}

/** The item with the greatest measure. */
export function farthest<Item>(items: readonly Item[], measure: (item: Item) => number): Item {
  let best = items[0], greatest = -Infinity;
  for (const item of items) {
    const value = measure(item);
    if (value > greatest) [best, greatest] = [item, value];
  }
  return best;
}

function distanceFrom({ normal, constant }: HullFace, { point }: Vertex): number {
  return normal.dot(point) - constant;
}

function farthestOutside(face: HullFace): { vertex: Vertex; distance: number } {
  let best = { vertex: face.outside, distance: 0 };
  for (let vertex = face.outside; vertex?.face === face; vertex = vertex.next) {
    const distance = distanceFrom(face, vertex);
    if (distance > best.distance) best = { vertex, distance };
  }
  return best;
}

class BoundedHull extends ConvexHull {
  readonly #detail: HullDetail;
  /** The faces that have points outside them. A face gets all of these when it is made. */
  readonly #open = new Map<HullFace, ReturnType<typeof farthestOutside>>();
  #corners = 4;
  declare _addVertexToFace: (vertex: Vertex, face: HullFace) => void;

  constructor(detail: HullDetail) {
    super();
    this.#detail = detail;
  }

  /** Overrides three.js, which gives a point to the first face that it is outside, however little. */
  _resolveUnassignedPoints(faces: readonly HullFace[]): void {
    for (let vertex = this.unassigned.first(), next; vertex; vertex = next) {
      next = vertex.next;
      const face = farthest(faces, (each) => distanceFrom(each, vertex));
      if (distanceFrom(face, vertex) > this.#detail.tolerance) this._addVertexToFace(vertex, face);
    }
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
