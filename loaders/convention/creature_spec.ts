// The authoring convention: the creature that a scene's nodes and their properties describe.

import { THREE } from "../../deps.ts";
import * as check from "../../model/check.ts";
import type { CreatureSpec, PartSpec } from "../../model/creature/spec.ts";
import { awaitAt } from "../errors.ts";
import { type PropertyReader, propertyReader } from "../properties/reader.ts";
import { asFlag } from "../properties/values.ts";
import type { LoadContext, Scene, SceneNode } from "../scene.ts";
import { clipsOf } from "./clips.ts";
import { alongArrows, poseOf } from "./frame.ts";
import { chainOf, mechanismOf } from "./mechanism.ts";
import { earSpec, eyeSpec, muscleSpec } from "./organ_specs.ts";
import { partSpec } from "./part_spec.ts";
import { rigOf } from "./rig/rig.ts";
import { checkProperties, closest, findRoles, type Role } from "./roles.ts";

/** Multiplies every length of a scene. The nodes' matrices are changed in place. */
function resized(scene: Scene, factor: number): Scene {
  if (factor === 1) return scene;
  const grow = new THREE.Matrix4().makeScale(factor, factor, factor);
  const shrink = grow.clone().invert();
  for (const { matrix } of scene.nodes) matrix.premultiply(grow);
  const animations = scene.animations.map((animation) => ({
    ...animation,
    motionAt(time: number): (node: SceneNode) => THREE.Matrix4 {
      const motionOf = animation.motionAt(time);
      return (node) => motionOf(node).premultiply(grow).multiply(shrink);
    },
  }));
  return { ...scene, animations };
}

function lightOf(
  node: SceneNode,
  part: string | undefined,
): NonNullable<CreatureSpec["lights"]>[number] {
  const direction = alongArrows(node.matrix, node.light!.direction!);
  return { ...node.light!, position: poseOf(node.matrix).position, direction, part };
}

function rootOf(parts: ReadonlyMap<SceneNode, PartSpec>): string | undefined {
  const roots = [...parts].filter(([node]) =>
    propertyReader(node.properties).get(
      "root",
      (typed) => typeof typed !== "object" && asFlag(typed),
    )
  );
  const names = roots.map(([, { name }]) => name);
  if (names.length > 1) {
    throw new Error(`${check.listed(names)} all have the property "root". Keep one.`);
  }
  return names[0];
}

/** Beside rigid bodies, Blender leaves a plain mesh out of its simulation. Here it would fall. */
function warnOfUnsimulated(
  meshes: readonly [SceneNode, PropertyReader][],
  { warn }: LoadContext,
): void {
  if (!meshes.some(([node]) => node.rigidBody)) return;
  const plain = meshes.filter(([node, own]) =>
    !node.rigidBody && !own.has("mass") && !own.has("physical") && !closest(node, (it) => it.bone)
  );
  if (plain.length === 0) return;
  warn(
    `Blender does not simulate ${check.listed(plain.map(([{ name }]) => name))}, but here each ` +
      "mesh is a part of 1 kg. Give it a rigid body, or the property `mass` or `physical`.",
  );
}

/** The creature that a scene describes. */
export async function creatureSpec(stored: Scene, context: LoadContext): Promise<CreatureSpec> {
  const scene = resized(stored, context.scale);
  const found = findRoles(scene.nodes, context);
  if (found.part.length === 0) {
    throw new Error("The scene has no mesh with faces (points and lines are not solid). Add one.");
  }
  checkProperties(scene.nodes, found, context);

  async function each<Spec>(
    role: Role,
    toSpec: (node: SceneNode, own: PropertyReader) => Spec | Promise<Spec>,
  ): Promise<Map<SceneNode, Spec>> {
    const made = new Map<SceneNode, Spec>();
    for (const [node, own] of found[role]) {
      await awaitAt(`${role} ${JSON.stringify(node.name)}`, async () => {
        if (!node.matrix.elements.every(Number.isFinite)) {
          throw new Error("Its location, rotation or scale is not a finite number. Reset it.");
        }
        if (role !== "part" || !scene.skins.has(node)) made.set(node, await toSpec(node, own));
      });
    }
    return made;
  }

  const muscles = await each("muscle", (node, own) => muscleSpec(node, own, context));
  const eyes = await each("eye", (node, own) => eyeSpec(node, own, context));
  const ears = await each("ear", earSpec);
  const colliders = Map.groupBy(found.collider, ([node]) => node.parent);
  const meshes = await each("part", (node, own) => partSpec(node, own, colliders, context));
  warnOfUnsimulated(found.part.filter(([node]) => meshes.has(node)), context);
  const rig = context.rig ? await rigOf(scene, meshes, colliders, context) : undefined;
  if (!rig && context.motors) context.warn("The option `motors` is ignored without `rig`.");
  const solids = new Map<SceneNode, PartSpec>([...meshes, ...rig?.parts ?? []]);
  const byName = new Map(solids.values().map((part) => [part.name, part]));
  const chains = await each("joint", (node, own) => chainOf(node, own, byName, context));
  const { links, clips, ...moving } = mechanismOf(scene, [...chains.values()], rig, context);
  const body = { ...moving, parts: [...solids.values(), ...links] };

  const seated = <Spec extends { part?: string }>(organs: Map<SceneNode, Spec>): Spec[] =>
    [...organs].map(([node, spec]) => ({ ...spec, part: spec.part ?? rig?.carrierOf(node) }));
  const carrierOf = (node: SceneNode): string | undefined =>
    rig?.carrierOf(node) ?? solids.get(closest(node, (it) => solids.has(it))!)?.name;
  const nodes = new Map([...solids].map(([node, { name }]) => [name, node]));
  return {
    ...body,
    muscles: seated(muscles),
    eyes: seated(eyes),
    ears: seated(ears),
    lights: scene.nodes.filter((node) => node.light).map((node) => lightOf(node, carrierOf(node))),
    clips: [...clipsOf(scene.animations, { ...body, nodes }, context), ...clips],
    root: rootOf(solids),
    ignoreOverlaps: Boolean(rig?.parts.size) || links.length > 0,
  };
}
