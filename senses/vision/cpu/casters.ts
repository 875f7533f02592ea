// The trees that shadow rays go down: one of triangles for each draw, and one of a shot's draws.

import type { Mesh } from "../../../model/scene/mesh.ts";
import { buildTree, type Tree } from "../../../physics/geometry/tree.ts";
import * as layout from "../kernel/layout.ts";
import { treeOf } from "./clusters.ts";
import type { Extent, Geometry } from "./geometry.ts";
import { allocate, keep, memoryOf } from "./memory.ts";

const LEAF_SIZE = 4;

/** Writes a tree's shape at `first`. `itemAt` gives the address for a place in `tree.items`. */
function writeShape(first: number, tree: Tree, itemAt: (place: number) => number): number {
  const { u32 } = memoryOf(), { size, skip, start, end } = tree;
  for (let node = 0, at = first; node < size; node++, at += layout.NODE_BYTES) {
    const isLeaf = skip[node] === node + 1;
    u32[(at + layout.NODE_COUNT) / 4] = isLeaf ? end[node] - start[node] : 0;
    u32[(at + layout.NODE_LINK) / 4] = isLeaf
      ? itemAt(start[node])
      : first + layout.NODE_BYTES * skip[node];
  }
  return first + layout.NODE_BYTES * size;
}

function storeTree(mesh: Mesh, group: number): Extent {
  const { start, count } = mesh.groups[group], tree = treeOf(mesh, mesh.groups[group], LEAF_SIZE);
  const triangles = allocate(layout.TRIANGLE_BYTES * count);
  const first = allocate(layout.NODE_BYTES * tree.size), { u32 } = memoryOf();
  const triangleAt = (place: number): number => triangles + layout.TRIANGLE_BYTES * place;
  for (let place = 0; place < count; place++) {
    const from = 3 * (start + tree.items[place]),
      to = (triangleAt(place) + layout.TRIANGLE_INDICES) / 4;
    for (let corner = 0; corner < 3; corner++) u32[to + corner] = mesh.indices[from + corner];
  }
  return { first, end: writeShape(first, tree, triangleAt) };
}

/** The nodes of the tree of a material group's triangles, which is stored and fitted if need be. */
export function treeFor(geometry: Geometry, group: number): Extent {
  const { owner, positions, tolerance, bendings } = geometry;
  const tree = keep(owner, 1 + group, () => ({ ...storeTree(geometry.mesh, group), bendings: -1 }));
  if (tree.bendings !== bendings) {
    memoryOf().kernel.fitTree(tree.first, tree.end, positions, tolerance);
  }
  tree.bendings = bendings;
  return tree;
}

/** A draw that casts shadows: the address of its record, and its bounds in the kernel's axes. */
export interface Caster {
  readonly draw: number;
  readonly box: readonly number[];
}

/** A caster this many times the size of the middling one, such as a floor, is kept out of the tree. */
const LARGE = 16;

function sizeOf({ box }: Caster): number {
  return Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
}

function writeTree(first: number, casters: readonly Caster[]): number {
  const boxes = new Float64Array(6 * casters.length), { f32 } = memoryOf();
  casters.forEach(({ box }, i) => boxes.set(box, 6 * i));
  const tree = buildTree(boxes, casters.length, 1);
  for (let node = 0, at = first; node < tree.size; node++, at += layout.NODE_BYTES) {
    for (let axis = 0; axis < 3; axis++) {
      f32[(at + layout.NODE_MIN) / 4 + axis] = tree.boxes[6 * node + axis];
      f32[(at + layout.NODE_MAX) / 4 + axis] = tree.boxes[6 * node + 3 + axis];
    }
  }
  return writeShape(first, tree, (place) => casters[tree.items[place]].draw);
}

/** Writes the nodes above some casters, fewer than two for each, and returns where they end. */
export function writeCasters(first: number, casters: readonly Caster[]): number {
  const limit = LARGE * casters.map(sizeOf).sort((a, b) => a - b)[casters.length >> 1];
  // In one tree, a large box would swell every node above it. A second simply follows the first.
  const middle = writeTree(first, casters.filter((caster) => sizeOf(caster) <= limit));
  return writeTree(middle, casters.filter((caster) => sizeOf(caster) > limit));
}
