// Pins an MJCF model's root, for a body that is `fixed`.

import type { Creature, Part } from "../../../model/creature/anatomy.ts";
import { jointTreeOf } from "../../../model/creature/joint_tree.ts";
import { type MjSpec, mujoco } from "../library.ts";

/** The parts that hang from the world body, those that carry the most parts first. */
function topParts(creature: Creature): Part[] {
  const { parts } = creature, tops = [...parts.keys()], sizes = parts.map(() => 0);
  for (const { parent, child } of jointTreeOf(creature).branches) {
    if (parts[parent].name !== "world") tops[child] = tops[parent];
  }
  for (const top of tops) sizes[top]++;
  return [...new Set(tops)].sort((a, b) => sizes[b] - sizes[a] || parts[b].mass - parts[a].mass)
    .map((top) => parts[top]);
}

const { mjJNT_FREE, mjJNT_SLIDE } = mujoco.mjtJoint;

/**
 * Takes the joints off the top of a model's largest tree, if they let it float: a free joint, or a
 * planar model's stack with sliders. An arm's first hinge, or a cart's rail, stays.
 */
export function pin(spec: MjSpec, creature: Creature): void {
  const root = topParts(creature).values().map(({ name }) => mujoco.mjs_findBody(spec, name))
    .find(Boolean);
  if (!root) return;
  const joints = [];
  let next = mujoco.mjs_firstChild(root, mujoco.mjtObj.mjOBJ_JOINT, 0);
  for (; next; next = mujoco.mjs_nextChild(root, next, 0)) joints.push(next);
  const types = joints.map((joint) => mujoco.mjs_asJoint(joint)?.type);
  if (types.includes(mjJNT_FREE) || types.length > 1 && types.includes(mjJNT_SLIDE)) {
    for (const joint of joints) mujoco.mjs_delete(spec, joint);
  }
}
