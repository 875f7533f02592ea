// What each joint of a body has to carry, at the rest pose.

import type { Creature, Joint } from "../../model/creature/anatomy.ts";
import { jointFramesOf } from "../../model/creature/joint_frames.ts";
import { jointTreeOf } from "../../model/creature/joint_tree.ts";
import {
  add,
  cross,
  dot,
  invert,
  length,
  rotate,
  scale,
  subtract,
  type Vec3,
} from "../../model/math/vector.ts";
import type { BodyModel } from "../engine.ts";
import { type MassProperties, movedMass } from "../geometry/mass.ts";

/** The side of a joint that gives way when the joint moves. */
export interface Load {
  readonly mass: number;
  /** About the joint, however the joints beyond it are turned. */
  readonly inertia: number;
}

/** Sums over some links, from which their inertia about any point follows. */
interface Moments {
  readonly mass: number;
  readonly first: Vec3;
  readonly second: number;
  readonly fixedLinks: number;
}

function sum(a: Moments, b: Moments, sign = 1): Moments {
  return {
    mass: a.mass + sign * b.mass,
    first: add(a.first, scale(b.first, sign)),
    second: a.second + sign * b.second,
    fixedLinks: a.fixedLinks + sign * b.fixedLinks,
  };
}

/** No axis through the point has a greater moment of inertia. */
function inertiaAbout({ mass, first, second }: Moments, point: Vec3): number {
  return Math.max(0, second - 2 * dot(first, point) + mass * dot(point, point));
}

/** The moment of inertia about a unit axis through the centre of mass. */
export function momentAbout({ moments, rotation }: MassProperties, axis: Vec3): number {
  const [x, y, z] = rotate(invert(rotation), axis);
  return dot([x * x, y * y, z * z], moments);
}

/** The inertia about a joint of a link that it holds. Both are in the creature's frame. */
function ownInertia(link: MassProperties, joint: Joint): number {
  const arm = subtract(link.centre, joint.position);
  if (joint.type !== "hinge") return Math.max(...link.moments) + link.mass * dot(arm, arm);
  const axis = rotate(joint.rotation, joint.axis);
  return momentAbout(link, axis) + link.mass * length(cross(arm, axis)) ** 2;
}

/** The load of each of a creature's joints. */
export function loadsOf(creature: Creature, model: BodyModel): Load[] {
  const masses = model.links.map(({ mass, parts }) => movedMass(mass, creature.parts[parts[0]]));
  const own = masses.map(({ mass, centre, moments }, link): Moments => ({
    mass,
    first: scale(centre, mass),
    second: Math.max(...moments) + mass * dot(centre, centre),
    fixedLinks: Number(model.links[link].isFixed),
  }));
  const branches = jointTreeOf(creature).branches.map(({ joint, parent, child }) => ({
    joint,
    parent: model.parts[parent].link,
    child: model.parts[child].link,
  })).filter(({ parent, child }) => parent !== child);
  const below = own.slice();
  for (const { parent, child } of branches.toReversed()) {
    below[parent] = sum(below[parent], below[child]);
  }
  const whole = below.slice();
  for (const { parent, child } of branches) whole[child] = whole[parent];
  const byJoint = new Map(branches.map((branch) => [branch.joint, branch]));

  return jointFramesOf(creature).map(({ joint, first, second }, index) => {
    const branch = byJoint.get(index);
    // A joint that closes a loop is taken to move only its own links.
    const sides: [number, Moments][] = branch
      ? [
        [branch.child, below[branch.child]],
        [branch.parent, sum(whole[branch.child], below[branch.child], -1)],
      ]
      : [first, second].map((part) => [model.parts[part].link, own[model.parts[part].link]]);
    const free = sides.filter(([, side]) => side.fixedLinks === 0);
    const loads = (free.length > 0 ? free : sides).map(([link, side]) => ({
      mass: side.mass,
      inertia: ownInertia(masses[link], joint) +
        inertiaAbout(sum(side, own[link], -1), joint.position),
    }));
    return {
      mass: Math.min(...loads.map(({ mass }) => mass)),
      inertia: Math.min(...loads.map(({ inertia }) => inertia)),
    };
  });
}
