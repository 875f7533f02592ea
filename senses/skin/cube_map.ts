// Spreads points evenly over a surface that has no UVs. Each triangle is seen along the one of six
// directions that it faces most, and sampled on a grid there. The six grids, laid out as an unfolded
// box, make a picture in which neighbours on the surface are neighbours too.

import {
  add,
  cross,
  dot,
  length,
  normalize,
  type Quat,
  rotate,
  scale,
  subtract,
  type Vec3,
  vectorAt,
} from "../../model/math/vector.ts";
import { boundsOf, type Mesh } from "../../model/scene/mesh.ts";
import { farthest } from "../../physics/geometry/quickhull.ts";

/** Triangles, anticlockwise from outside. */
export type Triangles = Pick<Mesh, "positions" | "indices">;

/** A point of a surface, and its place in the picture. */
export interface Sample {
  readonly origin: Vec3;
  readonly normal: Vec3;
  /** The index of the surface that it lies on. */
  readonly surface: number;
  readonly x: number;
  readonly y: number;
}

interface Facet {
  readonly corners: readonly Vec3[];
  readonly normal: Vec3;
  readonly area: number;
  readonly surface: number;
}

/** A side of the box, seen from outside. */
interface Side {
  readonly out: Vec3;
  readonly right: Vec3;
  readonly down: Vec3;
}

/** The samples of one side, with x and y counted from its own corner. */
interface Chart {
  readonly samples: Sample[];
  readonly columns: number;
  readonly rows: number;
}

function facetsOf(surfaces: readonly Triangles[]): Facet[] {
  return surfaces.flatMap(({ positions, indices }, surface) =>
    Array.from({ length: indices.length / 3 }, (_, triangle): Facet => {
      const corners = vectorAt(indices, triangle).map((vertex) => vectorAt(positions, vertex));
      const normal = cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0]));
      return { corners, normal: normalize(normal), area: length(normal) / 2, surface };
    })
  ).filter(({ area }) => area > 0);
}

/** The area of some surfaces. */
export function areaOf(surfaces: readonly Triangles[]): number {
  return facetsOf(surfaces).reduce((sum, { area }) => sum + area, 0);
}

/** Four sides in a band around the longest axis, and then the ends above and below the second. */
function sidesAround(facets: readonly Facet[], rotation: Quat): Side[] {
  const axes = ([[1, 0, 0], [0, 1, 0], [0, 0, 1]] as const).map((axis) => rotate(rotation, axis));
  const { min, max } = boundsOf(
    facets.flatMap(({ corners }) => corners.flatMap((at) => axes.map((axis) => dot(at, axis)))),
  );
  const size = subtract(max, min),
    longest = size[1] >= 0.999 * Math.max(...size) ? 1 : size.indexOf(Math.max(...size));
  const up = axes[longest],
    down = scale(up, -1),
    front = axes[(longest + 1) % 3],
    right = cross(up, front);
  const band = [scale(right, -1), front, right, scale(front, -1)].map((out) => ({
    out,
    right: cross(up, out),
    down,
  }));
  return [...band, { out: up, right, down: front }, { out: down, right, down: scale(front, -1) }];
}

/** A grid point this near to an edge, as a share of the triangle, is on it. */
const EDGE = 1e-6;

function chartOf(facets: readonly Facet[], { out, right, down }: Side, spacing: number): Chart {
  if (facets.length === 0) return { samples: [], columns: 0, rows: 0 };
  const projected = facets.map(({ corners }) =>
    corners.map((at) => [dot(at, right), dot(at, down), 0])
  );
  const { min, max } = boundsOf(projected.flat(2));
  // A slanted surface is foreshortened, so its grid is that much finer.
  const area = facets.reduce((sum, { area }) => sum + area, 0);
  const seen = facets.reduce((sum, { area, normal }) => sum + area * dot(normal, out), 0);
  const pitch = spacing * Math.sqrt(seen / area);
  const [columns, rows] = [0, 1].map((axis) =>
    Math.max(1, Math.round((max[axis] - min[axis]) / pitch))
  );
  const byPixel = new Map<number, Sample[]>();

  facets.forEach(({ corners: [a, b, c], normal, surface }, i) => {
    const [[ax, ay], [bx, by], [cx, cy]] = projected[i].map(([u, v]) => [
      (u - min[0]) / (max[0] - min[0]) * columns - 0.5,
      (v - min[1]) / (max[1] - min[1]) * rows - 0.5,
    ]);
    const twice = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    const [left, top] = [Math.min(ax, bx, cx), Math.min(ay, by, cy)].map((low) =>
      Math.ceil(low - EDGE) + 0
    );
    for (let y = top; y <= Math.max(ay, by, cy) + EDGE; y++) {
      for (let x = left; x <= Math.max(ax, bx, cx) + EDGE; x++) {
        const toB = ((x - ax) * (cy - ay) - (cx - ax) * (y - ay)) / twice;
        const toC = ((bx - ax) * (y - ay) - (x - ax) * (by - ay)) / twice;
        if (!(toB >= -EDGE && toC >= -EDGE && toB + toC <= 1 + EDGE)) continue;
        const origin = add(a, add(scale(subtract(b, a), toB), scale(subtract(c, a), toC)));
        // Triangles that share an edge, or shapes that share a face, give one point twice.
        const here = byPixel.get(y * columns + x) ?? [];
        if (here.some((other) => length(subtract(other.origin, origin)) < 1e-3 * pitch)) continue;
        byPixel.set(y * columns + x, [...here, { origin, normal, surface, x, y }]);
      }
    }
  });
  return { samples: [...byPixel.values()].flat(), columns, rows };
}

/** Points about `spacing` apart, in row-major order. `rotation` gives the box's axes. */
export function sampleSurfaces(
  surfaces: readonly Triangles[],
  spacing: number,
  rotation: Quat,
): { samples: Sample[]; width: number; height: number } {
  const facets = facetsOf(surfaces), sides = sidesAround(facets, rotation);
  const bySide = Map.groupBy(
    facets,
    ({ normal }) => farthest(sides, ({ out }) => dot(normal, out)),
  );
  const charts = sides.map((side) => chartOf(bySide.get(side) ?? [], side, spacing));
  const band = charts.slice(0, 4), [top, bottom] = charts.slice(4);
  const lefts = [0, 1, 2, 3, 4].map((count) =>
    band.slice(0, count).reduce((sum, { columns }) => sum + columns, 0)
  );
  const bandRows = Math.max(...band.map(({ rows }) => rows));
  const corners = [
    ...band.map(({ rows }, i) => [lefts[i], top.rows + (bandRows - rows >> 1)]),
    [lefts[1], 0],
    [lefts[1], top.rows + bandRows],
  ];
  const samples = charts.flatMap(({ samples }, i) =>
    samples.map((sample) => ({
      ...sample,
      x: corners[i][0] + sample.x,
      y: corners[i][1] + sample.y,
    }))
  ).sort((a, b) => a.y - b.y || a.x - b.x);
  const width = Math.max(lefts[4], lefts[1] + top.columns, lefts[1] + bottom.columns);
  return { samples, width, height: top.rows + bandRows + bottom.rows };
}
