import { memo } from "../model/memo.ts";
import { castSolid, type Solid, solidOf } from "./geometry/solid.ts";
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
import { MOTION, type Roster, type Stage } from "./stage.ts";

/**
 * A stage arranged for spatial queries. Senses use this, not Rapier, whose queries are slow from
 * JavaScript and blind before the first step.
 */
export interface Layout {
  /** By slot; nothing for a part that is not physical. */
  readonly solids: readonly (Solid | undefined)[];
  /** A transform for each slot. */
  readonly transforms: Float64Array;
  /** A box in the world for each slot. One of NaNs, which overlaps nothing, if it has no solid. */
  readonly boxes: Float64Array;
  readonly tree: Tree;
}

/** A layout with the stage it was last filled for. */
interface Workspace extends Layout {
  tree: Tree;
  stage: Stage | undefined;
  lastUsed: number;
}

const LEAF_SIZE = 8;

// Two for each roster, so that a sense can hold this frame's and the last one's at once.
const workspacesOf = memo(({ parts }: Roster): Workspace[] => {
  const solids = parts.map(({ part }) => part.physical ? solidOf(part) : undefined);
  return [0, 1].map(() => {
    const boxes = new Float64Array(6 * parts.length);
    const transforms = new Float64Array(TRANSFORM * parts.length);
    return {
      solids,
      transforms,
      boxes,
      tree: buildTree(boxes, 0, 1),
      stage: undefined,
      lastUsed: 0,
    };
  });
});

/** The layout of a stage. Its arrays are reused: it holds until two other stages are laid out. */
export function layoutOf(stage: Stage): Layout {
  const [a, b] = workspacesOf(stage.roster);
  const space = a.stage === stage ? a : b.stage === stage || b.lastUsed < a.lastUsed ? b : a;
  space.lastUsed = Math.max(a.lastUsed, b.lastUsed) + 1;
  if (space.stage === stage) return space;
  const { solids, transforms, boxes } = space;
  for (let slot = 0; slot < solids.length; slot++) {
    writeTransform(transforms, TRANSFORM * slot, stage.motion, MOTION * slot);
    const solid = solids[slot];
    if (solid) writeMovedBox(boxes, slot, transforms, TRANSFORM * slot, solid.box, 0);
    else boxes.fill(NaN, 6 * slot, 6 * slot + 6);
  }
  space.tree = buildTree(boxes, solids.length, LEAF_SIZE, { recycled: space.tree });
  space.stage = stage;
  return space;
}

/** Lists in `found` the slots whose boxes overlap `box`, and returns how many there are. */
export function findNear(layout: Layout, box: Float64Array, found: number[]): number {
  const { boxes, skip, start, end, items, size } = layout.tree;
  let count = 0;
  for (let node = 0; node < size;) {
    if (!overlaps(boxes, node, box)) {
      node = skip[node];
      continue;
    }
    const last = skip[node] === node + 1 ? end[node] : 0;
    for (let i = start[node++]; i < last; i++) {
      if (overlaps(layout.boxes, items[i], box)) found[count++] = items[i];
    }
  }
  return count;
}

/** What `castLayout` met. Its normal is in the part's frame and of any length. */
export interface Meeting {
  readonly slot: number;
  readonly distance: number;
  readonly normal: readonly [number, number, number];
}

const innerRay = new Float64Array(6), beam = new Float64Array(BEAM);
const normal = new Float64Array(3);

/** The first solid along a ray (origin, then unit direction) within `far` that is not `ignored`. */
export function castLayout(
  layout: Layout,
  ray: Float64Array,
  far: number,
  ignored: (slot: number) => boolean,
): Meeting | undefined {
  const { boxes, skip, start, end, items, size } = layout.tree;
  let met: Meeting | undefined;
  writeBeam(beam, ray, 0, far);
  for (let node = 0; node < size;) {
    if (!pierces(boxes, node, beam)) {
      node = skip[node];
      continue;
    }
    const last = skip[node] === node + 1 ? end[node] : 0;
    for (let i = start[node++]; i < last; i++) {
      const slot = items[i], solid = layout.solids[slot];
      if (!solid || !pierces(layout.boxes, slot, beam) || ignored(slot)) continue;
      writeInnerRay(innerRay, layout.transforms, TRANSFORM * slot, ray);
      const distance = castSolid(solid, innerRay, normal);
      if (distance > beam[REACH] || distance === Infinity) continue;
      beam[REACH] = distance;
      met = { slot, distance, normal: [normal[0], normal[1], normal[2]] };
    }
  }
  return met;
}
