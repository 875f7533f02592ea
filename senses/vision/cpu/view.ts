// Finds what lies within an eye's field, and where it falls on the retina.

import { boxOf } from "../../../physics/geometry/solid.ts";
import { TRANSFORM, writeRelative, writeTransform } from "../../../physics/geometry/transform.ts";
import { layoutOf } from "../../../physics/layout.ts";
import type { Stage } from "../../../physics/stage.ts";
import { FAR, NEAR, type Shot } from "../backend.ts";
import type { SensorGrid } from "../grid.ts";
import type { Draw } from "./canvas.ts";

/** A shot's geometry. In its pixel coordinates the sensors lie at whole numbers. */
export interface View {
  readonly grid: SensorGrid;
  /** The eye's transform, and that of each slot of the stage. */
  readonly eye: Float64Array;
  readonly transforms: Float64Array;
  /** The focal length in pixels, and where the eye's axis meets the image. */
  readonly focal: number;
  readonly centreX: number;
  readonly centreY: number;
  readonly draws: readonly Draw[];
}

/** A mesh's vertices as an eye sees them. The arrays are reused for the next mesh. */
export interface Projection {
  /** For each vertex: pixel x times depth, pixel y times depth, and depth. */
  points: Float64Array;
  /** For each vertex: the first column at or past it, plus 65,536 times the row; −1 if too near. */
  cells: Int32Array;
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

/** What a shot may see of a stage. */
export function viewOf(stage: Stage, { pose, fov, grid, home }: Shot): View {
  const eye = new Float64Array(TRANSFORM), { transforms } = layoutOf(stage);
  writeTransform(eye, 0, [...pose.position, ...pose.rotation], 0);
  const tall = Math.tan(fov / 2), wide = tall * grid.width / grid.height;
  const draws: Draw[] = [];
  stage.roster.parts.forEach(({ part: { mesh }, label, materials }, slot) => {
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

const projection: Projection = { points: new Float64Array(0), cells: new Int32Array(0) };

/** Projects the vertices of a draw's mesh. */
export function project(view: View, { mesh: { positions }, at }: Draw): Projection {
  if (projection.points.length < positions.length) {
    projection.points = new Float64Array(positions.length);
    projection.cells = new Int32Array(positions.length / 3);
  }
  const { points, cells } = projection, { focal, centreX, centreY } = view;
  const { width, height } = view.grid;
  writeRelative(m, view.eye, 0, view.transforms, at);
  const wx = m[0], wy = m[1], wz = m[2], w1 = m[9];
  const ux = centreX * wx + focal * m[6], uy = centreX * wy + focal * m[7];
  const uz = centreX * wz + focal * m[8], u1 = centreX * w1 + focal * m[11];
  const vx = centreY * wx - focal * m[3], vy = centreY * wy - focal * m[4];
  const vz = centreY * wz - focal * m[5], v1 = centreY * w1 - focal * m[10];
  for (let i = 0, vertex = 0; i < positions.length; i += 3, vertex++) {
    const x = positions[i], y = positions[i + 1], z = positions[i + 2];
    const u = points[i] = ux * x + uy * y + uz * z + u1;
    const v = points[i + 1] = vx * x + vy * y + vz * z + v1;
    const w = points[i + 2] = wx * x + wy * y + wz * z + w1;
    if (w < NEAR) {
      cells[vertex] = -1;
      continue;
    }
    const inverse = 1 / w, column = u * inverse + 1, row = v * inverse + 1;
    cells[vertex] = (column < 0 ? 0 : column > width ? width : column | 0) |
      (row < 0 ? 0 : row > height ? height : row | 0) << 16;
  }
  return projection;
}
