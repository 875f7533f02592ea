// Contacts between a convex geom and the edges that stick out of a mesh.

import {
  add,
  cross,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../../../model/math/vector.ts";
import type { Workspace } from "../workspace.ts";
import { CAPSULE, type Nearest, nearest, placeProbe, SPHERE } from "./geoms.ts";
import type { Triangle, Visitor } from "./triangles.ts";

/** An edge, and the unit directions in which its one or two faces leave it. */
interface Edge {
  readonly from: Vec3;
  readonly to: Vec3;
  readonly faces: readonly Vec3[];
}

/** Faces that meet at less than this angle are flat. */
const FLAT = 1e-4;
/** How far a contact's normal may lean over a face, in radians. */
const LEAN = 0.03;
/** The share of a geom's thickness by which the probe is sunk into the mesh. */
const DEPTH = 0.005;

/** The part of a segment that lies within `radius` of `centre`, measured along it. */
function clipped(from: Vec3, to: Vec3, centre: Vec3, radius: number): [Vec3, Vec3] | undefined {
  const span = length(subtract(to, from)), along = normalize(subtract(to, from));
  const middle = dot(subtract(centre, from), along);
  const [low, high] = [Math.max(0, middle - radius), Math.min(span, middle + radius)];
  if (high <= low || length(cross(subtract(centre, from), along)) > radius) return undefined;
  return [add(from, scale(along, low)), add(from, scale(along, high))];
}

function touchEdge(workspace: Workspace, visitor: Visitor, { from, to, faces }: Edge): Nearest[] {
  const { geom, centre, thickness, reach } = visitor, { views, probe } = workspace;
  const outward = normalize(scale(faces.reduce(add), -1)), along = normalize(subtract(to, from));
  // Seen from its hollow side, an edge hides behind its faces.
  const offset = subtract(centre, from),
    height = (face: Vec3): number => {
      const normal = cross(along, face);
      return dot(offset, normal) * Math.sign(dot(outward, normal));
    };
  if (faces.length === 2 && faces.every((face) => height(face) < 0)) return [];
  const ends = clipped(from, to, centre, views.geom_rbound[geom] + reach);
  if (!ends) return [];

  // At a distance of zero there is no normal. Round geoms get one from a thick probe, and the
  // others from a thin one that is moved away from them.
  const isRound = views.geom_type[geom] === SPHERE || views.geom_type[geom] === CAPSULE;
  const depth = DEPTH * thickness, radius = isRound ? depth : 1e-3 * depth;
  const ask = (way: Vec3, first: number, second: number): Nearest | undefined => {
    const [a, b] = [first, second].map((share, i) => add(ends[i], scale(way, -share * depth)));
    placeProbe(workspace, a, b, radius);
    return nearest(workspace, probe, geom, reach + 2 * depth);
  };
  const away = faces.length === 2 ? outward : normalize(cross(along, cross(offset, along)));
  const found = isRound ? ask(away, 0, 0) : ask(away, 1, 1);
  if (!found || faces.some((face) => dot(found.normal, face) > LEAN)) return [];

  const { normal } = found, slope = dot(normal, along), base = ends[slope > 0 ? 1 : 0];
  const isBroadside = !isRound && Math.abs(slope) < LEAN;
  // Tilted each way, the probe finds both ends of a face that lies along the edge.
  const points = isBroadside ? [found, ask(normal, 0.5, 1.5), ask(normal, 1.5, 0.5)] : [found];
  return points.flatMap((each) => {
    if (!each) return [];
    const distance = dot(normal, subtract(each.point, base));
    return distance > reach ? [] : { distance, point: each.point, normal };
  });
}

/** The contacts of a geom with the edges that a triangle answers for. */
export function edgeContacts(
  workspace: Workspace,
  visitor: Visitor,
  { corners, across, owns }: Triangle,
): Nearest[] {
  return corners.flatMap((from, i) => {
    if (!owns[i]) return [];
    const to = corners[(i + 1) % 3], along = normalize(subtract(to, from));
    const faces = [corners[(i + 2) % 3], across[i]].flatMap((far) =>
      far ? [normalize(cross(cross(along, subtract(far, from)), along))] : []
    );
    if (length(faces.reduce(add)) < FLAT) return [];
    return touchEdge(workspace, visitor, { from, to, faces });
  });
}
