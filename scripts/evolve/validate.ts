// Evolution finds any flaw in a simulator that pays. These are the signs that one has been found.

import { type Creature, type PoseEntry, rotate } from "../../mod.ts";

/** In metres for each frame: 30 m/s, far beyond what the muscles can do. */
const MAX_TRAVEL = 0.5;
const MAX_JOINT_GAP = 0.03;

const between = (a: readonly number[], b: readonly number[]): number =>
  Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** What is unphysical about a body's move from one frame to the next, if anything. */
export function violation(
  { parts, joints }: Creature,
  before: readonly PoseEntry[],
  after: readonly PoseEntry[],
): string | undefined {
  for (const [i, { name, position }] of after.entries()) {
    // Put this way round, the test also catches NaN.
    if (!(between(position, before[i].position) <= MAX_TRAVEL)) return `${name} flew off`;
    if (position[1] < 0) return `${name} sank into the floor`;
  }
  for (const { name, position: [x, y, z], parts: joined } of joints) {
    const [first, second] = joined.map((part) => {
      const i = parts.findIndex(({ name }) => name === part);
      const rest = parts[i].position;
      const arm = rotate(after[i].rotation, [x - rest[0], y - rest[1], z - rest[2]]);
      return arm.map((each, axis) => each + after[i].position[axis]);
    });
    if (!(between(first, second) <= MAX_JOINT_GAP)) return `the joint of ${name} came apart`;
  }
}
