// Decides which parts a joint, muscle, eye or ear belongs to.

import { byName, type Part } from "./anatomy.ts";
import * as check from "../check.ts";
import { boundsOf } from "../scene/mesh.ts";
import { nearestParts } from "./nearest.ts";
import { add, type Pose, scale, toInner, toOuter, type Vec3 } from "../math/vector.ts";

/** Ways to find the parts of one creature. `owner` is the organ that asks, for messages. */
export interface Binder {
  named(owner: string, name: unknown): Part;
  nearest(owner: string, position: Vec3): Part;
  /** The two nearest, first and second. */
  pair(owner: string, joint: Pose): [Part, Part];
}

function middle(part: Part): Vec3 {
  const { min, max } = boundsOf(part.mesh.positions);
  return toOuter(part, scale(add(min, max), 0.5));
}

/** How much further `a` is than `b` along the sum of the joint's Blender axes; 0 if level. */
function lead(joint: Pose, a: Vec3, b: Vec3): number {
  const [first, second] = [a, b].map((point) => toInner(joint, point)).map(([x, y, z]) =>
    x + y - z
  );
  return Math.abs(first - second) > 1e-6 ? first - second : 0;
}

/** Binds organs to `parts`, and warns where the choice is a toss-up. */
export function binder(parts: readonly Part[], warn: (message: string) => void): Binder {
  const byItsName = new Map(parts.map((part) => [part.name, part]));
  const solid = parts.filter((part) => part.physical && part.mesh.indices.length > 0);
  const search = nearestParts(solid.length > 0 ? solid : parts);

  function choose(owner: string, position: Vec3, count: number, property: string): Part[] {
    const found = search(position, count + 1);
    if (found.length < count) {
      throw new Error(`The ${owner} needs two physical parts to join, but there is only one.`);
    }
    const names = found.map(({ part }) => part.name);
    if (found[count]?.distance <= 1.01 * found[count - 1].distance + 1e-6) {
      warn(
        `The ${owner} is equally near ${check.listed(names)}, and binds ` +
          `${check.listed(names.slice(0, count))}. Move it, or say which with "${property}".`,
      );
    }
    return found.slice(0, count).map(({ part }) => part);
  }

  return {
    named(owner: string, name: unknown): Part {
      const part = byItsName.get(name as string);
      if (part) return part;
      throw check.unknownName(`For ${owner}, the creature`, "part", name, [...byItsName.keys()]);
    },
    nearest: (owner: string, position: Vec3): Part => choose(owner, position, 1, "part")[0],
    pair(owner: string, joint: Pose): [Part, Part] {
      // Origins are level when the author has applied all transforms; the shapes then decide.
      const [first, second] = choose(owner, joint.position, 2, "parts").sort((a, b) =>
        lead(joint, a.position, b.position) || lead(joint, middle(a), middle(b)) || byName(a, b)
      );
      return [first, second];
    },
  };
}
