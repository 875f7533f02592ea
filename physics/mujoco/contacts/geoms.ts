// Questions about geoms at their present poses, in MuJoCo's axes.

import {
  add,
  cross,
  dot,
  length,
  normalize,
  perpendicular,
  scale,
  subtract,
  type Vec3,
  vectorAt,
} from "../../../model/math/vector.ts";
import { mujoco } from "../library.ts";
import type { GeomInfo, Workspace } from "../workspace.ts";

/** MuJoCo's numbers for the types of geom. */
export const PLANE = 0, SPHERE = 2, CAPSULE = 3, ELLIPSOID = 4, CYLINDER = 5, BOX = 6, MESH = 7;

/** A geom's own X, Y and Z in the world. */
export function axesOf({ views: { geom_xmat: m } }: Workspace, geom: number): Vec3[] {
  return [0, 1, 2].map((i) => [m[9 * geom + i], m[9 * geom + 3 + i], m[9 * geom + 6 + i]]);
}

/** Four points of each of a cylinder's rims, starting with the one furthest along `way`. */
function rimPoints([radius, half]: Vec3, way: Vec3): Vec3[] {
  const out: Vec3 = Math.hypot(way[0], way[1]) > 1e-9 ? normalize([way[0], way[1], 0]) : [1, 0, 0];
  const side = cross([0, 0, 1], out);
  return [out, side, scale(out, -1), scale(side, -1)].flatMap(([x, y]) =>
    [-half, half].map((z): Vec3 => [radius * x, radius * y, z])
  );
}

function localExtremes({ views }: Workspace, geom: number, way: Vec3): Vec3[] {
  const size = vectorAt(views.geom_size, geom), [x, y, z] = size;
  switch (views.geom_type[geom]) {
    case SPHERE:
      return [scale(way, x)];
    case CAPSULE:
      return [-y, y].map((end) => add([0, 0, end], scale(way, x)));
    case ELLIPSOID: {
      const unit = normalize([x * way[0], y * way[1], z * way[2]]);
      return [[x * unit[0], y * unit[1], z * unit[2]]];
    }
    case CYLINDER:
      return rimPoints(size, way);
    case BOX:
      return [-x, x].flatMap((a) => [-y, y].flatMap((b) => [-z, z].map((c): Vec3 => [a, b, c])));
    case MESH: {
      const mesh = views.geom_dataid[geom], first = views.mesh_vertadr[mesh];
      const corner = (_: unknown, i: number): Vec3 => vectorAt(views.mesh_vert, first + i);
      return Array.from({ length: views.mesh_vertnum[mesh] }, corner);
    }
    default:
      return [];
  }
}

/** The points by which a geom could touch a plane that lies in the unit direction `way`. */
export function extremePoints(workspace: Workspace, geom: number, way: Vec3): Vec3[] {
  const [a, b, c] = axesOf(workspace, geom), centre = vectorAt(workspace.views.geom_xpos, geom);
  return localExtremes(workspace, geom, [dot(a, way), dot(b, way), dot(c, way)]).map((p) => [
    centre[0] + a[0] * p[0] + b[0] * p[1] + c[0] * p[2],
    centre[1] + a[1] * p[0] + b[1] * p[1] + c[1] * p[2],
    centre[2] + a[2] * p[0] + b[2] * p[1] + c[2] * p[2],
  ]);
}

/** The velocity of a point of the world, if it moved with a geom. */
export function pointVelocity({ views }: Workspace, geom: number, point: Vec3): Vec3 {
  const body = views.geom_bodyid[geom];
  const arm = subtract(point, vectorAt(views.subtree_com, views.body_rootid[body]));
  return add(vectorAt(views.cvel, 2 * body + 1), cross(vectorAt(views.cvel, 2 * body), arm));
}

/**
 * Whether an open contact's force acts at the first geom's surface, or at the second's. It is that
 * of the one that too long an arm would spin the most.
 */
export function actsOnFirst(first: GeomInfo, second: GeomInfo): boolean {
  return second.isFixed || !first.isFixed && first.thickness < second.thickness;
}

/** Where two geoms are nearest. */
export interface Nearest {
  readonly distance: number;
  /** On the second geom. */
  readonly point: Vec3;
  /** From the first geom to the second. */
  readonly normal: Vec3;
}

const ends = new mujoco.DoubleBuffer(6);

/** Where two geoms are nearest, unless they are `reach` apart or touch too exactly for a normal. */
export function nearest(
  { model, data }: Workspace,
  first: number,
  second: number,
  reach: number,
): Nearest | undefined {
  const distance = mujoco.mj_geomDistance(model, data, first, second, reach, ends);
  const view = ends.GetView(), point = vectorAt(view, 1), span = subtract(point, vectorAt(view, 0));
  if (distance >= reach || length(span) < 1e-12) return undefined;
  return { distance, point, normal: scale(normalize(span), Math.sign(distance)) };
}

/** Makes the workspace's probe, a capsule that collides with nothing, join two points. */
export function placeProbe(
  { views, probe }: Workspace,
  from: Vec3,
  to: Vec3,
  radius: number,
): void {
  const span = subtract(to, from), z = normalize(span), x = perpendicular(z), y = cross(z, x);
  views.geom_xpos.set(add(from, scale(span, 0.5)), 3 * probe);
  views.geom_xmat.set([x[0], y[0], z[0], x[1], y[1], z[1], x[2], y[2], z[2]], 9 * probe);
  views.geom_size.set([radius, length(span) / 2], 3 * probe);
  views.geom_rbound[probe] = radius + length(span) / 2;
}
