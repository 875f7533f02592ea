// Splits a crowd into groups that cannot touch within a frame. One model for thousands of bodies
// would take MuJoCo minutes to compile, while a crowd's groups are mostly alike and share a few.

import { buildTree, clearBox, overlaps, type Tree } from "../geometry/tree.ts";
import { MOTION } from "../kinematics.ts";
import type { Instance, MjcfInstance, OwnInstance } from "./instance.ts";
import type { Group } from "./workspace.ts";

/** A world with no more moving parts, and no more jointed bodies, than this is one group. */
const SMALL_WORLD = { parts: 100, jointed: 3 };
/** Up to so many fixed bodies go into every group. Of more, a group takes those that are near. */
const FEW_FIXED = 8;
/**
 * Large groups keep changing, and each change is a compile. So once groups of over `LARGE` bodies
 * hold a quarter of a world of up to `MAX_WHOLE` parts, it is stepped whole.
 */
const LARGE = 12, MAX_WHOLE = 2000;

/** Writes a box around all that a body can reach in so many seconds, in gravity of strength `g`. */
function writeReach(
  boxes: Float64Array,
  index: number,
  body: OwnInstance,
  seconds: number,
  g: number,
): void {
  const { motion } = body.state, { parts } = body.blueprint;
  clearBox(boxes, index);
  for (let part = 0, at = 0; part < parts.length; part++, at += MOTION) {
    const { radius, isStill } = parts[part];
    if (radius === 0) continue;
    const speed = Math.abs(motion[at + 7]) + Math.abs(motion[at + 8]) + Math.abs(motion[at + 9]);
    const reach = isStill ? radius : 1.1 * radius + 2 * seconds * (speed + g * seconds);
    for (let axis = 0, to = 6 * index; axis < 3; axis++, to++) {
      boxes[to] = Math.min(boxes[to], Math.max(-1e9, motion[at + axis] - reach));
      boxes[to + 3] = Math.max(boxes[to + 3], Math.min(1e9, motion[at + axis] + reach));
    }
  }
  // A body with no shapes meets nothing, wherever it is put.
  if (boxes[6 * index] === Infinity) boxes.fill(2e9 + 1e3 * index, 6 * index, 6 * index + 6);
}

/** Bodies with a box for each, and a tree of the boxes. */
interface Indexed {
  readonly boxes: Float64Array;
  readonly tree: Tree;
}

function indexed(bodies: readonly OwnInstance[], seconds: number, g: number): Indexed {
  const boxes = new Float64Array(6 * bodies.length);
  bodies.forEach((body, i) => writeReach(boxes, i, body, seconds, g));
  return { boxes, tree: buildTree(boxes, bodies.length, 4) };
}

/** Adds the items whose boxes overlap `box` to `found`, unless they are `taken`, and takes them. */
function gather(
  { boxes, tree }: Indexed,
  box: Float64Array,
  taken: Uint8Array,
  found: number[],
): void {
  for (let node = 0; node < tree.size;) {
    if (!overlaps(tree.boxes, node, box)) node = tree.skip[node];
    else if (tree.skip[node] === ++node) {
      for (let i = tree.start[node - 1]; i < tree.end[node - 1]; i++) {
        const item = tree.items[i];
        if (taken[item] || !overlaps(boxes, item, box)) continue;
        taken[item] = 1;
        found.push(item);
      }
    }
  }
}

function byKey({ blueprint: a }: OwnInstance, { blueprint: b }: OwnInstance): number {
  return a.key < b.key ? -1 : a.key > b.key ? 1 : 0;
}

function split(
  moving: OwnInstance[],
  fixed: OwnInstance[],
  seconds: number,
  g: number,
): OwnInstance[][] {
  const movers = indexed(moving, seconds, g), taken = new Uint8Array(moving.length);
  const scenery = fixed.length > FEW_FIXED ? indexed(fixed, seconds, g) : undefined;
  const isNear = new Uint8Array(fixed.length),
    box = new Float64Array(6),
    groups: OwnInstance[][] = [];
  for (let first = 0; first < moving.length; first++) {
    if (taken[first]) continue;
    const found = [first], near: number[] = [];
    taken[first] = 1;
    for (const item of found) {
      for (let i = 0; i < 6; i++) box[i] = movers.boxes[6 * item + i];
      gather(movers, box, taken, found);
      if (scenery) gather(scenery, box, isNear, near);
    }
    for (const item of near) isNear[item] = 0;
    const around = scenery ? near.map((item) => fixed[item]).sort(byKey) : fixed;
    groups.push(around.concat(found.map((item) => moving[item]).sort(byKey)));
  }
  return groups;
}

/** The groups in which to step a world for a frame of so many seconds, in gravity of strength `g`. */
export function groupsOf(instances: readonly Instance[], seconds: number, g: number): Group[] {
  const own = instances.filter((each): each is OwnInstance => each.blueprint !== undefined);
  const models = instances.filter((each): each is MjcfInstance => each.blueprint === undefined);
  const moving = own.filter(({ blueprint }) => blueprint.nv > 0);
  const parts = moving.reduce((sum, { model }) => sum + model.parts.length, 0);
  if (models.length === 0 && moving.length === 0) return [];
  const jointed = moving.filter(({ blueprint }) => blueprint.joints.length > 0).length;
  const isSmall = parts <= SMALL_WORLD.parts && jointed <= SMALL_WORLD.jointed;
  if (models.length > 0 || isSmall) return [{ own, models }];

  const groups = split(moving, own.filter(({ blueprint }) => blueprint.nv === 0), seconds, g);
  const crowded = groups.reduce(
    (sum, { length }) => length > LARGE + FEW_FIXED ? sum + length : sum,
    0,
  );
  if (crowded > moving.length / 4 && parts <= MAX_WHOLE) return [{ own, models }];
  return groups.map((members) => ({ own: members, models }));
}
