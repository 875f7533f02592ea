// Builds what a part looks like and what it collides as.

import * as check from "../check.ts";
import {
  IDENTITY,
  ORIGIN,
  type Pose,
  rotate,
  toOuter,
  type Vec3,
  vectorAt,
  ZERO,
} from "../math/vector.ts";
import { EMPTY_MESH, type Material, type Mesh, PLAIN_MATERIAL } from "../scene/mesh.ts";
import { boxMesh, capsuleMesh, cylinderMesh, sphereMesh } from "../scene/primitives.ts";
import type { Collider, Part, Primitive, Shape } from "./anatomy.ts";
import { completeMesh } from "./mesh_spec.ts";
import type { PartSpec, ShapeSpec } from "./spec.ts";

const KINDS = ["box", "sphere", "capsule", "cylinder", "mesh"] as const;

/** The fields of a `ShapeSpec`. */
export const SHAPE_FIELDS: readonly string[] = [...KINDS, "position", "rotation", "concave"];

// Boxes and spheres come in thousands, so they share all but their positions with these.
let unitBox: Mesh | undefined;
let unitSphere: Mesh | undefined;

function stretched(unit: Mesh, size: Vec3, material: Material): Mesh {
  const positions = new Float32Array(unit.positions.length);
  for (let i = 0; i < positions.length; i++) positions[i] = unit.positions[i] * size[i % 3];
  return { ...unit, positions, groups: [{ ...unit.groups[0], material }] };
}

/** The mesh that a primitive is drawn as. */
export function primitiveMesh(primitive: Primitive, material: Material): Mesh {
  switch (primitive.type) {
    case "box":
      return stretched(unitBox ??= boxMesh([1, 1, 1], PLAIN_MATERIAL), primitive.size, material);
    case "sphere": {
      const { radius } = primitive;
      unitSphere ??= sphereMesh(1, PLAIN_MATERIAL);
      return stretched(unitSphere, [radius, radius, radius], material);
    }
    case "capsule":
      return capsuleMesh(primitive.radius, primitive.length, material);
    case "cylinder":
      return cylinderMesh(primitive.radius, primitive.length, material);
  }
}

/** A mesh given in `frame`, in the space that holds the frame. */
export function movedMesh(mesh: Mesh, frame: Pose): Mesh {
  const [positions, normals] = [mesh.positions.slice(), mesh.normals.slice()];
  for (let i = 0; i < positions.length / 3; i++) {
    positions.set(toOuter(frame, vectorAt(positions, i)), 3 * i);
    normals.set(rotate(frame.rotation, vectorAt(normals, i)), 3 * i);
  }
  return { ...mesh, positions, normals };
}

/** Several meshes as one, in one material. */
function joined(meshes: readonly Mesh[], material: Material): Mesh {
  if (meshes.length === 0) return EMPTY_MESH;
  const all = (field: "positions" | "normals" | "uvs"): Float32Array =>
    Float32Array.from(meshes.flatMap((mesh) => [...mesh[field]!]));
  let vertices = 0;
  const indices = Uint32Array.from(meshes.flatMap(({ positions, indices }) => {
    const first = vertices;
    vertices += positions.length / 3;
    return Array.from(indices, (index) => first + index);
  }));
  return {
    positions: all("positions"),
    normals: all("normals"),
    ...meshes.every(({ uvs }) => uvs) && { uvs: all("uvs") },
    indices,
    groups: [{ start: 0, count: indices.length / 3, material }],
  };
}

function kindsIn(spec: ShapeSpec): (typeof KINDS[number])[] {
  return KINDS.filter((kind) => spec[kind] !== undefined);
}

/** The primitive that a spec gives, or nothing if it gives a mesh. */
function primitiveOf(owner: string, spec: ShapeSpec): Primitive | undefined {
  const kinds = kindsIn(spec), [type] = kinds;
  if (kinds.length !== 1) {
    throw check.invalid(
      `The shape of ${owner}`,
      "one of box, sphere, capsule, cylinder and mesh",
      kinds,
    );
  }
  switch (type) {
    case "mesh":
      return undefined;
    case "box": {
      const size = check.vec3(`The size of ${owner}`, spec.box);
      for (const side of size) check.positive(`Each side of ${owner}`, side);
      return { type, size };
    }
    case "sphere":
      return { type, radius: check.positive(`The radius of ${owner}`, spec.sphere) };
    case "capsule":
    case "cylinder": {
      const given = spec[type];
      if (given?.length !== 2) {
        throw check.invalid(`The ${type} of ${owner}`, "[radius, length]", given);
      }
      const checkLength = type === "capsule" ? check.nonNegative : check.positive;
      const radius = check.positive(`The radius of ${owner}`, given[0]);
      return { type, radius, length: checkLength(`The length of ${owner}`, given[1]) };
    }
  }
}

function isConcave(owner: string, spec: ShapeSpec): boolean {
  return check.flag(`"concave" of ${owner}`, spec.concave ?? false);
}

function buildShape(owner: string, spec: ShapeSpec, isFixed: boolean): Shape {
  check.knownOptions(`The ${owner}`, spec, SHAPE_FIELDS);
  const pose = {
    position: check.vec3(`The position of ${owner}`, spec.position ?? ZERO),
    rotation: check.quat(`The rotation of ${owner}`, spec.rotation ?? IDENTITY),
  };
  const primitive = primitiveOf(owner, spec);
  if (primitive) return { ...pose, ...primitive };
  const type = !isConcave(owner, spec) ? "hull" : isFixed ? "triangles" : "decomposition";
  return { ...pose, type, mesh: completeMesh(owner, spec.mesh!, PLAIN_MATERIAL) };
}

/** The surface of a shape, in its part's frame. */
export function shapeMesh(shape: Shape): Mesh {
  return movedMesh("mesh" in shape ? shape.mesh : primitiveMesh(shape, PLAIN_MATERIAL), shape);
}

/** Checks a part's look and its collision shapes. */
export function geometryOf(
  owner: string,
  spec: PartSpec,
  material: Material,
  isFixed: boolean,
): { mesh: Mesh; collider: Collider } {
  if (spec.shapes !== undefined && !Array.isArray(spec.shapes)) {
    throw check.invalid(`The shapes of ${owner}`, "a list", spec.shapes);
  }
  const shapes = spec.shapes?.map((each, i) => buildShape(`shape ${i} of ${owner}`, each, isFixed));
  if (shapes && kindsIn(spec).length === 0) {
    return { mesh: joined(shapes.map(shapeMesh), material), collider: { type: "shapes", shapes } };
  }
  if (shapes && spec.mesh?.indices?.length === 0) {
    return { mesh: EMPTY_MESH, collider: { type: "shapes", shapes } };
  }
  const primitive = primitiveOf(owner, spec);
  const moving = isConcave(owner, spec) ? "decomposition" : "hull";
  return {
    mesh: primitive
      ? primitiveMesh(primitive, material)
      : completeMesh(owner, spec.mesh!, material),
    collider: shapes
      ? { type: "shapes", shapes }
      : primitive ?? { type: isFixed ? "triangles" : moving },
  };
}

/** A part's collider as a list of shapes. The ground is none of them. */
export function shapesOf({ collider, mesh }: Part): readonly Shape[] {
  switch (collider.type) {
    case "shapes":
      return collider.shapes;
    case "ground":
      return [];
    case "box":
    case "sphere":
    case "capsule":
    case "cylinder":
      return [{ ...ORIGIN, ...collider }];
    case "hull":
    case "triangles":
    case "decomposition":
      return [{ ...ORIGIN, type: collider.type, mesh }];
  }
}
