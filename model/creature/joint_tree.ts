// A creature's joints as trees that grow from their roots.

import { memo } from "../memo.ts";
import type { Creature, Joint } from "./anatomy.ts";
import { jointFramesOf } from "./joint_frames.ts";

/** A joint of the tree, with the indices of its parts. */
export interface Branch {
  readonly joint: number;
  /** The part nearer to the root, which is the joint's first unless the joint `isReversed`. */
  readonly parent: number;
  readonly child: number;
  readonly isReversed: boolean;
}

/** How a creature's parts hang together. */
export interface JointTree {
  /** The part that `fixed` pins, and that a posture leaves in place. */
  readonly root: number;
  /** The parts that hang from no other: the fixed ones, and one of each group that has none. */
  readonly roots: readonly number[];
  /** Each comes after the branch that leads to its parent. */
  readonly branches: readonly Branch[];
  /** The joints that are left over, each of which closes a loop. */
  readonly loops: readonly number[];
}

/** For each part, its joints as branches that lead away from it. */
function branchesByPart(creature: Creature): Branch[][] {
  const byPart = creature.parts.map((): Branch[] => []);
  jointFramesOf(creature).forEach(({ first, second }, joint) => {
    byPart[first].push({ joint, parent: first, child: second, isReversed: false });
    byPart[second].push({ joint, parent: second, child: first, isReversed: true });
  });
  return byPart;
}

/** The branches that reach every part joined to `roots`, breadth first. */
function grow(byPart: readonly Branch[][], roots: readonly number[]): Branch[] {
  const reached = new Set(roots), branches: Branch[] = [];
  for (const part of reached) {
    for (const branch of byPart[part]) {
      if (reached.has(branch.child)) continue;
      reached.add(branch.child);
      branches.push(branch);
    }
  }
  return branches;
}

/** The root of a group of joined parts, none of them fixed. */
function chooseRoot({ parts }: Creature, byPart: readonly Branch[][], group: number[]): number {
  const tops = group.filter((part) => byPart[part].every(({ isReversed }) => !isReversed));
  if (tops.length === 1) {
    // A light limb whose only joint leads to a trunk is a reversed joint, not the root.
    const [top] = tops, below = byPart[top].length === 1 ? byPart[top][0].child : top;
    return byPart[below].length > 2 && parts[below].mass > parts[top].mass ? below : top;
  }
  return group.reduce((best, part) => {
    const lead = parts[part].mass - parts[best].mass || byPart[part].length - byPart[best].length;
    return lead > 0 ? part : best;
  });
}

/** The tree of a creature's joints. */
export const jointTreeOf: (creature: Creature) => JointTree = memo((creature: Creature) => {
  const { parts, joints } = creature, byPart = branchesByPart(creature);
  const named = parts.findIndex(({ name }) => name === creature.root);
  const roots = [...parts.keys()].filter((part) => parts[part].mass === 0);
  const branches = grow(byPart, roots);
  const reached = new Set([...roots, ...branches.map(({ child }) => child)]);
  let root = roots[0], heaviest = roots.length > 0 ? Infinity : 0;
  for (const part of parts.keys()) {
    if (reached.has(part)) continue;
    const group = [part, ...grow(byPart, [part]).map(({ child }) => child)].sort((a, b) => a - b);
    const top = group.includes(named) ? named : chooseRoot(creature, byPart, group);
    const mass = group.reduce((sum, each) => sum + parts[each].mass, 0);
    if (mass > heaviest) [root, heaviest] = [top, mass];
    for (const each of group) reached.add(each);
    for (const branch of grow(byPart, [top])) branches.push(branch);
    roots.push(top);
  }
  const used = new Set(branches.map(({ joint }) => joint));
  const loops = [...joints.keys()].filter((joint) => !used.has(joint));
  return { root: roots.includes(named) ? named : root, roots, branches, loops };
});

/** The moving joints whose first part is the one further from the root. In a loop neither is. */
export function reversedJoints(creature: Creature): Joint[] {
  const { branches, loops } = jointTreeOf(creature), frames = jointFramesOf(creature);
  const parents = new Map(branches.map(({ parent, child }) => [child, parent]));
  const aboveLoops = new Set(loops.flatMap((joint) => [frames[joint].first, frames[joint].second]));
  for (const part of aboveLoops) aboveLoops.add(parents.get(part) ?? part);
  return branches.filter(({ isReversed, child }) => isReversed && !aboveLoops.has(child))
    .map(({ joint }) => creature.joints[joint]).filter(({ type }) => type !== "weld");
}

/** The groups of parts that welds join, each led by its part nearest to the root. */
export const weldedGroupsOf: (creature: Creature) => readonly number[][] = memo(
  (creature: Creature) => {
    const welded = creature.parts.map((): number[] => []),
      { roots, branches } = jointTreeOf(creature);
    for (const { joint, first, second } of jointFramesOf(creature)) {
      if (joint.type !== "weld") continue;
      welded[first].push(second);
      welded[second].push(first);
    }
    const seen = new Set<number>();
    return [...roots, ...branches.map(({ child }) => child)].flatMap((lead) => {
      if (seen.has(lead)) return [];
      const group = new Set([lead]);
      for (const part of group) {
        seen.add(part);
        for (const other of welded[part]) group.add(other);
      }
      return [[...group]];
    }).sort((a, b) => a[0] - b[0]);
  },
);
