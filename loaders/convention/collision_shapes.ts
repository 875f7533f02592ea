// What a part collides as, where that is not simply its mesh.

import { THREE } from "../../deps.ts";
import * as check from "../../model/check.ts";
import type { ShapeSpec } from "../../model/creature/spec.ts";
import {
  add,
  compose,
  IDENTITY,
  length,
  type Pose,
  relativeTo,
  rotationBetween,
  scale,
  subtract,
  type Vec3,
  ZERO,
} from "../../model/math/vector.ts";
import { boundsOf, type Mesh } from "../../model/scene/mesh.ts";
import { plainKey, type PropertyReader } from "../properties/reader.ts";
import { asText } from "../properties/values.ts";
import type { RigidBody, SceneNode } from "../scene.ts";
import { bake } from "./bake.ts";
import { columns, poseOf } from "./frame.ts";

/** What the properties `shape` and `collider` may say. */
export const SHAPE_NAMES = [
  "box",
  "sphere",
  "capsule",
  "cylinder",
  "cone",
  "hull",
  "mesh",
  "none",
] as const;

/** One of `SHAPE_NAMES`. */
export type ShapeName = typeof SHAPE_NAMES[number];

type Solid = Pick<Mesh, "positions" | "indices">;

/** A flat mesh gets a shape this thick, in metres. */
const MIN_SIDE = 1e-3;
const AXES: readonly Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** A property as the name of a shape. */
export function asShapeName(typed: unknown): ShapeName {
  return check.oneOf("It", plainKey(asText(typed)), SHAPE_NAMES);
}

/** A capsule lies along the longest side, and a cylinder across the two that are most alike. */
function axisOf(name: ShapeName, size: Vec3): number {
  const unevenness = (i: number): number =>
    Math.abs(Math.log(size[(i + 1) % 3] / size[(i + 2) % 3]));
  const cost = (i: number): number => name === "capsule" ? -Math.log(size[i]) : unevenness(i);
  return [0, 2].reduce((best, i) => cost(i) < cost(best) - 0.01 ? i : best, 1);
}

function cone(radius: number, height: number): Solid {
  const { attributes, index } = new THREE.ConeGeometry(radius, height, 32);
  return {
    positions: Float32Array.from(attributes.position.array),
    indices: Uint32Array.from(index!.array),
  };
}

/** A primitive that fills a box of `size` about the origin. A round one lies along `axis`. */
function primitive(name: ShapeName, size: Vec3, axis: number): ShapeSpec {
  if (name === "box") return { box: size };
  if (name === "sphere") return { sphere: Math.max(...size) / 2 };
  const [radius, height] = [Math.max(size[(axis + 1) % 3], size[(axis + 2) % 3]) / 2, size[axis]];
  const rotation = rotationBetween(AXES[1], AXES[axis]);
  if (name === "capsule") return { capsule: [radius, Math.max(0, height - 2 * radius)], rotation };
  return {
    ...name === "cone" ? { mesh: cone(radius, height) } : { cylinder: [radius, height] },
    rotation,
  };
}

function fitted(name: ShapeName, { positions, indices }: Solid, isRigidBody: boolean): ShapeSpec[] {
  if (name === "none") return [];
  if (name === "hull" || name === "mesh") {
    return [{ mesh: { positions, indices }, concave: name === "mesh" }];
  }
  const { min, max } = boundsOf(positions);
  const [x, y, z] = subtract(max, min).map((side) => Math.max(side, MIN_SIDE));
  // Blender stands a rigid body's shape upright on the object's origin, wherever the mesh is.
  if (isRigidBody) return [primitive(name, [x, y, z], 1)];
  const axis = name === "cone" ? 1 : axisOf(name, [x, y, z]);
  return [{ ...primitive(name, [x, y, z], axis), position: scale(add(min, max), 0.5) }];
}

/** A node that is a collision shape of its parent, in the frame `part`. */
export function colliderShapes(node: SceneNode, own: PropertyReader, part: Pose): ShapeSpec[] {
  const [pose, typed] = [poseOf(node.matrix), own.get("collider", asShapeName)];
  const name = typed ?? node.rigidBody!.shape;
  if (name === "compound") throw new Error("One Compound Parent is in another. Give it a shape.");
  const isMesh = Boolean(node.pieces?.length);
  if (!isMesh && (name === "hull" || name === "mesh")) {
    throw new Error(`An empty cannot be a ${name} collider. Use a mesh, or a box or a sphere.`);
  }
  // An empty reaches 1 each way, as Blender draws a cube or a sphere of size 1.
  const reach = columns(node.matrix).slice(0, 3).map(length);
  const solid = isMesh ? bake(node, pose.rotation).mesh : {
    positions: Float32Array.of(...reach, ...reach.map((each) => -each)),
    indices: new Uint32Array(0),
  };
  return fitted(name, solid, typed === undefined).map((shape) => {
    const { position = ZERO, rotation = IDENTITY } = shape;
    return { ...shape, ...relativeTo(part, compose(pose, { position, rotation })) };
  });
}

/**
 * The `shapes` of a part, or nothing if it collides as its mesh does by default. The property
 * `shape` gives one more beside its colliders, and either overrides the rigid body's shape.
 */
export function shapesOf(
  mesh: Solid,
  name: ShapeName | undefined,
  colliders: ShapeSpec[] | undefined,
  rigidShape: RigidBody["shape"] | undefined,
  isFixed: boolean,
): ShapeSpec[] | undefined {
  if (colliders) return [...name ? fitted(name, mesh, false) : [], ...colliders];
  const chosen = name ?? (rigidShape === "compound" ? "box" : rigidShape);
  if (chosen === undefined || chosen === (isFixed ? "mesh" : "hull")) return undefined;
  return fitted(chosen, mesh, name === undefined);
}
