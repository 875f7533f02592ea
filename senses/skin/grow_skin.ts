// Grows evenly spaced feelers on the outside of a part.

import type { Creature, Part, Shape, Skin } from "../../model/creature/anatomy.ts";
import { jointFramesOf } from "../../model/creature/joint_frames.ts";
import { jointTreeOf, weldedGroupsOf } from "../../model/creature/joint_tree.ts";
import { shapeMesh, shapesOf } from "../../model/creature/shapes.ts";
import { checkLimit, LIMITS } from "../../model/limits.ts";
import {
  add,
  invert,
  normalize,
  ORIGIN,
  type Pose,
  relativeTo,
  rotate,
  scale,
  toInner,
} from "../../model/math/vector.ts";
import { memo } from "../../model/memo.ts";
import { farthest } from "../../physics/geometry/quickhull.ts";
import { castRound } from "../../physics/geometry/round.ts";
import { pieceOf } from "../../physics/geometry/shape_pieces.ts";
import {
  castSolid,
  fromPieces,
  type Piece,
  sizeOf,
  type Solid,
} from "../../physics/geometry/solid.ts";
import { packRows } from "../topology.ts";
import { areaOf, type Sample, sampleSurfaces, type Triangles } from "./cube_map.ts";

/** One shape of a part, as triangles to sample and as a solid that may cover other feelers. */
interface Surface {
  readonly shape: Shape;
  readonly triangles: Triangles;
  readonly piece: Piece;
  readonly solid: Solid;
}

/** Skin lies on a part's separate collision shapes, since those are what touch things; or else on its look. */
const surfacesOf = memo((part: Part): Surface[] => {
  const own = shapesOf(part), isApart = part.collider.type === "shapes" && own.length > 0;
  const look: Shape[] = part.mesh.indices.length > 0
    ? [{ ...ORIGIN, type: "triangles", mesh: part.mesh }]
    : [];
  const isPrimitive = own.length > 0 && !("mesh" in own[0]);
  return (isApart || isPrimitive ? own : look).map((shape) => {
    const piece = pieceOf(shape);
    const triangles = piece.type === "convex"
      ? { positions: piece.points, indices: piece.indices }
      : shapeMesh(shape);
    return { shape, triangles, piece, solid: fromPieces([piece]) };
  });
});

/** The area that a part's skin would cover. */
export function skinAreaOf(part: Part): number {
  return areaOf(surfacesOf(part).map(({ triangles }) => triangles));
}

/** For each part, those that are welded to it or one joint away. */
const neighboursOf = memo((creature: Creature): Set<number>[] => {
  const groups = weldedGroupsOf(creature),
    groupOf = new Map(groups.flatMap((group) => group.map((part) => [part, group])));
  const near = new Map(groups.map((group) => [group, new Set(group)]));
  for (const { first, second } of jointFramesOf(creature)) {
    for (const [from, to] of [[first, second], [second, first]]) {
      for (const part of groupOf.get(to)!) near.get(groupOf.get(from)!)!.add(part);
    }
  }
  return creature.parts.map((_, part) => near.get(groupOf.get(part)!)!);
});

const ray = new Float64Array(6), hitNormal = new Float64Array(3);

/** A sample of a round shape's facets, moved onto the true surface. */
function exact(sample: Sample, { piece }: Surface): Sample {
  if (piece.type === "convex" || piece.type === "mesh") return sample;
  const outside = add(sample.origin, scale(sample.normal, piece.radius)),
    inward = scale(sample.normal, -1);
  ray.set([...outside, ...inward]);
  const origin = add(outside, scale(inward, castRound(piece, ray, hitNormal)));
  return { ...sample, origin, normal: normalize([hitNormal[0], hitNormal[1], hitNormal[2]]) };
}

/** A shape that may lie over a part's feelers at rest. */
interface Cover {
  readonly surface: Surface;
  /** Its part's frame within ours. */
  readonly frame: Pose;
  /** A feeler is covered if the points at these distances along it are all inside. */
  readonly probes: readonly number[];
}

/** A neighbour covers what it lies against. A further part must overlap, as closed jaws do not. */
const AGAINST = [1e-5], OVERLAPPING = [1e-5, -1e-3];

/** For each part, the top of the tree of joints that it hangs in. */
const topsOf = memo((creature: Creature): number[] => {
  const tops = [...creature.parts.keys()];
  for (const { parent, child } of jointTreeOf(creature).branches) tops[child] = tops[parent];
  return tops;
});

function coversOf(creature: Creature, index: number): Cover[] {
  const part = creature.parts[index],
    neighbours = neighboursOf(creature)[index],
    tops = topsOf(creature);
  return creature.parts.flatMap((other, i) => {
    const isSolid = other === part || other.physical && shapesOf(other).length > 0;
    if (!isSolid || !neighbours.has(i) && tops[i] !== tops[index]) return [];
    const frame = relativeTo(part, other), probes = neighbours.has(i) ? AGAINST : OVERLAPPING;
    return surfacesOf(other).map((surface) => ({ surface, frame, probes }));
  });
}

function isCovered(
  { origin, normal }: Sample,
  { surface: { solid }, frame, probes }: Cover,
): boolean {
  return probes.every((distance) => {
    const point = toInner(frame, add(origin, scale(normal, distance)));
    if (point.some((value, axis) => value < solid.box[axis] || value > solid.box[axis + 3])) {
      return false;
    }
    ray.set([...point, ...rotate(invert(frame.rotation), normal)]);
    return castSolid(solid, ray, hitNormal) === 0;
  });
}

/**
 * The skin of a creature's part, or nothing if none of it shows. What lies inside another of its
 * shapes, or at rest inside another part of the same jointed body, would feel nothing else, and is left bare.
 */
export function growSkin(
  creature: Creature,
  index: number,
  spacing: number,
  length: number,
): Skin | undefined {
  const part = creature.parts[index], surfaces = surfacesOf(part);
  if (surfaces.length === 0) return undefined;
  const { rotation } = farthest(surfaces, ({ solid }) => sizeOf(solid)).shape;
  const { samples, width, height } = sampleSurfaces(
    surfaces.map(({ triangles }) => triangles),
    spacing,
    rotation,
  );
  checkLimit(
    `The side of the skin of "${part.name}"`,
    Math.max(width, height),
    LIMITS.imageSide,
    "Use a wider spacing.",
  );
  const covers = coversOf(creature, index);
  const shown = samples.map((sample) => exact(sample, surfaces[sample.surface])).filter((sample) =>
    !covers.some((cover) => cover.surface !== surfaces[sample.surface] && isCovered(sample, cover))
  );
  if (shown.length === 0) return undefined;
  const pixels = Uint16Array.from(shown.flatMap(({ x, y }) => [x, y]));
  // Each row of the compact map goes right round the part, or rows would not lie above each other.
  const longestRow = Math.max(
    ...Array.from(Map.groupBy(shown, ({ y }) => y).values(), (row) => row.length),
  );
  return {
    width,
    height,
    pixels,
    topology: packRows(pixels, longestRow),
    origins: Float32Array.from(shown.flatMap(({ origin }) => origin)),
    normals: Float32Array.from(shown.flatMap(({ normal }) => normal)),
    lengths: new Float32Array(shown.length).fill(length),
  };
}
