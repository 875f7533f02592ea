// Drops the contacts that would trip a geom on the join between two flush, fixed shapes.

import { add, dot, length, scale, subtract, type Vec3 } from "../../../model/math/vector.ts";
import type { Workspace } from "../workspace.ts";
import { extremePoints, PLANE, SPHERE } from "./geoms.ts";

/** A contact as its moving geom meets it. */
interface Touch {
  readonly contact: number;
  readonly moving: number;
  readonly fixed: number;
  readonly distance: number;
  /** From the fixed geom to the moving one. */
  readonly normal: Vec3;
  /** On the fixed geom. */
  readonly point: Vec3;
}

/** Surfaces are flush if they are level within this share of the moving geom's thickness. */
const FLUSH = 5e-3;
/** The angle within which a flat face's normals are the same. A ball's are exact. */
const PARALLEL = 2e-3;

/** Whether a contact's normal leans towards another contact. At a ledge it leans away. */
function faces({ normal, point }: Touch, other: Touch): boolean {
  const span = subtract(other.point, point);
  return dot(normal, span) > 1e-6 * length(span);
}

function touchesOfFixed({ contacts, geoms }: Workspace): Touch[] {
  const touches: Touch[] = [];
  for (let contact = 0; contact < contacts.count; contact++) {
    if (!contacts.isIncluded(contact)) continue;
    const first = contacts.geom(contact, 0), second = contacts.geom(contact, 1);
    const isOurs = (geom: number): boolean => geoms[geom]?.isOurs && geoms[geom].isFixed;
    if (first < 0 || second < 0 || isOurs(first) === isOurs(second)) continue;
    const [fixed, moving] = isOurs(first) ? [first, second] : [second, first];
    const normal = scale(contacts.normal(contact), fixed === first ? 1 : -1);
    const distance = contacts.distance(contact);
    const point = add(contacts.point(contact), scale(normal, -distance / 2));
    touches.push({ contact, moving, fixed, distance, normal, point });
  }
  return touches;
}

/**
 * Where a geom rests on a flat face, leaves out its contacts with the sides of shapes that reach
 * no higher than that face. `triangles` holds the corners for the contacts with meshes.
 */
export function dropSeams(
  workspace: Workspace,
  triangles: ReadonlyMap<number, readonly Vec3[]>,
): void {
  const { contacts, geoms, views: { geom_type } } = workspace;
  for (const [moving, touches] of Map.groupBy(touchesOfFixed(workspace), (each) => each.moving)) {
    const tolerance = FLUSH * geoms[moving].thickness;
    const parallel = geom_type[moving] === SPHERE ? 1 : Math.cos(PARALLEL);
    for (const floor of touches) {
      if (floor.distance > tolerance && geom_type[moving] !== SPHERE) continue;
      if (!contacts.isIncluded(floor.contact)) continue;
      const height = (point: Vec3): number => dot(floor.normal, subtract(point, floor.point));
      const isLevel = (point: Vec3): boolean => Math.abs(height(point)) < tolerance;
      const cornersOf = ({ contact, fixed }: Touch): readonly Vec3[] =>
        triangles.get(contact) ?? extremePoints(workspace, fixed, floor.normal);
      const sides = touches.filter((side) =>
        dot(side.normal, floor.normal) < parallel && isLevel(side.point) && faces(side, floor) &&
        geom_type[side.fixed] !== PLANE && contacts.isIncluded(side.contact)
      );
      if (sides.length === 0) continue;
      if (geom_type[floor.fixed] !== PLANE && cornersOf(floor).filter(isLevel).length < 3) continue;
      for (const side of sides) {
        const rises = cornersOf(side).some((corner) => height(corner) > tolerance);
        if (!rises) contacts.include(side.contact, false);
      }
    }
  }
}
