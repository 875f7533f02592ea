// How the bones that have parts hang together.

import * as check from "../../../model/check.ts";
import { dot, length, normalize, scale, subtract, type Vec3 } from "../../../model/math/vector.ts";
import type { LoadContext, SceneNode } from "../../scene.ts";
import { columns } from "../frame.ts";
import { closest } from "../roles.ts";

/** For each bone that has a part, the one that it hangs from. One bone of a skeleton has none. */
export type Parents = ReadonlyMap<SceneNode, SceneNode | undefined>;

/** The nearest bone among a node's ancestors. */
export function boneAbove(node: SceneNode): SceneNode | undefined {
  return closest(node.parent, (it) => it.bone);
}

/** What the bones of one skeleton have in common: the node that its topmost bones hang from. */
export function skeletonOf(bone: SceneNode): SceneNode | undefined {
  const above = boneAbove(bone);
  return above ? skeletonOf(above) : bone.parent;
}

/** A function that gives the distance from a point to a bone. */
export function distanceTo({ matrix, bone }: SceneNode): (point: Vec3) => number {
  const [, y, , head] = columns(matrix);
  const span = scale(y, bone?.length ?? 0);
  return (point) => {
    const offset = subtract(point, head);
    const share = Math.max(0, Math.min(1, dot(offset, span) / dot(span, span) || 0));
    return length(subtract(offset, scale(span, share)));
  };
}

/** The same text for bones that start at one point, and point one way. */
function placeOf({ matrix }: SceneNode): string {
  const [, y, , head] = columns(matrix);
  return [...head, ...normalize(y)].map((value) => Math.round(1000 * value) + 0).join();
}

/** Hangs each of several trees of bones from the nearest bone, beginning with the largest tree. */
function joinTrees(
  trees: Map<SceneNode, SceneNode[]>,
  parents: Map<SceneNode, SceneNode | undefined>,
) {
  const [[, largest], ...others] = [...trees].sort((a, b) => b[1].length - a[1].length);
  const gaps = new Map(others.map(([top]) => [top, Infinity]));
  for (let joined = largest; gaps.size > 0;) {
    for (const bone of joined) {
      const measure = distanceTo(bone);
      for (const [top, least] of gaps) {
        const gap = measure(columns(top.matrix)[3]);
        if (gap >= least) continue;
        gaps.set(top, gap);
        parents.set(top, bone);
      }
    }
    const [nearest] = [...gaps].reduce((best, each) => each[1] < best[1] ? each : best);
    gaps.delete(nearest);
    joined = trees.get(nearest)!;
  }
  return others.map(([top]) => top.name);
}

/** The parent of each of some bones: the nearest of them above it, or else the nearest in space. */
export function parentsOf(bones: readonly SceneNode[], { warn }: LoadContext): Parents {
  const all = new Set(bones);
  const parents = new Map(bones.map((bone) => [bone, closest(bone.parent, (it) => all.has(it))]));
  const topOf = (bone: SceneNode): SceneNode =>
    parents.get(bone) ? topOf(parents.get(bone)!) : bone;
  for (const members of Map.groupBy(bones, skeletonOf).values()) {
    // Rigs such as Rigify's hang deforming bones from controls, each under the bone that it moves.
    const byPlace = new Map(members.map((bone) => [placeOf(bone), bone]));
    for (const top of members.filter((bone) => !parents.get(bone))) {
      const twinOf = (control: SceneNode): SceneNode | undefined => {
        const twin = byPlace.get(placeOf(control));
        return twin && topOf(twin) !== top ? twin : undefined;
      };
      const control = closest(top.parent, (it) => it.bone && twinOf(it));
      if (control) parents.set(top, twinOf(control));
    }
    const guessed = joinTrees(Map.groupBy(members, topOf), parents);
    if (guessed.length === 0) continue;
    warn(
      `No bone above ${check.listed(guessed)} deforms the mesh, so each is joined to the nearest ` +
        "bone that does. Parent them to the bones that they should hang from.",
    );
  }
  return parents;
}
