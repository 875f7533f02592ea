// Contacts between a convex geom and a mesh of triangles, which MuJoCo would collide as its hull.
// A convex solid can only touch a face with its own extreme points, and an edge that sticks out.
// Flat and hollow edges make no contacts, so nothing trips on them.

import {
  add,
  cross,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vec3,
  vectorAt,
} from "../../../model/math/vector.ts";
import type { Mesh } from "../../../model/scene/mesh.ts";
import { isClosed, surfaceOf } from "../../geometry/surface.ts";
import { poseFromZUp } from "../axes.ts";
import type { Workspace } from "../workspace.ts";
import { edgeContacts } from "./edges.ts";
import { axesOf, extremePoints, type Nearest, pointVelocity } from "./geoms.ts";
import { type Triangle, trianglesNear, type Visitor } from "./triangles.ts";

/** A contact from a triangle to a geom. */
export interface SceneryContact extends Nearest {
  readonly corners: readonly Vec3[];
}

/** Whether a point lies over a triangle. Its edges count, so that none slips between two. */
function isOver({ corners, normal }: Triangle, point: Vec3): boolean {
  return corners.every((from, i) => {
    const edge = subtract(corners[(i + 1) % 3], from);
    return dot(cross(edge, subtract(point, from)), normal) >= -1e-9 * dot(edge, edge);
  });
}

/** Whether a neighbour, folded towards `side`, stands between a triangle and a point. */
function isScreened({ corners, across }: Triangle, side: Vec3, point: Vec3): boolean {
  return across.some((far, i) => {
    if (!far) return false;
    const from = corners[i], out = subtract(far, from);
    if (dot(out, side) < 0.5 * length(out)) return false;
    const wall = cross(subtract(corners[(i + 1) % 3], from), out);
    return dot(wall, subtract(point, from)) * dot(wall, subtract(corners[(i + 2) % 3], from)) < 0;
  });
}

function faceContacts(
  workspace: Workspace,
  { geom, centre, thickness, reach, travel }: Visitor,
  triangle: Triangle,
  isSolid: boolean,
): Nearest[] {
  const [origin] = triangle.corners, height = dot(triangle.normal, subtract(centre, origin));
  const normal = scale(triangle.normal, height < 0 ? -1 : 1);
  if (isSolid ? height < 0 : isScreened(triangle, normal, centre)) return [];
  return extremePoints(workspace, geom, scale(normal, -1)).flatMap((point) => {
    const distance = dot(normal, subtract(point, origin));
    if (distance > reach) return [];
    const step = travel(point), closing = -dot(step, normal);
    let crossing = point;
    if (distance > 0 && closing > distance) crossing = add(point, scale(step, distance / closing));
    // So deep a point may just as well reach past the triangle's edge.
    if (distance < -0.1 * thickness) {
      const share = distance / (distance - Math.abs(height));
      if (!isOver(triangle, add(point, scale(subtract(centre, point), share)))) return [];
    }
    return isOver(triangle, crossing) ? { distance, point, normal } : [];
  });
}

/** Contacts nearer to each other than this share of a geom's radius, with like normals, are one. */
const SPACING = 0.4;

/** The deepest contacts that are well apart. A fine mesh would give the solver hundreds. */
function thinned(contacts: SceneryContact[], spacing: number): SceneryContact[] {
  const kept: SceneryContact[] = [];
  for (const contact of contacts.sort((a, b) => a.distance - b.distance)) {
    const isCovered = kept.some(({ point, normal }) =>
      dot(normal, contact.normal) > 0.98 && length(subtract(point, contact.point)) < spacing
    );
    if (!isCovered) kept.push(contact);
  }
  return kept;
}

/** Whether a triangle lies wholly to one side of a box: its centre and three half-axes. */
function isClearOf({ corners, normal }: Triangle, centre: Vec3, halfAxes: Vec3[]): boolean {
  return [normal, ...halfAxes.map(normalize)].some((way) => {
    const extent = halfAxes.reduce((sum, axis) => sum + Math.abs(dot(axis, way)), 0);
    const heights = corners.map((corner) => dot(subtract(corner, centre), way));
    return Math.min(...heights) > extent || Math.max(...heights) < -extent;
  });
}

/** The contacts of `geom` with `mesh`, which stands at the pose of the geom `holder`. */
export function sceneryContacts(
  workspace: Workspace,
  holder: number,
  mesh: Mesh,
  geom: number,
  seconds: number,
): SceneryContact[] {
  const { views } = workspace, { thickness } = workspace.geoms[geom];
  const reach = views.geom_gap[geom] + views.geom_gap[holder] + views.geom_margin[geom];
  const axes = axesOf(workspace, geom), half = vectorAt(views.geom_aabb, 2 * geom + 1);
  const halfAxes = axes.map((axis, i) => scale(axis, half[i] + reach));
  const centre = axes.reduce(
    (sum, axis, i) => add(sum, scale(axis, views.geom_aabb[6 * geom + i])),
    vectorAt(views.geom_xpos, geom),
  );
  const pose = poseFromZUp(views.geom_xpos, views.geom_xquat, holder);
  const travel = (point: Vec3): Vec3 => {
    const [own, other] = [geom, holder].map((each) => pointVelocity(workspace, each, point));
    return scale(subtract(own, other), seconds);
  };
  const visitor = { geom, centre: vectorAt(views.geom_xpos, geom), thickness, reach, travel };
  const contacts = trianglesNear(surfaceOf(mesh), pose, centre, halfAxes)
    .filter((triangle) => !isClearOf(triangle, centre, halfAxes))
    .flatMap((triangle) =>
      [
        ...faceContacts(workspace, visitor, triangle, isClosed(mesh)),
        ...edgeContacts(workspace, visitor, triangle),
      ].map((contact) => ({ ...contact, corners: triangle.corners }))
    );
  return thinned(contacts, SPACING * Math.min(views.geom_rbound[geom], 2 * thickness));
}
