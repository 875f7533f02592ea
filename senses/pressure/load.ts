// An engine stands for a flat contact by a few points. A load is those points taken together.

import {
  add,
  cross,
  dot,
  invert,
  length,
  normalize,
  type Pose,
  rotate,
  scale,
  subtract,
  type Vec3,
  ZERO,
} from "../../model/math/vector.ts";
import type { Contact } from "../../physics/kinematics.ts";

/** What one other part does to one side of ours, in our part's frame. */
export interface Load {
  readonly otherSlot: number;
  /** A unit vector into our part. */
  readonly normal: Vec3;
  /** The force along the normal, and the rest of it. */
  readonly press: number;
  readonly shear: Vec3;
  /** The centre of pressure, and the torque about the normal there. */
  readonly centre: Vec3;
  readonly twist: number;
}

/** Contacts whose normals' dot product is above this are on one side: within about 18°. */
const SAME_SIDE = 0.95;

function loadOf(contacts: readonly Contact[], pose: Pose): Load | undefined {
  let press = 0, normal = ZERO, centre = ZERO, shear = ZERO, torque = ZERO;
  for (const contact of contacts) {
    const along = Math.max(0, dot(contact.force, contact.normal));
    const across = subtract(contact.force, scale(contact.normal, along));
    const arm = subtract(contact.point, pose.position);
    press += along;
    normal = add(normal, scale(contact.normal, along));
    centre = add(centre, scale(arm, along));
    shear = add(shear, across);
    torque = add(torque, cross(arm, across));
  }
  if (!(length(normal) > 0)) return undefined;
  [normal, centre] = [normalize(normal), scale(centre, 1 / press)];
  const inward = invert(pose.rotation);
  return {
    otherSlot: contacts[0].first,
    normal: rotate(inward, normal),
    press,
    shear: rotate(inward, shear),
    centre: rotate(inward, centre),
    twist: dot(normal, subtract(torque, cross(centre, shear))),
  };
}

/** The loads on a part at `pose`, from contacts whose `second` it is. */
export function loadsOf(contacts: readonly Contact[], pose: Pose): Load[] {
  const sides: Contact[][] = [];
  for (const contact of contacts) {
    const side = sides.find(([{ first, normal }]) =>
      first === contact.first && dot(normal, contact.normal) > SAME_SIDE
    );
    if (side) side.push(contact);
    else sides.push([contact]);
  }
  return sides.flatMap((side) => loadOf(side, pose) ?? []);
}
