// Shortens feelers that meet the triangles of fixed scenery.

import type { Part } from "../../model/creature/anatomy.ts";
import { memo } from "../../model/memo.ts";
import type { Mesh } from "../../model/scene/mesh.ts";
import { add, scale, vectorAt } from "../../model/math/vector.ts";
import {
  castSurface,
  enterClosed,
  isClosed,
  mayCross,
  surfaceOf,
} from "../../physics/geometry/surface.ts";
import { writeMovedBox } from "../../physics/geometry/transform.ts";
import { includePoint } from "../../physics/geometry/tree.ts";
import { FEELER, type Patches, patchesOf } from "./patches.ts";

/**
 * An open sheet has no inside to be buried in. A feeler is pressed when the sheet has passed its
 * root and cuts the flesh behind it: half the way to the part's far side.
 */
interface Flesh {
  /** For each feeler, in the order of its patches. */
  readonly depths: Float64Array;
  /** The box of each patch, widened to hold that flesh. */
  readonly boxes: Float64Array;
}

const ray = new Float64Array(6), normal = new Float64Array(3), box = new Float64Array(6);

const fleshOf = memo((part: Part): Flesh => {
  const { origins, normals } = part.skin!, { tree } = patchesOf(part.skin!);
  const own = surfaceOf(part.mesh);
  const depths = Float64Array.from(tree.items, (feeler) => {
    ray.set([...vectorAt(origins, feeler), ...scale(vectorAt(normals, feeler), -1)]);
    const across = castSurface(own, ray, 1e-5, Infinity, normal);
    return across === Infinity ? 0 : across / 2;
  });
  const boxes = new Float64Array(6 * tree.size);
  for (let node = 0; node < tree.size; node++) {
    boxes.set(tree.boxes.subarray(6 * node, 6 * node + 6), 6 * node);
    for (let i = tree.start[node]; i < tree.end[node]; i++) {
      const feeler = tree.items[i];
      includePoint(
        boxes,
        node,
        add(vectorAt(origins, feeler), scale(vectorAt(normals, feeler), -depths[i])),
      );
    }
  }
  return { depths, boxes };
});

function aim({ feelers }: Patches, i: number, m: Float64Array): void {
  const f = FEELER * i;
  for (let axis = 0; axis < 3; axis++) {
    const a = m[3 * axis], b = m[3 * axis + 1], c = m[3 * axis + 2];
    ray[axis] = a * feelers[f] + b * feelers[f + 1] + c * feelers[f + 2] + m[9 + axis];
    ray[axis + 3] = a * feelers[f + 3] + b * feelers[f + 4] + c * feelers[f + 5];
  }
}

/** Feels a mesh. `m` is the skin's frame within the mesh's. */
export function feelMesh(part: Part, mesh: Mesh, m: Float64Array, distance: Float32Array): void {
  const patches = patchesOf(part.skin!), { skip, start, end, items, size } = patches.tree;
  const surface = surfaceOf(mesh);
  const flesh = isClosed(mesh) ? undefined : fleshOf(part);

  const inClosed = (i: number): number => {
    aim(patches, i, m);
    return enterClosed(surface, ray, normal);
  };
  const onSheet = (i: number): number => {
    aim(patches, i, m);
    return Math.max(0, castSurface(surface, ray, -flesh!.depths[i], distance[items[i]], normal));
  };

  for (let node = 0; node < size;) {
    writeMovedBox(box, 0, m, 0, flesh?.boxes ?? patches.tree.boxes, node);
    if (!mayCross(surface, box)) {
      // No triangle comes near, so the whole patch is on one side of the surface.
      if (!flesh && inClosed(start[node]) === 0) {
        for (let i = start[node]; i < end[node]; i++) distance[items[i]] = 0;
      }
      node = skip[node];
      continue;
    }
    const last = skip[node] === node + 1 ? end[node] : 0;
    for (let i = start[node++]; i < last; i++) {
      distance[items[i]] = Math.min(distance[items[i]], flesh ? onSheet(i) : inClosed(i));
    }
  }
}
