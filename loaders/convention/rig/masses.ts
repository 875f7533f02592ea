// Shares a skinned mesh's mass out among the parts that are cut from it.

import { ConvexHull, THREE } from "../../../deps.ts";
import { cross, dot, subtract, type Vec3, vectorAt } from "../../../model/math/vector.ts";
import type { Mesh } from "../../../model/scene/mesh.ts";

/** Some triangles of a mesh. */
interface Patch {
  readonly surface: { readonly mesh: Mesh };
  readonly triangles: readonly number[];
}

/** That of water, which is nearly that of an animal, in kg/m³. */
const DENSITY = 1000;

/** No part is lighter than this share of the mean, or its neighbours would fling it about. */
const MIN_SHARE = 0.05;

function volumeWithin(triangles: Iterable<readonly Vec3[]>): number {
  let [sixfold, apex]: [number, Vec3?] = [0, undefined];
  for (const corners of triangles) {
    const [a, b, c] = corners.map((corner) => subtract(corner, apex ??= corner));
    sixfold += dot(a, cross(b, c));
  }
  return sixfold / 6;
}

function* trianglesOf({ positions, indices }: Mesh, some: Iterable<number>): Generator<Vec3[]> {
  for (const triangle of some) {
    yield vectorAt(indices, triangle).map((vertex) => vectorAt(positions, vertex));
  }
}

function hullVolume({ surface: { mesh }, triangles }: Patch): number {
  const vertices = new Set(triangles.flatMap((triangle) => vectorAt(mesh.indices, triangle)));
  const points = [...vertices].map((i) => new THREE.Vector3().fromArray(mesh.positions, 3 * i));
  try {
    const { faces } = new ConvexHull().setFromPoints(points);
    const corners = faces.map((face) =>
      [0, 1, 2].map((i) => face.getEdge(i).head().point.toArray())
    );
    return Math.abs(volumeWithin(corners)) || 0;
  } catch {
    return 0; // The points lie on a line.
  }
}

/** Each patch's share of its surface, by volume, and what the whole would weigh if it were water. */
export function sharesOf(patches: readonly Patch[]): { shares: number[]; mass: number } {
  const volumes = patches.map(hullVolume);
  const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
  const hulls = sum(volumes);
  const raised = volumes.map((volume) => Math.max(volume, MIN_SHARE * hulls / volumes.length) || 1);
  const { mesh } = patches[0].surface;
  const enclosed = volumeWithin(trianglesOf(mesh, Array(mesh.indices.length / 3).keys()));
  // The hulls overlap, so the mesh's own volume is the truer one, unless the mesh is open.
  const volume = enclosed > hulls / 4 && enclosed < hulls ? enclosed : hulls;
  return { shares: raised.map((each) => each / sum(raised)), mass: DENSITY * volume || 1 };
}

/** What a mesh would weigh if it were water. */
export function massAsWater(mesh: Mesh): number {
  const triangles = [...Array(mesh.indices.length / 3).keys()];
  return sharesOf([{ surface: { mesh }, triangles }]).mass;
}
