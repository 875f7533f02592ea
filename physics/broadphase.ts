import { memo } from "../model/memo.ts";
import { castSolid, type Solid } from "./geometry/solid.ts";
import { TRANSFORM, writeInnerRay, writeMovedBox, writeTransform } from "./geometry/transform.ts";
import {
  BEAM,
  buildTree,
  overlaps,
  pierces,
  REACH,
  type Tree,
  writeBeam,
} from "./geometry/tree.ts";
import { type BodyIndex, type Kinematics, MOTION } from "./kinematics.ts";

/**
 * A frame's parts arranged for spatial queries. Senses use this, not an engine, whose queries are slow from
 * JavaScript and blind before the first step.
 */
export interface Broadphase {
  /** By slot; nothing for a part that is not physical. */
  readonly solids: readonly (Solid | undefined)[];
  /** A transform for each slot. */
  readonly transforms: Float64Array;
  /** A box in the world for each slot. One of NaNs, which overlaps nothing, if it has no solid. */
  readonly boxes: Float64Array;
  readonly tree: Tree;
}

/** A broadphase with the frame it was last filled for. */
interface Workspace extends Broadphase {
  tree: Tree;
  kinematics: Kinematics | undefined;
  lastUsed: number;
}

const LEAF_SIZE = 8;

// Two for each body index, so that a sense can hold this frame's and the last one's at once.
const workspacesOf = memo(({ parts, solids: all }: BodyIndex): Workspace[] => {
  const solids = parts.map(({ part }, slot) =>
    part.physical && all[slot].pieces.length > 0 ? all[slot] : undefined
  );
  return [0, 1].map(() => {
    const boxes = new Float64Array(6 * parts.length);
    const transforms = new Float64Array(TRANSFORM * parts.length);
    return {
      solids,
      transforms,
      boxes,
      tree: buildTree(boxes, 0, 1),
      kinematics: undefined,
      lastUsed: 0,
    };
  });
});

/** The broadphase of a frame. Its arrays are reused: it holds until two others are asked for. */
export function broadphaseOf(kinematics: Kinematics): Broadphase {
  const [a, b] = workspacesOf(kinematics.bodyIndex);
  const space = a.kinematics === kinematics
    ? a
    : b.kinematics === kinematics || b.lastUsed < a.lastUsed
    ? b
    : a;
  space.lastUsed = Math.max(a.lastUsed, b.lastUsed) + 1;
  if (space.kinematics === kinematics) return space;
  const { solids, transforms, boxes } = space;
  for (let slot = 0; slot < solids.length; slot++) {
    writeTransform(transforms, TRANSFORM * slot, kinematics.motion, MOTION * slot);
    const solid = solids[slot];
    if (solid) writeMovedBox(boxes, slot, transforms, TRANSFORM * slot, solid.box, 0);
    else boxes.fill(NaN, 6 * slot, 6 * slot + 6);
  }
  space.tree = buildTree(boxes, solids.length, LEAF_SIZE, { recycled: space.tree });
  space.kinematics = kinematics;
  return space;
}

/** Lists in `found` the slots whose boxes overlap `box`, and returns how many there are. */
export function findNear(broadphase: Broadphase, box: Float64Array, found: number[]): number {
  const { boxes, skip, start, end, items, size } = broadphase.tree;
  let count = 0;
  for (let node = 0; node < size;) {
    if (!overlaps(boxes, node, box)) {
      node = skip[node];
      continue;
    }
    const last = skip[node] === node + 1 ? end[node] : 0;
    for (let i = start[node++]; i < last; i++) {
      if (overlaps(broadphase.boxes, items[i], box)) found[count++] = items[i];
    }
  }
  return count;
}

/** What `castBroadphase` met. Its normal is in the part's frame and of any length. */
export interface RayIntersection {
  readonly slot: number;
  readonly distance: number;
  readonly normal: readonly [number, number, number];
}

const innerRay = new Float64Array(6), beam = new Float64Array(BEAM);
const normal = new Float64Array(3);

/** The first solid along a ray (origin, then unit direction) within `far` that is not `ignored`. */
export function castBroadphase(
  broadphase: Broadphase,
  ray: Float64Array,
  far: number,
  ignored: (slot: number) => boolean,
): RayIntersection | undefined {
  const { boxes, skip, start, end, items, size } = broadphase.tree;
  let met: RayIntersection | undefined;
  writeBeam(beam, ray, 0, far);
  for (let node = 0; node < size;) {
    if (!pierces(boxes, node, beam)) {
      node = skip[node];
      continue;
    }
    const last = skip[node] === node + 1 ? end[node] : 0;
    for (let i = start[node++]; i < last; i++) {
      const slot = items[i], solid = broadphase.solids[slot];
      if (!solid || !pierces(broadphase.boxes, slot, beam) || ignored(slot)) continue;
      writeInnerRay(innerRay, broadphase.transforms, TRANSFORM * slot, ray);
      const distance = castSolid(solid, innerRay, normal);
      if (distance > beam[REACH] || distance === Infinity) continue;
      beam[REACH] = distance;
      met = { slot, distance, normal: [normal[0], normal[1], normal[2]] };
    }
  }
  return met;
}
