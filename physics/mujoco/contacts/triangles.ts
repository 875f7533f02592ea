// The triangles of fixed scenery that lie near a geom, with their neighbours.

import {
  add,
  cross,
  length,
  normalize,
  type Pose,
  subtract,
  toInner,
  toOuter,
  type Vec3,
  vectorAt,
} from "../../../model/math/vector.ts";
import { memo } from "../../../model/memo.ts";
import type { Surface } from "../../geometry/surface.ts";
import { overlaps } from "../../geometry/tree.ts";
import { fromZUp, toZUp } from "../axes.ts";

/** A triangle in the world, in MuJoCo's axes. */
export interface Triangle {
  readonly corners: readonly Vec3[];
  readonly normal: Vec3;
  /** For the edge from each corner to the next: the far corner of the triangle across it. */
  readonly across: readonly (Vec3 | undefined)[];
  /** For each edge, whether this triangle answers for it. Only one of two neighbours does. */
  readonly owns: readonly boolean[];
}

/** A geom that may touch scenery in the coming substep. */
export interface Visitor {
  readonly geom: number;
  readonly centre: Vec3;
  /** Its least width. */
  readonly thickness: number;
  /** How far off a contact may be and still matter. */
  readonly reach: number;
  /** How far a point of it moves in the substep, relative to the scenery. */
  travel(point: Vec3): Vec3;
}

function cornersOf({ triangles }: Surface, index: number): Vec3[] {
  const first = vectorAt(triangles, 3 * index);
  return [first, ...[1, 2].map((edge) => add(first, vectorAt(triangles, 3 * index + edge)))];
}

/** The triangles whose boxes may overlap one about `centre`, by their places in the surface. */
function within({ tree }: Surface, centre: Vec3, half: Vec3): number[] {
  const box = Float64Array.of(...subtract(centre, half), ...add(centre, half)), found = [];
  for (let node = 0; node < tree.size;) {
    if (!overlaps(tree.boxes, node, box)) node = tree.skip[node];
    else if (tree.skip[node] === ++node) {
      for (let i = tree.start[node - 1]; i < tree.end[node - 1]; i++) found.push(i);
    }
  }
  return found;
}

/** What lies across one edge of a triangle. */
interface Neighbour {
  readonly index: number;
  readonly farCorner: Vec3;
}

/** Exporters split vertices along seams, so they are matched by position, within this share of an edge. */
const SAME_CORNER = 1e-4;

function neighbourOf(surface: Surface, index: number, from: Vec3, to: Vec3): Neighbour | undefined {
  const reach = SAME_CORNER * length(subtract(to, from));
  for (const other of within(surface, from, [reach, reach, reach])) {
    const rest = cornersOf(surface, other).filter((corner) =>
      length(subtract(corner, from)) > reach && length(subtract(corner, to)) > reach
    );
    if (other !== index && rest.length === 1) return { index: other, farCorner: rest[0] };
  }
}

/** Neighbours are found when a triangle is first touched, since most never are. */
const knownNeighbours = memo((_: Surface) => new Map<number, (Neighbour | undefined)[]>());

function neighboursOf(surface: Surface, index: number): (Neighbour | undefined)[] {
  const known = knownNeighbours(surface);
  if (!known.has(index)) {
    const corners = cornersOf(surface, index);
    known.set(index, corners.map((at, i) => neighbourOf(surface, index, at, corners[(i + 1) % 3])));
  }
  return known.get(index)!;
}

/** The triangles of a surface at `pose` that may meet a box: its centre and three half-axes. */
export function trianglesNear(
  surface: Surface,
  pose: Pose,
  centre: Vec3,
  halfAxes: readonly Vec3[],
): Triangle[] {
  const middle = toInner(pose, fromZUp(centre));
  const [a, b, c] = halfAxes.map((axis) =>
    subtract(toInner(pose, fromZUp(add(centre, axis))), middle)
  );
  const extent = (i: number): number => Math.abs(a[i]) + Math.abs(b[i]) + Math.abs(c[i]);
  const toWorld = (point: Vec3): Vec3 => toZUp(toOuter(pose, point));
  return within(surface, middle, [extent(0), extent(1), extent(2)]).flatMap((index) => {
    const corners = cornersOf(surface, index).map(toWorld);
    const area = cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0]));
    if (length(area) === 0) return [];
    const neighbours = neighboursOf(surface, index);
    return {
      corners,
      normal: normalize(area),
      across: neighbours.map((each) => each && toWorld(each.farCorner)),
      owns: neighbours.map((each) => !each || each.index > index),
    };
  });
}
