// The coordinate of each of our tendons: a joint's position, or one of a ball joint's angles.

import type { JointAxis } from "../../../model/creature/anatomy.ts";
import { type SwingTwist, swingTwist } from "../../../model/math/swing_twist.ts";
import { IDENTITY, invert, rotate, scale, type Vec3 } from "../../../model/math/vector.ts";
import { quatFromZUp, toZUp } from "../axes.ts";
import type { Member, Workspace } from "../workspace.ts";

/** The numbers for a tendon in `Workspace.tendonAngles`: its coordinate, and then its slopes. */
export const ANGLE = 4;

/** The same angle, from −π to π. */
export function wrapped(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

/** How fast one of a joint's angles grows with a spin about each axis of its second side. */
function slopesOf({ heading, pitch, roll }: SwingTwist, axis: JointAxis): Vec3 {
  const swing = Math.sqrt(heading * heading + pitch * pitch);
  const y = swing > 0 ? heading / swing : 1, z = swing > 0 ? pitch / swing : 0;
  // Along the swing's own axis a spin adds to it. Across, it turns that axis, and twists.
  const stretch = swing > 0 ? swing / Math.sin(swing) : 1;
  const along = axis === "roll" ? 0 : axis === "heading" ? y : z;
  const across = axis === "roll" ? Math.tan(swing / 2) : stretch * (axis === "heading" ? -z : y);
  const a = along * y - across * z, b = along * z + across * y;
  const cos = Math.cos(roll), sin = Math.sin(roll);
  return [axis === "roll" ? 1 : 0, a * cos + b * sin, b * cos - a * sin];
}

/** Writes each of a body's tendons' coordinate, and its slope along each of the joint's velocities. */
export function measureTendons({ views: { qpos }, tendonAngles }: Workspace, member: Member): void {
  const { tendons } = member.instance.blueprint;
  let turn = IDENTITY, angles!: SwingTwist;
  for (let i = 0, to = ANGLE * member.tendon; i < tendons.length; i++, to += ANGLE) {
    const { layout, axis } = tendons[i], at = member.qpos + layout.qpos;
    if (!axis) {
      tendonAngles[to] = qpos[at], tendonAngles[to + 1] = 1;
      continue;
    }
    const { frame: { rotation }, isReversed } = layout;
    if (i === 0 || tendons[i - 1].layout !== layout) {
      const own = quatFromZUp(qpos, at),
        [x, y, z] = rotate(invert(rotation), [own[0], own[1], own[2]]);
      turn = [x, y, z, isReversed ? -own[3] : own[3]];
      angles = swingTwist(turn);
    }
    const slopes = slopesOf(angles, axis);
    const [x, y, z] = toZUp(
      rotate(rotation, isReversed ? scale(rotate(turn, slopes), -1) : slopes),
    );
    tendonAngles[to] = angles[axis];
    tendonAngles[to + 1] = x, tendonAngles[to + 2] = y, tendonAngles[to + 3] = z;
  }
}
