// What the properties of a part mean, and what its rigid-body settings add.

import * as check from "../../model/check.ts";
import type { Inertia } from "../../model/creature/anatomy.ts";
import type { PartSpec, ShapeSpec } from "../../model/creature/spec.ts";
import { type Pose, type Quat, scale, type Vec3, ZERO } from "../../model/math/vector.ts";
import type { Mesh } from "../../model/scene/mesh.ts";
import { at } from "../errors.ts";
import { plainKey, type PropertyReader } from "../properties/reader.ts";
import { asFlag, asNames, asNumber, asNumbers, asText } from "../properties/values.ts";
import type { LoadContext, SceneNode } from "../scene.ts";
import { bake } from "./bake.ts";
import { colliderShapes, SHAPE_NAMES, type ShapeName, shapesOf } from "./collision_shapes.ts";
import { asAuthored, poseOf } from "./frame.ts";
import { imageOf } from "./properties.ts";

/** The collider nodes under each node, with their properties. */
export type Colliders = ReadonlyMap<SceneNode | undefined, readonly [SceneNode, PropertyReader][]>;

/** The length of a white pixel's feeler, unless the property `scale` says otherwise. */
const FEELER_LENGTH = 0.1;

/** A tensor that an author gives in a node's own axes, in a frame turned by `rotation`. */
function inertiaIn(node: SceneNode, rotation: Quat, typed: number[], factor: number): Inertia {
  if (typed.length !== 3 && typed.length !== 6) {
    throw check.invalid("It", "[xx yy zz] or [xx yy zz xy xz yz]", typed);
  }
  const [xx, yy, zz, xy = 0, xz = 0, yz = 0] = typed;
  const tensor = [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]];
  const units: Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
  const axes = units.map((unit) => asAuthored(node, rotation, unit));
  const entry = (row: number, column: number): number =>
    factor * tensor.flatMap((line, i) => line.map((it, j) => it * axes[i][row] * axes[j][column]))
      .reduce((a, b) => a + b);
  return [entry(0, 0), entry(1, 1), entry(2, 2), entry(0, 1), entry(0, 2), entry(1, 2)];
}

/** "shape" is an everyday word that a model may use for its own ends, so no value is an error. */
export function shapeNameOf(
  node: SceneNode,
  own: PropertyReader,
  { warn }: LoadContext,
): ShapeName | undefined {
  const typed = own.get("shape", (value) => plainKey(String(value)));
  const name = SHAPE_NAMES.find((each) => each === typed);
  if (typed !== undefined && !name) {
    warn(
      `The property "shape" of "${node.name}" is ignored. Choose from ${
        check.listed(SHAPE_NAMES)
      }.`,
    );
  }
  return name;
}

/** The collision shapes that are children of `node`, in the frame `part`, if it has any. */
export function collidersOf(
  node: SceneNode,
  colliders: Colliders,
  part: Pose,
): ShapeSpec[] | undefined {
  return colliders.get(node)?.flatMap(([child, own]) =>
    at(`collider ${JSON.stringify(child.name)}`, () => colliderShapes(child, own, part))
  );
}

/** The properties of a mesh or a bone that say what its surface is like. */
export async function surfaceSettings(
  { rigidBody }: SceneNode,
  own: PropertyReader,
  context: LoadContext,
): Promise<Partial<PartSpec>> {
  const touch = await imageOf(own, "touch", context);
  return {
    friction: own.get("friction", asNumber) ?? rigidBody?.friction,
    restitution: own.get("restitution", asNumber) ?? rigidBody?.restitution,
    physical: own.get("physical", asFlag),
    concave: own.get("concave", asFlag),
    tags: own.get("tags", asNames),
    touch,
    scale: touch && context.scale * (own.get("scale", asNumber) ?? FEELER_LENGTH),
  };
}

/** The properties of a mesh or a bone that say how its mass lies, in a frame turned by `rotation`. */
export function massSettings(
  node: SceneNode,
  own: PropertyReader,
  rotation: Quat,
  context: LoadContext,
): Pick<PartSpec, "centreOfMass" | "inertia"> {
  const centre = (typed: unknown): Vec3 =>
    scale(asAuthored(node, rotation, check.vec3("It", asNumbers(typed))), context.scale);
  const inertia = (typed: unknown): Inertia =>
    inertiaIn(node, rotation, asNumbers(typed), context.scale ** 2);
  return {
    centreOfMass: own.get("centre-of-mass", centre) ?? own.get("center-of-mass", centre),
    inertia: own.get("inertia", inertia),
  };
}

/** The mass that a node's property or rigid body gives, if either does. */
export function massOf({ rigidBody }: SceneNode, own: PropertyReader): number | undefined {
  return own.get("mass", asNumber) ?? rigidBody?.mass;
}

/** A mesh object as a part. */
export async function partSpec(
  node: SceneNode,
  own: PropertyReader,
  colliders: Colliders,
  context: LoadContext,
): Promise<PartSpec & Pose & { mesh: Mesh }> {
  const pose = poseOf(node.matrix);
  const surface = await surfaceSettings(node, own, context);
  const baked = bake(node, pose.rotation, surface.touch && (own.get("uv", asText) ?? "0"));
  const [mass, name] = [massOf(node, own), shapeNameOf(node, own, context)];
  const rigidShape = own.has("concave") ? undefined : node.rigidBody?.shape;
  const { centreOfMass, inertia } = massSettings(node, own, pose.rotation, context);
  return {
    ...surface,
    name: node.name,
    ...pose,
    ...baked,
    mass,
    // Blender's simulation takes a rigid body's origin for its centre of mass.
    centreOfMass: centreOfMass ?? (node.rigidBody?.mass && !name ? ZERO : undefined),
    inertia,
    shapes: shapesOf(baked.mesh, name, collidersOf(node, colliders, pose), rigidShape, mass === 0),
  };
}
