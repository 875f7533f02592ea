// An eye's perspective, and what lies within its field.

import { memo } from "../../../model/memo.ts";
import { TRANSFORM, writeTransform } from "../../../physics/geometry/transform.ts";
import { FAR, NEAR, type Shot } from "../backend.ts";
import type { Scene } from "../scene.ts";

/** A shot's geometry. In its pixel coordinates the sensors lie at whole numbers. */
export interface View {
  /** The eye's transform, and that of each part. */
  readonly eye: Float64Array;
  readonly transforms: Float64Array;
  /** The focal length in pixels, and where the eye's axis meets the image. */
  readonly focal: number;
  readonly centreX: number;
  readonly centreY: number;
  /** How far the field reaches up and to the right, at a depth of 1. */
  readonly tall: number;
  readonly wide: number;
}

/** Pixels are sampled this far off centre, so that no edge of a tidy scene runs right through. */
const OFF_X = 1.3e-6, OFF_Y = 2.9e-6;

const eye = new Float64Array(TRANSFORM);
const transformsOf = memo((parts: Scene["parts"]) => new Float64Array(TRANSFORM * parts.length));

/** The view of a shot. It holds until the next is made. */
export function viewOf({ parts, poses, stride }: Scene, shot: Shot): View {
  const { pose, fov, grid: { width, height } } = shot, transforms = transformsOf(parts);
  for (let slot = 0; slot < parts.length; slot++) {
    writeTransform(transforms, TRANSFORM * slot, poses, stride * slot);
  }
  writeTransform(eye, 0, [...pose.position, ...pose.rotation], 0);
  const tall = Math.tan(fov / 2);
  const centreX = (width - 1) / 2 + OFF_X, centreY = (height - 1) / 2 + OFF_Y;
  return {
    eye,
    transforms,
    focal: height / 2 / tall,
    centreX,
    centreY,
    tall,
    wide: tall * width / height,
  };
}

/** The most that `ahead·x + up·y + right·z` reaches in a box whose frame is `m` in the eye's. */
function reach(
  m: Float64Array,
  box: Float64Array,
  ahead: number,
  up: number,
  right: number,
): number {
  let most = ahead * m[9] + up * m[10] + right * m[11];
  for (let axis = 0; axis < 3; axis++) {
    const slope = ahead * m[axis] + up * m[3 + axis] + right * m[6 + axis];
    most += slope * box[slope > 0 ? axis + 3 : axis];
  }
  return most;
}

/** The depth of the middle of a box whose frame is `m` in the eye's, unless it is out of sight. */
export function depthInView(
  { wide, tall }: View,
  m: Float64Array,
  box: Float64Array,
): number | undefined {
  const farthest = reach(m, box, 1, 0, 0), nearest = -reach(m, box, -1, 0, 0);
  if (farthest < NEAR || nearest > FAR) return undefined;
  if (reach(m, box, wide, 0, 1) < 0 || reach(m, box, wide, 0, -1) < 0) return undefined;
  if (reach(m, box, tall, 1, 0) < 0 || reach(m, box, tall, -1, 0) < 0) return undefined;
  return (nearest + farthest) / 2;
}

/** Writes at `out[at]` the `DRAW_PROJECTION` of a part whose frame is `m` in the eye's. */
export function writeProjection(out: Float64Array, at: number, view: View, m: Float64Array): void {
  const { focal, centreX, centreY } = view;
  for (let column = 0; column < 4; column++) {
    const first = column < 3 ? column : 9, step = column < 3 ? 3 : 1;
    const ahead = m[first], up = m[first + step], right = m[first + 2 * step];
    out[at + column] = centreX * ahead + focal * right;
    out[at + 4 + column] = centreY * ahead - focal * up;
    out[at + 8 + column] = ahead;
  }
}
