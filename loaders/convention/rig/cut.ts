// Shares the triangles of skinned meshes out among the bones that move them.

import type { Mesh } from "../../../model/scene/mesh.ts";
import { IDENTITY, vectorAt } from "../../../model/math/vector.ts";
import type { Influences, LoadContext, SceneNode, Skin } from "../../scene.ts";
import { bake } from "../bake.ts";
import { columns } from "../frame.ts";
import { distanceTo } from "./skeleton.ts";

/** A skinned mesh in the scene's frame. */
export interface Surface {
  readonly node: SceneNode;
  readonly mesh: Mesh;
  readonly touchUvs?: Float32Array;
  readonly bones: readonly SceneNode[];
  /** For the vertices of `mesh`. */
  readonly influences: Influences;
}

/** Some triangles of a surface, in rising order. */
export interface Patch {
  readonly surface: Surface;
  readonly triangles: readonly number[];
}

/** `bake` gives a piece without normals a vertex for each corner, and the weights follow suit. */
function joinedInfluences(node: SceneNode, skin: Skin, vertices: number): Influences {
  const [bones, weights] = [new Uint16Array(4 * vertices), new Float32Array(4 * vertices)];
  let next = 0;
  node.pieces!.forEach(({ normals, positions, indices }, piece) => {
    const own = skin.influences[piece];
    for (const vertex of normals ? Array(positions.length / 3).keys() : indices) {
      bones.set(own.bones.subarray(4 * vertex, 4 * vertex + 4), 4 * next);
      weights.set(own.weights.subarray(4 * vertex, 4 * vertex + 4), 4 * next++);
    }
  });
  return { bones, weights };
}

/** Gives each vertex that has no weights to the nearest bone, and counts them. */
function assignUnweighted({ mesh, bones, influences }: Surface): number {
  const used = new Set(influences.bones.filter((_, i) => influences.weights[i] > 0));
  const candidates = used.size > 0 ? [...used] : [...bones.keys()];
  const rulers = candidates.map((index) => distanceTo(bones[index]));
  let count = 0;
  for (let vertex = 0; vertex < mesh.positions.length / 3; vertex++) {
    if (influences.weights[4 * vertex] > 0) continue;
    const distances = rulers.map((measure) => measure(vectorAt(mesh.positions, vertex)));
    influences.bones[4 * vertex] = candidates[distances.indexOf(Math.min(...distances))];
    influences.weights[4 * vertex] = 1;
    count++;
  }
  return count;
}

/** A skinned mesh as a surface. `uvSet` names the UVs of a touch map. */
export function surfaceOf(
  node: SceneNode,
  skin: Skin,
  uvSet: string,
  { warn }: LoadContext,
): Surface {
  if (skin.bones.length === 0) throw new Error("No bone deforms it. Tick Deform on some bones.");
  const { mesh, touchUvs } = bake(node, IDENTITY, uvSet);
  const origin = columns(node.matrix)[3];
  mesh.positions.forEach((_, i) => mesh.positions[i] += origin[i % 3]);
  const influences = joinedInfluences(node, skin, mesh.positions.length / 3);
  const surface = { node, mesh, touchUvs, bones: skin.bones, influences };
  if (assignUnweighted(surface) > 0) {
    warn(`Some vertices of "${node.name}" have no weights. Each follows the nearest bone.`);
  }
  return surface;
}

/** A triangle, and the weights of one bone at its three corners, added up. */
interface Claim {
  readonly surface: Surface;
  readonly triangle: number;
  readonly weight: number;
}

function weightsOn({ mesh, bones, influences }: Surface, triangle: number): Map<SceneNode, number> {
  const sums = new Map<SceneNode, number>();
  for (const vertex of vectorAt(mesh.indices, triangle)) {
    for (let i = 4 * vertex; i < 4 * vertex + 4 && influences.weights[i] > 0; i++) {
      const bone = bones[influences.bones[i]];
      sums.set(bone, (sums.get(bone) ?? 0) + influences.weights[i]);
    }
  }
  return sums;
}

/**
 * The triangles of each bone: those on which it weighs most. A bone that never does takes the one
 * on which it comes nearest, so that it has a part and can move its share of the skin.
 */
export function cut(surfaces: readonly Surface[]): Map<SceneNode, Patch[]> {
  const owners = new Map(surfaces.map((surface) => [surface, [] as SceneNode[]]));
  const [counts, claims] = [new Map<SceneNode, number>(), new Map<SceneNode, Claim[]>()];
  for (const [surface, owned] of owners) {
    for (let triangle = 0; triangle < surface.mesh.indices.length / 3; triangle++) {
      const sums = [...weightsOn(surface, triangle)];
      const [owner] = sums.reduce((best, each) => each[1] > best[1] ? each : best);
      owned.push(owner);
      counts.set(owner, (counts.get(owner) ?? 0) + 1);
      for (const [bone, weight] of sums.filter(([bone]) => !counts.has(bone))) {
        if (!claims.has(bone)) claims.set(bone, []);
        claims.get(bone)!.push({ surface, triangle, weight });
      }
    }
  }
  for (const [bone, own] of claims) {
    if (counts.has(bone)) continue;
    const ownerOf = ({ surface, triangle }: Claim): SceneNode => owners.get(surface)![triangle];
    const claim = own.sort((a, b) => b.weight - a.weight).find((it) =>
      counts.get(ownerOf(it))! > 1
    );
    if (!claim) continue;
    counts.set(ownerOf(claim), counts.get(ownerOf(claim))! - 1).set(bone, 1);
    owners.get(claim.surface)![claim.triangle] = bone;
  }
  const patches = new Map(counts.keys().map((bone) => [bone, [] as Patch[]]));
  for (const [surface, owned] of owners) {
    for (const [bone, triangles] of Map.groupBy(owned.keys(), (triangle) => owned[triangle])) {
      patches.get(bone)!.push({ surface, triangles });
    }
  }
  return patches;
}
