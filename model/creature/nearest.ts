// Finds the parts whose surfaces are nearest to a point, without measuring to every part.

import { THREE } from "../../deps.ts";
import { byName, type Part } from "./anatomy.ts";
import { boundsOf } from "../scene/mesh.ts";
import { toInner, toOuter, type Vec3 } from "../math/vector.ts";

/** A part and how far its surface is. */
export interface Near {
  readonly part: Part;
  readonly distance: number;
}

/** A box around one part, or around two smaller trees. */
interface Tree {
  readonly box: THREE.Box3;
  readonly part?: Part;
  readonly halves?: readonly Tree[];
}

/** Distances closer than this differ by rounding alone. Names then decide, in every format. */
const ROUNDING = 1e-6;

function leaf(part: Part): Tree {
  const { min, max } = boundsOf(part.mesh.positions);
  const box = new THREE.Box3();
  for (let corner = 0; corner < 8; corner++) {
    const pick = (axis: number): number => (corner >> axis & 1 ? max : min)[axis];
    box.expandByPoint(new THREE.Vector3(...toOuter(part, [pick(0), pick(1), pick(2)])));
  }
  return { box, part };
}

function join(trees: Tree[]): Tree {
  if (trees.length === 1) return trees[0];
  const box = trees.reduce((all, tree) => all.union(tree.box), new THREE.Box3());
  const size = box.getSize(new THREE.Vector3()).toArray();
  const axis = size.indexOf(Math.max(...size));
  trees.sort((a, b) => a.box.min.getComponent(axis) - b.box.min.getComponent(axis));
  const middle = trees.length >> 1;
  return { box, halves: [join(trees.slice(0, middle)), join(trees.slice(middle))] };
}

function distanceToSurface(part: Part, outer: Vec3): number {
  const point = new THREE.Vector3(...toInner(part, outer));
  if (part.collider.type === "sphere") return Math.abs(point.length() - part.collider.radius);
  const { positions, indices } = part.mesh;
  const [triangle, closest] = [new THREE.Triangle(), new THREE.Vector3()];
  let least = Number.MAX_VALUE;
  for (let i = 0; i < indices.length; i += 3) {
    triangle.a.fromArray(positions, 3 * indices[i]);
    triangle.b.fromArray(positions, 3 * indices[i + 1]);
    triangle.c.fromArray(positions, 3 * indices[i + 2]);
    const squared = triangle.closestPointToPoint(point, closest).distanceToSquared(point);
    if (squared < least) least = squared; // A triangle without area gives NaN, which fails this.
  }
  return Math.sqrt(least);
}

function byDistance(a: Near, b: Near): number {
  const gap = a.distance - b.distance;
  return Math.abs(gap) > ROUNDING ? gap : byName(a.part, b.part);
}

/** A search of `parts` for the `count` that are nearest to a point, the nearest first. */
export function nearestParts(parts: readonly Part[]): (point: Vec3, count: number) => Near[] {
  let root: Tree | undefined;
  return (point: Vec3, count: number): Near[] => {
    const target = new THREE.Vector3(...point);
    const reach = (tree: Tree): number => tree.box.distanceToPoint(target);
    let found: Near[] = [];
    const search = (tree: Tree): void => {
      if (found.length === count && reach(tree) > found[count - 1].distance + ROUNDING) return;
      if (!tree.part) return tree.halves!.toSorted((a, b) => reach(a) - reach(b)).forEach(search);
      const near = { part: tree.part, distance: distanceToSurface(tree.part, point) };
      found = [...found, near].sort(byDistance).slice(0, count);
    };
    search(root ??= join(parts.map(leaf)));
    return found;
  };
}
