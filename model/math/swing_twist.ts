import { multiply, type Quat } from "./vector.ts";

/** A rotation as a twist about X (`roll`), followed by a swing about an axis across X. */
export interface SwingTwist {
  /** The Y part of the swing's axis, times its angle. */
  readonly heading: number;
  /** The Z part of the same. */
  readonly pitch: number;
  readonly roll: number;
}

/** Splits a rotation into swing and twist, each angle in (−π, π]. */
export function swingTwist(q: Quat): SwingTwist {
  const sign = q[3] < 0 || (q[3] === 0 && q[0] < 0) ? -1 : 1;
  const x = sign * q[0], y = sign * q[1], z = sign * q[2], w = sign * q[3];
  const straight = Math.sqrt(x * x + w * w), bent = Math.sqrt(y * y + z * z);
  // Swung right back, a limb has no twist of its own: it all counts as swing.
  const isReversed = straight < 1e-6;
  const cos = isReversed ? 1 : w / straight, sin = isReversed ? 0 : x / straight;
  const perUnit = bent > 0 ? 2 * Math.atan2(bent, straight) / bent : 0;
  return {
    heading: wrapped((y * cos - z * sin) * perUnit),
    pitch: wrapped((z * cos + y * sin) * perUnit),
    roll: wrapped(2 * Math.atan2(sin, cos)),
  };
}

/** The rotation that `swingTwist` splits into these angles. */
export function fromSwingTwist({ heading, pitch, roll }: SwingTwist): Quat {
  const angle = Math.hypot(heading, pitch), perRadian = angle > 0 ? Math.sin(angle / 2) / angle : 0;
  const swing: Quat = [0, heading * perRadian, pitch * perRadian, Math.cos(angle / 2)];
  return multiply(swing, [Math.sin(roll / 2), 0, 0, Math.cos(roll / 2)]);
}

/** Turns −π into π, and −0 into 0. */
function wrapped(angle: number): number {
  return angle <= -Math.PI || angle > Math.PI ? Math.PI : angle + 0;
}
