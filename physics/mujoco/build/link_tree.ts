// A body's links as the tree that MuJoCo needs.

import type { Creature, Joint } from "../../../model/creature/anatomy.ts";
import { jointFramesOf } from "../../../model/creature/joint_frames.ts";
import { jointTreeOf } from "../../../model/creature/joint_tree.ts";
import { compose, IDENTITY, type Pose, type Vec3, ZERO } from "../../../model/math/vector.ts";
import type { BodyModel } from "../../engine.ts";

/** A joint that lets its links move. */
export type MovingJoint = Exclude<Joint, { type: "weld" }>;

/** One of MuJoCo's bodies. Its frame is its link's, moved to the centre of mass. */
export interface Node {
  readonly link: number;
  /** The origin of its frame, in the link's. */
  readonly origin: Vec3;
  /** Its frame in the creature's, at rest. */
  readonly rest: Pose;
  /** The index of its parent, or −1. */
  readonly parent: number;
  /** The index of the creature's joint to its parent, or −1. */
  readonly joint: number;
  /** Whether the parent holds the joint's second part. */
  readonly isReversed: boolean;
  /**
   * A joint that closes a loop leads to a copy of its link, which is welded to the original and
   * shares its mass. So it has limits, springs and motors like any other joint.
   */
  readonly isCopy: boolean;
}

type Branch = Pick<Node, "link" | "joint" | "isReversed" | "isCopy">;

/** The links that hang from no other, and the branches from each link. */
function branchesOf(creature: Creature, model: BodyModel): { roots: number[]; from: Branch[][] } {
  const { links, parts } = model, from = links.map((): Branch[] => []);
  const exits = links.map((): Omit<Branch, "isCopy">[] => []);
  jointFramesOf(creature).forEach(({ first, second }, joint) => {
    const [a, b] = [parts[first].link, parts[second].link];
    if (a === b) return;
    if (!links[b].isFixed) exits[a].push({ link: b, joint, isReversed: false });
    if (!links[a].isFixed) exits[b].push({ link: a, joint, isReversed: true });
  });
  const roots: number[] = [], reached = new Set<number>(), used = new Set<number>();
  function grow(starts: number[]): void {
    const queue = starts.filter((link) => !reached.has(link));
    for (const link of queue) roots.push(link), reached.add(link);
    for (const link of queue) {
      for (const exit of exits[link].filter(({ joint }) => !used.has(joint))) {
        const isCopy = reached.has(exit.link);
        from[link].push({ ...exit, isCopy });
        used.add(exit.joint);
        if (!isCopy) queue.push(exit.link), reached.add(exit.link);
      }
    }
  }
  grow([...links.keys()].filter((link) => links[link].isFixed));
  for (const part of jointTreeOf(creature).roots) grow([parts[part].link]);
  return { roots, from };
}

/** MuJoCo's compiler recurses, and overruns its stack on a much longer chain. */
const MAX_DEPTH = 200;

/** A body's nodes in MuJoCo's order, which is depth first. */
export function nodesOf(creature: Creature, model: BodyModel): Node[] {
  const { roots, from } = branchesOf(creature, model), nodes: Node[] = [];
  function visit(branch: Branch, parent: number, depth: number): void {
    if (depth > MAX_DEPTH) {
      throw new RangeError(
        `"${creature.name}" has a chain of over ${MAX_DEPTH} joints, which is more than the ` +
          "MuJoCo engine takes. Use fewer links, or the default engine.",
      );
    }
    const { parts: [lead], isFixed, mass } = model.links[branch.link];
    const origin = isFixed ? ZERO : mass.centre;
    const rest = compose(creature.parts[lead], { position: origin, rotation: IDENTITY });
    const index = nodes.push({ ...branch, origin, rest, parent }) - 1;
    if (!branch.isCopy) { for (const next of from[branch.link]) visit(next, index, depth + 1); }
  }
  for (const link of roots) visit({ link, joint: -1, isReversed: false, isCopy: false }, -1, 0);
  return nodes;
}

/** The index of the node of each link, leaving out copies. */
export function nodesByLink(nodes: readonly Node[]): number[] {
  const byLink: number[] = [];
  nodes.forEach(({ link, isCopy }, node) => {
    if (!isCopy) byLink[link] = node;
  });
  return byLink;
}

/** The share of a link's mass that each of its nodes has. */
export function copyShare(nodes: readonly Node[], link: number): number {
  return 1 / nodes.filter((node) => node.link === link).length;
}
