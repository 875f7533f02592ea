// Centres of mass and inertia.

import { THREE } from "../../deps.ts";
import type { Inertia } from "../../model/creature/anatomy.ts";
import {
  add,
  axisAngle,
  cross,
  dot,
  IDENTITY,
  multiply,
  type Pose,
  type Quat,
  rotate,
  scale,
  subtract,
  toOuter,
  type Vec3,
  vectorAt,
  ZERO,
} from "../../model/math/vector.ts";
import type { CollisionShape } from "./collision_shape.ts";

/** How a rigid thing resists being moved and turned. */
export interface MassProperties {
  readonly mass: number;
  readonly centre: Vec3;
  /** The moments of inertia about the principal axes through the centre. */
  readonly moments: Vec3;
  /** Turns X, Y and Z into those axes. */
  readonly rotation: Quat;
}

/** The properties of nothing. */
export const MASSLESS: MassProperties = {
  mass: 0,
  centre: ZERO,
  moments: ZERO,
  rotation: IDENTITY,
};

/** A symmetric matrix, as its nine entries. */
type Tensor = number[];

const AXES: readonly Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** Adds `weight` times the outer product of `v` with itself. */
function addOuter(tensor: Tensor, v: Vec3, weight: number): void {
  for (let i = 0; i < 9; i++) tensor[i] += weight * v[i % 3] * v[Math.floor(i / 3)];
}

/** Adds the inertia about the origin of a mass at a point. */
function addPointMass(tensor: Tensor, point: Vec3, mass: number): void {
  addOuter(tensor, point, -mass);
  for (const i of [0, 4, 8]) tensor[i] += mass * dot(point, point);
}

/** The principal moments and axes of a tensor, by Jacobi's rotations. */
function diagonalise(tensor: Tensor): Pick<MassProperties, "moments" | "rotation"> {
  const matrix = new THREE.Matrix3().fromArray(tensor);
  let rotation = IDENTITY;
  const entry = (i: number, j: number): number => {
    const turned = new THREE.Vector3(...rotate(rotation, AXES[j])).applyMatrix3(matrix);
    return dot(rotate(rotation, AXES[i]), turned.toArray());
  };
  const negligible = 1e-12 * (tensor[0] + tensor[4] + tensor[8]);
  for (let turn = 0, skipped = 0; turn < 60 && skipped < 3; turn++) {
    const [about, i, j] = [turn % 3, (turn + 1) % 3, (turn + 2) % 3], offDiagonal = entry(i, j);
    skipped = Math.abs(offDiagonal) <= negligible ? skipped + 1 : 0;
    if (skipped > 0) continue;
    const angle = Math.atan(2 * offDiagonal / (entry(i, i) - entry(j, j))) / 2;
    rotation = multiply(rotation, axisAngle(AXES[about], angle));
  }
  return { moments: [entry(0, 0), entry(1, 1), entry(2, 2)], rotation };
}

/** The principal moments and axes of an inertia that a model gives. */
export function principalAxes([xx, yy, zz, xy, xz, yz]: Inertia): ReturnType<typeof diagonalise> {
  return diagonalise([xx, xy, xz, xy, yy, yz, xz, yz, zz]);
}

/** Properties given in `frame`, in the space that holds the frame. */
export function movedMass(own: MassProperties, frame: Pose): MassProperties {
  return {
    ...own,
    centre: toOuter(frame, own.centre),
    rotation: multiply(frame.rotation, own.rotation),
  };
}

/** The properties of several things that move as one, all given in one frame. */
export function combinedMass(all: readonly MassProperties[]): MassProperties {
  if (all.length === 1) return all[0];
  const mass = all.reduce((sum, each) => sum + each.mass, 0), tensor: Tensor = Array(9).fill(0);
  if (mass === 0) return MASSLESS;
  const centre = all.reduce((sum, each) => add(sum, scale(each.centre, each.mass / mass)), ZERO);
  for (const each of all) {
    AXES.forEach((axis, i) => addOuter(tensor, rotate(each.rotation, axis), each.moments[i]));
    addPointMass(tensor, subtract(each.centre, centre), each.mass);
  }
  return { mass, centre, ...diagonalise(tensor) };
}

/** The properties at density 1 of what closed triangles hold. */
export function polyhedronMass(points: Float32Array, indices: Uint32Array): MassProperties {
  // A sum over tetrahedra that share the first point, which keeps the numbers small.
  const apex = vectorAt(points, 0), tensor: Tensor = Array(9).fill(0);
  let mass = 0, moment = ZERO;
  for (let i = 0; i < indices.length / 3; i++) {
    const [a, b, c] = vectorAt(indices, i).map((corner) =>
      subtract(vectorAt(points, corner), apex)
    );
    const volume = dot(a, cross(b, c)) / 6, sum = add(a, add(b, c));
    mass += volume;
    moment = add(moment, scale(sum, volume / 4));
    for (const point of [a, b, c, sum]) addPointMass(tensor, point, volume / 20);
  }
  const centre = scale(moment, 1 / mass);
  addPointMass(tensor, centre, -mass);
  return { mass, centre: add(apex, centre), ...diagonalise(tensor) };
}

function centred(mass: number, moments: Vec3): MassProperties {
  return { ...MASSLESS, mass, moments };
}

function ownMass(shape: CollisionShape): MassProperties {
  switch (shape.type) {
    case "box": {
      const [x, y, z] = shape.size, mass = x * y * z;
      return centred(mass, scale([y * y + z * z, x * x + z * z, x * x + y * y], mass / 12));
    }
    case "sphere":
    case "capsule":
    case "cylinder": {
      const r = shape.radius, h = shape.type === "sphere" ? 0 : shape.length;
      const tube = Math.PI * r * r * h,
        ends = shape.type === "cylinder" ? 0 : 4 / 3 * Math.PI * r ** 3;
      const across = tube * (r * r / 4 + h * h / 12) +
        ends * (0.4 * r * r + h * h / 4 + 3 / 8 * h * r);
      return centred(tube + ends, [across, (tube / 2 + 0.4 * ends) * r * r, across]);
    }
    case "hull":
      return polyhedronMass(shape.points, shape.indices);
    case "triangles":
    case "halfspace":
      return MASSLESS;
  }
}

/** The properties of shapes that are evenly filled with `mass` in all. */
export function filledMass(shapes: readonly CollisionShape[], mass: number): MassProperties {
  const unit = combinedMass(shapes.map((shape) => movedMass(ownMass(shape), shape)));
  return { ...unit, mass, moments: scale(unit.moments, mass / unit.mass) };
}
