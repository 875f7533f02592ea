// Balls, capsules and cylinders, and rays against them.

import type { Vec3 } from "../../model/math/vector.ts";

/** A solid that is round about an axis. */
export interface Round {
  readonly type: "sphere" | "capsule" | "cylinder";
  readonly centre: Vec3;
  /** A unit vector. */
  readonly axis: Vec3;
  readonly radius: number;
  /** Half the length of the straight part. */
  readonly halfLength: number;
}

/** How far a round solid reaches from its centre along a unit direction. */
export function reachOf({ type, axis, radius, halfLength }: Round, [x, y, z]: Vec3): number {
  const along = Math.abs(axis[0] * x + axis[1] * y + axis[2] * z);
  const across = type === "cylinder" ? Math.sqrt(Math.max(0, 1 - along * along)) : 1;
  return halfLength * along + radius * across;
}

/** Where a ray enters a sphere about the origin: 0 from inside, `Infinity` for a miss. */
export function enterSphere(
  radius: number,
  x: number,
  y: number,
  z: number,
  dx: number,
  dy: number,
  dz: number,
): number {
  const outside = x * x + y * y + z * z - radius * radius;
  if (outside <= 0) return 0;
  const approach = -(x * dx + y * dy + z * dz), chord = approach * approach - outside;
  return approach > 0 && chord >= 0 ? approach - Math.sqrt(chord) : Infinity;
}

/**
 * Where a ray with a unit direction enters a round solid: 0 from inside, `Infinity` for a miss.
 * The ray's origin is measured from the solid's centre.
 */
export function enterRound(
  { type, axis, radius, halfLength }: Round,
  x: number,
  y: number,
  z: number,
  dx: number,
  dy: number,
  dz: number,
): number {
  if (type === "sphere") return enterSphere(radius, x, y, z, dx, dy, dz);
  const ax = axis[0], ay = axis[1], az = axis[2];
  const height = x * ax + y * ay + z * az, climb = dx * ax + dy * ay + dz * az;
  // The stretch of the ray that lies within an endless tube about the axis.
  const outside = x * x + y * y + z * z - height * height - radius * radius;
  const approach = height * climb - (x * dx + y * dy + z * dz), across = 1 - climb * climb;
  const chord = approach * approach - across * outside;
  if (outside > 0 && (approach <= 0 || chord < 0 || across < 1e-12)) return Infinity;
  const enter = outside > 0 ? outside / (approach + Math.sqrt(chord)) : 0;
  const there = height + climb * enter;
  if (Math.abs(there) <= halfLength) return enter;
  // It is past one end, and can enter only by that end.
  const end = there > 0 ? halfLength : -halfLength;
  if (type === "capsule") {
    return enterSphere(radius, x - end * ax, y - end * ay, z - end * az, dx, dy, dz);
  }
  const cap = (end - height) / climb;
  return cap >= enter && (across * cap - 2 * approach) * cap + outside <= 0 ? cap : Infinity;
}

/** Where a ray (origin, then unit direction) enters a round solid, and the normal there. */
export function castRound(round: Round, ray: Float64Array, normal: Float64Array): number {
  const { type, centre, axis, radius, halfLength } = round;
  const x = ray[0] - centre[0], y = ray[1] - centre[1], z = ray[2] - centre[2];
  const distance = enterRound(round, x, y, z, ray[3], ray[4], ray[5]);
  if (distance === Infinity) return distance;
  const point = [x + distance * ray[3], y + distance * ray[4], z + distance * ray[5]];
  const height = point[0] * axis[0] + point[1] * axis[1] + point[2] * axis[2];
  const isOnCap = type === "cylinder" && Math.abs(height) > halfLength - 1e-9 * radius;
  const onAxis = Math.max(-halfLength, Math.min(halfLength, height));
  for (let i = 0; i < 3; i++) {
    const outward = isOnCap ? height * axis[i] : point[i] - onAxis * axis[i];
    normal[i] = distance > 0 ? outward : -ray[3 + i];
  }
  return distance;
}
