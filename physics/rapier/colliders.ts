import type { Creature, Part } from "../../model/creature/anatomy.ts";
import { memo } from "../../model/memo.ts";
import { boundsOf } from "../../model/scene/mesh.ts";
import {
  add,
  IDENTITY,
  scale,
  subtract,
  toOuter,
  type Vec3,
  ZERO,
} from "../../model/math/vector.ts";
import { RAPIER, type Rapier, toRapierRotation, toRapierVector } from "./builds.ts";
import { contactProxiesOf } from "./contact_proxies.ts";
import { sizeOf } from "../geometry/solid.ts";
import { solidOf } from "../solids.ts";

/** A shape for Rapier, and where its origin lies in the part's frame. */
export interface PlacedShape {
  readonly shape: RAPIER.Shape;
  readonly offset: Vec3;
}

/** The middle and half extents of points that are the corners of an axis-aligned box. */
function asCuboid(points: Float32Array): { middle: Vec3; half: Vec3 } | undefined {
  const { min, max } = boundsOf(points);
  const isCorner = (value: number, i: number): boolean =>
    value === min[i % 3] || value === max[i % 3];
  if (points.length !== 24 || !points.every(isCorner)) return undefined;
  return { middle: scale(add(min, max), 0.5), half: scale(subtract(max, min), 0.5) };
}

/** The shape that a part collides as. */
export function shapeOf(rapier: Rapier, part: Part): PlacedShape {
  const { mesh, radius, pieces } = solidOf(part);
  if (part.collider.type === "ground") {
    // Against a huge box, rounding now and then gives a hull a false contact that kicks it away.
    return { shape: new rapier.HalfSpace(toRapierVector([0, 1, 0])), offset: ZERO };
  }
  if (mesh) {
    // Without this flag, whatever slides over the mesh trips on the edges between its triangles.
    const flags = rapier.TriMeshFlags.FIX_INTERNAL_EDGES_TWO_SIDED |
      rapier.TriMeshFlags.DELETE_DEGENERATE_TRIANGLES;
    return { shape: new rapier.TriMesh(mesh.positions, mesh.indices, flags), offset: ZERO };
  }
  if (radius > 0) return { shape: new rapier.Ball(radius), offset: ZERO };
  const cuboid = pieces.length === 1 && asCuboid(pieces[0].points);
  if (cuboid) return { shape: new rapier.Cuboid(...cuboid.half), offset: cuboid.middle };
  const hulls = pieces.map(({ points }) => new rapier.ConvexPolyhedron(points, null));
  const shape = hulls.length === 1 ? hulls[0] : new rapier.Compound(
    hulls,
    hulls.map(() => toRapierVector(ZERO)),
    hulls.map(() => toRapierRotation(IDENTITY)),
  );
  return { shape, offset: ZERO };
}

/** Further shapes, without mass, that keep a part's wide faces from sinking. */
export function proxyShapesOf(rapier: Rapier, part: Part): RAPIER.Shape[] {
  if (part.collider.type !== "hull" && part.collider.type !== "decomposition") return [];
  const proxies = solidOf(part).pieces.flatMap(contactProxiesOf);
  return proxies.map(({ points }) => new rapier.ConvexPolyhedron(points, null));
}

function touchAtRest(first: Part, second: Part): boolean {
  const [a, b] = [first, second].map((part) => {
    const { shape, offset } = shapeOf(RAPIER, part);
    const position = toRapierVector(toOuter(part, offset));
    return { shape, position, rotation: toRapierRotation(part.rotation) };
  });
  const gap = 1e-4 * Math.min(sizeOf(solidOf(first)), sizeOf(solidOf(second)));
  const contact = a.shape.contactShape(
    a.position,
    a.rotation,
    b.shape,
    b.position,
    b.rotation,
    gap,
  );
  return contact !== null && contact.distance <= gap;
}

/** For each joint, whether its two parts collide. Parts that touch at rest would jam it. */
export const jointContacts: (creature: Creature) => readonly boolean[] = memo(
  ({ parts, joints }: Creature) => {
    const byName = new Map(parts.map((part) => [part.name, part]));
    return joints.map((joint) => {
      const [first, second] = joint.parts.map((name) => byName.get(name)!);
      return joint.collide && first.mass + second.mass > 0 && !touchAtRest(first, second);
    });
  },
);
