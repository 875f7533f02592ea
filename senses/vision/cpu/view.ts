// Finds what lies within an eye's field, and where it falls on the retina.

import type { Material, Mesh } from "../../../model/scene/mesh.ts";
import { boxOf } from "../../../physics/geometry/solid.ts";
import { TRANSFORM, writeRelative, writeTransform } from "../../../physics/geometry/transform.ts";
import { FAR, NEAR, type Shot } from "../backend.ts";
import type { SensorGrid } from "../grid.ts";
import type { Scene } from "../scene.ts";

/** A run of one part's triangles in one material, placed for one shot. */
export interface Draw {
  readonly label: number;
  readonly mesh: Mesh;
  readonly material: Material;
  /** From the first triangle's place in `mesh.indices` to just past the last one's. */
  readonly from: number;
  readonly to: number;
  /** Where the part's transform begins in `View.transforms`. */
  readonly at: number;
  /** Whether the back faces are seen. */
  readonly isTwoSided: boolean;
  /** How far the part's middle is along the eye's axis. */
  readonly depth: number;
}

/** A shot's geometry. In its pixel coordinates the sensors lie at whole numbers. */
export interface View {
  readonly grid: SensorGrid;
  /** The eye's transform, and that of each part's slot. */
  readonly eye: Float64Array;
  readonly transforms: Float64Array;
  /** The focal length in pixels, and where the eye's axis meets the image. */
  readonly focal: number;
  readonly centreX: number;
  readonly centreY: number;
  readonly draws: readonly Draw[];
}

/** Pixels are sampled this far off centre, so that no edge of a tidy scene runs right through. */
const OFF_X = 1.3e-6, OFF_Y = 2.9e-6;

const m = new Float64Array(TRANSFORM);

/** The most that `ahead·x + up·y + right·z` reaches in a box whose frame is `m` in the eye's. */
function reach(box: Float64Array, ahead: number, up: number, right: number): number {
  let most = ahead * m[9] + up * m[10] + right * m[11];
  for (let axis = 0; axis < 3; axis++) {
    const slope = ahead * m[axis] + up * m[3 + axis] + right * m[6 + axis];
    most += slope * box[slope > 0 ? axis + 3 : axis];
  }
  return most;
}

/** What a shot may see of a frame. */
export function viewOf({ parts, transforms }: Scene, { pose, fov, grid, home }: Shot): View {
  const eye = new Float64Array(TRANSFORM);
  writeTransform(eye, 0, [...pose.position, ...pose.rotation], 0);
  const tall = Math.tan(fov / 2), wide = tall * grid.width / grid.height;
  const draws: Draw[] = [];
  parts.forEach(({ part: { mesh }, label, materials }, slot) => {
    if (mesh.indices.length === 0) return;
    const at = TRANSFORM * slot, box = boxOf(mesh);
    writeRelative(m, eye, 0, transforms, at);
    const farthest = reach(box, 1, 0, 0), nearest = -reach(box, -1, 0, 0);
    if (farthest < NEAR || nearest > FAR) return;
    if (reach(box, wide, 0, 1) < 0 || reach(box, wide, 0, -1) < 0) return;
    if (reach(box, tall, 1, 0) < 0 || reach(box, tall, -1, 0) < 0) return;
    mesh.groups.forEach(({ start, count }, group) => {
      const material = materials[group], isTwoSided = material.doubleSided && label !== home;
      const from = 3 * start, to = 3 * (start + count), depth = (nearest + farthest) / 2;
      draws.push({ label, mesh, material, from, to, at, isTwoSided, depth });
    });
  });
  const centreX = (grid.width - 1) / 2 + OFF_X, centreY = (grid.height - 1) / 2 + OFF_Y;
  return { grid, eye, transforms, focal: grid.height / 2 / tall, centreX, centreY, draws };
}

/**
 * Writes the four columns of the matrix that takes a vertex of a draw to its pixel's x times its
 * depth, y times its depth, and depth.
 */
export function writeProjection(out: Float64Array, at: number, view: View, draw: Draw): void {
  const { focal, centreX, centreY } = view;
  writeRelative(m, view.eye, 0, view.transforms, draw.at);
  for (let column = 0; column < 4; column++, at += 3) {
    const first = column < 3 ? column : 9, step = column < 3 ? 3 : 1;
    const ahead = m[first], up = m[first + step], right = m[first + 2 * step];
    out[at] = centreX * ahead + focal * right;
    out[at + 1] = centreY * ahead - focal * up;
    out[at + 2] = ahead;
  }
}
