// The normals that Blender shades with. It stores none: they follow from flags on faces and edges.

import { cross, dot, length, normalize, subtract, vectorAt } from "../../model/math/vector.ts";
import type { Polygons } from "./polygons.ts";

/** The unit normal of each face, by Newell's method, which holds for concave ones. */
export function faceNormals({ positions, corners, starts }: Polygons): Float64Array {
  const normals = new Float64Array(3 * (starts.length - 1));
  for (let face = 0; face < starts.length - 1; face++) {
    let [x, y, z] = [0, 0, 0];
    for (let i = starts[face], last = starts[face + 1] - 1; i < starts[face + 1]; last = i++) {
      const a = 3 * corners[last], b = 3 * corners[i];
      x += (positions[a + 1] - positions[b + 1]) * (positions[a + 2] + positions[b + 2]);
      y += (positions[a + 2] - positions[b + 2]) * (positions[a] + positions[b]);
      z += (positions[a] - positions[b]) * (positions[a + 1] + positions[b + 1]);
    }
    normals.set(x || y || z ? normalize([x, y, z]) : [0, 0, 1], 3 * face);
  }
  return normals;
}

/** For each corner: its face, and the vertices before and after it there. */
function surroundings({ corners, starts }: Polygons) {
  const [faces, before, after] = [0, 0, 0].map(() => new Uint32Array(corners.length));
  for (let face = 0; face < starts.length - 1; face++) {
    for (let i = starts[face], last = starts[face + 1] - 1; i < starts[face + 1]; last = i++) {
      faces[i] = face;
      before[i] = corners[last];
      after[last] = corners[i];
    }
  }
  return { faces, before, after };
}

/** Chains the items that share a vertex: `first` by vertex, `next` by item, −1 at the end. */
function chains(vertexOf: ArrayLike<number>, vertices: number) {
  const [first, next] = [new Int32Array(vertices).fill(-1), new Int32Array(vertexOf.length)];
  for (let i = 0; i < vertexOf.length; i++) {
    next[i] = first[vertexOf[i]] ?? -1;
    first[vertexOf[i]] = i;
  }
  return { first, next };
}

/** For each corner, one that stands for all those round its vertex with no crease between them. */
function fans(
  polygons: Polygons,
  { faces, before, after }: ReturnType<typeof surroundings>,
  ofFaces: Float64Array,
  crease: number,
): Uint32Array {
  const { corners, isSmooth, sharpEdges } = polygons;
  const vertices = polygons.positions.length / 3;
  const [around, sharp] = [chains(corners, vertices), chains(sharpEdges, vertices)];
  const leaders = corners.map((_, corner) => corner);
  const leaderOf = (corner: number): number => {
    while (leaders[corner] !== corner) corner = leaders[corner] = leaders[leaders[corner]];
    return corner;
  };
  const least = crease < Math.PI ? Math.cos(crease) : -2;
  // By neighbouring vertex: the corner at the present vertex that an edge from there arrives at.
  const arriving = new Int32Array(vertices).fill(-1);
  for (let vertex = 0; vertex < vertices; vertex++) {
    for (let i = around.first[vertex]; i >= 0; i = around.next[i]) arriving[before[i]] = i;
    for (let i = sharp.first[vertex]; i >= 0; i = sharp.next[i]) arriving[sharpEdges[i ^ 1]] = -1;
    for (let i = around.first[vertex]; i >= 0; i = around.next[i]) {
      const other = arriving[after[i]];
      if (corners[other] !== vertex || !isSmooth[faces[i]] || !isSmooth[faces[other]]) continue;
      const cosine = dot(vectorAt(ofFaces, faces[i]), vectorAt(ofFaces, faces[other]));
      if (cosine >= least) leaders[leaderOf(i)] = leaderOf(other);
    }
  }
  return leaders.map((_, corner) => leaderOf(corner));
}

/**
 * The unit normal at each corner. Smooth faces share theirs, except across sharp edges and angles
 * above `crease`. Without one they share across everything, as before Blender 4.1.
 */
export function cornerNormals(
  polygons: Polygons,
  ofFaces: Float64Array,
  crease: number | undefined,
): Float32Array {
  const { positions, corners, isSmooth } = polygons;
  const near = surroundings(polygons);
  const groups = crease === undefined ? corners : fans(polygons, near, ofFaces, crease);
  const sums = new Float64Array(Math.max(positions.length, 3 * corners.length));
  corners.forEach((vertex, i) => {
    const here = vectorAt(positions, vertex);
    const back = subtract(vectorAt(positions, near.before[i]), here);
    const on = subtract(vectorAt(positions, near.after[i]), here);
    const angle = Math.atan2(length(cross(back, on)), dot(back, on));
    for (let k = 0; k < 3; k++) sums[3 * groups[i] + k] += angle * ofFaces[3 * near.faces[i] + k];
  });
  const normals = new Float32Array(3 * corners.length);
  near.faces.forEach((face, i) => {
    const sum = vectorAt(sums, groups[i]);
    const isShared = isSmooth[face] && length(sum) > 1e-9;
    normals.set(isShared ? normalize(sum) : vectorAt(ofFaces, face), 3 * i);
  });
  return normals;
}
