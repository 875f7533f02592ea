// Rigid transforms for hot loops: 12 numbers, the rows of a rotation matrix and then a position.

/** How many numbers a transform takes. */
export const TRANSFORM = 12;

/** Writes at `to` the transform of the position and quaternion that begin at `from`. */
export function writeTransform(
  out: Float64Array,
  to: number,
  pose: ArrayLike<number>,
  from: number,
): void {
  const x = pose[from + 3], y = pose[from + 4], z = pose[from + 5], w = pose[from + 6];
  const s = 2 / (x * x + y * y + z * z + w * w);
  out[to] = 1 - s * (y * y + z * z);
  out[to + 1] = s * (x * y - z * w);
  out[to + 2] = s * (x * z + y * w);
  out[to + 3] = s * (x * y + z * w);
  out[to + 4] = 1 - s * (x * x + z * z);
  out[to + 5] = s * (y * z - x * w);
  out[to + 6] = s * (x * z - y * w);
  out[to + 7] = s * (y * z + x * w);
  out[to + 8] = 1 - s * (x * x + y * y);
  out[to + 9] = pose[from];
  out[to + 10] = pose[from + 1];
  out[to + 11] = pose[from + 2];
}

/** Writes the transform from the frame at `inner[i]` into the frame at `outer[o]`. */
export function writeRelative(
  out: Float64Array,
  outer: Float64Array,
  o: number,
  inner: Float64Array,
  i: number,
): void {
  const x = inner[i + 9] - outer[o + 9];
  const y = inner[i + 10] - outer[o + 10];
  const z = inner[i + 11] - outer[o + 11];
  for (let row = 0; row < 3; row++) {
    const a = outer[o + row], b = outer[o + 3 + row], c = outer[o + 6 + row];
    out[3 * row] = a * inner[i] + b * inner[i + 3] + c * inner[i + 6];
    out[3 * row + 1] = a * inner[i + 1] + b * inner[i + 4] + c * inner[i + 7];
    out[3 * row + 2] = a * inner[i + 2] + b * inner[i + 5] + c * inner[i + 8];
    out[9 + row] = a * x + b * y + c * z;
  }
}

/** Writes as box `to` the bounds of box `from` after the transform at `m[at]`. */
export function writeMovedBox(
  out: Float64Array,
  to: number,
  m: Float64Array,
  at: number,
  boxes: Float64Array,
  from: number,
): void {
  const b = 6 * from;
  const hx = (boxes[b + 3] - boxes[b]) / 2, x = boxes[b] + hx;
  const hy = (boxes[b + 4] - boxes[b + 1]) / 2, y = boxes[b + 1] + hy;
  const hz = (boxes[b + 5] - boxes[b + 2]) / 2, z = boxes[b + 2] + hz;
  for (let axis = 0; axis < 3; axis++) {
    const p = m[at + 3 * axis], q = m[at + 3 * axis + 1], r = m[at + 3 * axis + 2];
    const centre = p * x + q * y + r * z + m[at + 9 + axis];
    const half = Math.abs(p) * hx + Math.abs(q) * hy + Math.abs(r) * hz;
    out[6 * to + axis] = centre - half;
    out[6 * to + axis + 3] = centre + half;
  }
}

/** Writes a ray (origin, then direction) as seen from inside the frame at `m[at]`. */
export function writeInnerRay(
  out: Float64Array,
  m: Float64Array,
  at: number,
  ray: Float64Array,
): void {
  const x = ray[0] - m[at + 9], y = ray[1] - m[at + 10], z = ray[2] - m[at + 11];
  for (let axis = 0; axis < 3; axis++) {
    const a = m[at + axis], b = m[at + 3 + axis], c = m[at + 6 + axis];
    out[axis] = a * x + b * y + c * z;
    out[axis + 3] = a * ray[3] + b * ray[4] + c * ray[5];
  }
}
