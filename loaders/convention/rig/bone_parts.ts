// A part for each bone that deforms a mesh.

import { growFeelers } from "../../../model/creature/feelers.ts";
import type { PartSpec } from "../../../model/creature/spec.ts";
import { budget, LIMITS } from "../../../model/limits.ts";
import type { Pose } from "../../../model/math/vector.ts";
import type { Mesh } from "../../../model/scene/mesh.ts";
import { awaitAt } from "../../errors.ts";
import { propertyReader } from "../../properties/reader.ts";
import { asNumber } from "../../properties/values.ts";
import type { LoadContext, SceneNode } from "../../scene.ts";
import { shapesOf } from "../collision_shapes.ts";
import { poseOf } from "../frame.ts";
import {
  type Colliders,
  collidersOf,
  massOf,
  massSettings,
  shapeNameOf,
  surfaceSettings,
} from "../part_spec.ts";
import { given } from "../properties.ts";
import { assemble } from "./assemble.ts";
import type { Patch, Surface } from "./cut.ts";
import { sharesOf } from "./masses.ts";

/** A part that has a mesh and a mass. */
export type SolidPart = PartSpec & Pose & { readonly mesh: Mesh; readonly mass: number };

type Patches = ReadonlyMap<SceneNode, readonly Patch[]>;

const ownMass = (bone: SceneNode): number | undefined =>
  propertyReader(bone.properties).get("mass", asNumber);

/** Each bone's mass: its own property, or its share of what those leave of its meshes' masses. */
function massesOf(patches: Patches, { warn }: LoadContext): Map<SceneNode, number> {
  const masses = new Map(patches.keys().map((bone) => [bone, ownMass(bone) ?? 0]));
  const all = [...patches].flatMap(([bone, own]) => own.map((patch) => ({ bone, patch })));
  for (const [{ node }, own] of Map.groupBy(all, ({ patch }) => patch.surface)) {
    const { shares, mass: asWater } = sharesOf(own.map(({ patch }) => patch));
    const total = massOf(node, propertyReader(node.properties));
    const open = [...own.keys()].filter((i) => ownMass(own[i].bone) === undefined);
    const left = (total ?? 0) - own.reduce((sum, { bone }) => sum + (ownMass(bone) ?? 0), 0);
    if (total && left <= 0 && open.length > 0) {
      warn(
        `The masses of the bones of "${node.name}" leave none of its ${total} kg for the other bones, so it weighs more.`,
      );
    }
    const whole = left > 0 ? left / open.reduce((sum, i) => sum + shares[i], 0) : total ?? asWater;
    for (const i of open) masses.set(own[i].bone, masses.get(own[i].bone)! + whole * shares[i]);
  }
  return masses;
}

/** Whether a part's share of a touch map has any painted pixel. */
function hasFeelers({ name, mesh, touch, touchUvs }: SolidPart): boolean {
  if (!touch || !touchUvs) return Boolean(touch);
  const spend = budget("The number of sensors", LIMITS.sensors, "Use a smaller touch map.");
  return growFeelers(`part "${name}"`, { ...mesh, uvs: touchUvs }, touch, 1, spend).lengths.length >
    0;
}

/** The parts of some bones. `partOf` names them. */
export async function boneParts(
  patches: Patches,
  partOf: (bone: SceneNode) => string,
  colliders: Colliders,
  context: LoadContext,
): Promise<SolidPart[]> {
  const ofMeshes = new Map<Surface, Partial<PartSpec>>();
  for (const { surface } of [...patches.values()].flat()) {
    const { node } = surface;
    if (ofMeshes.has(surface)) continue;
    const read = () => surfaceSettings(node, propertyReader(node.properties), context);
    ofMeshes.set(surface, given(await awaitAt(`part ${JSON.stringify(node.name)}`, read)));
  }
  const masses = massesOf(patches, context);

  async function partFor(bone: SceneNode, own: readonly Patch[]): Promise<SolidPart> {
    const [pose, properties, mass] = [
      poseOf(bone.matrix),
      propertyReader(bone.properties),
      masses.get(bone)!,
    ];
    const surfaces = own.toSorted((a, b) => a.triangles.length - b.triangles.length).map((it) =>
      it.surface
    );
    // The bone has the last word, and before it the mesh that gives the part most triangles.
    const ofBone = given(await surfaceSettings(bone, properties, context));
    const settings: Partial<PartSpec> = Object.assign(
      {},
      ...surfaces.map((it) => ofMeshes.get(it)),
      ofBone,
    );
    const painted = surfaces.filter((it) => ofBone.touch ?? ofMeshes.get(it)!.touch);
    const touched = painted.filter((it) =>
      ofBone.touch ?? ofMeshes.get(it)!.touch === settings.touch
    );
    if (touched.length < painted.length) {
      context.warn(
        `Meshes with different touch maps share the bone "${bone.name}". Only that of "${
          painted.at(-1)!.node.name
        }" counts there.`,
      );
    }
    const { mesh, touchUvs } = assemble(own, pose, new Set(touched), partOf);
    const { node } = surfaces.at(-1)!;
    const shape = shapeNameOf(bone, properties, context) ??
      shapeNameOf(node, propertyReader(node.properties), context);
    // A part that is not physical would stay behind, so it only collides with nothing.
    const isSolid = ofBone.physical ?? surfaces.some((it) => ofMeshes.get(it)!.physical ?? true);
    const shapes = shapesOf(mesh, shape, collidersOf(bone, colliders, pose), undefined, mass === 0);
    const part = {
      ...settings,
      ...massSettings(bone, properties, pose.rotation, context),
      ...pose,
      name: partOf(bone),
      mesh,
      touchUvs,
      mass,
      physical: true,
      shapes: isSolid ? shapes : [],
    };
    return ofBone.touch || hasFeelers(part) ? part : { ...part, touch: undefined };
  }

  const parts = [];
  for (const [bone, own] of patches) {
    parts.push(await awaitAt(`bone ${JSON.stringify(bone.name)}`, () => partFor(bone, own)));
  }
  for (const [{ node }, { touch }] of ofMeshes) {
    if (touch && !parts.some((part) => part.touch)) {
      context.warn(`"${node.name}" has no feelers: its touch map is black wherever its UVs lie.`);
    }
    const misplaced = ["inertia", "centre-of-mass", "center-of-mass"].some(
      propertyReader(node.properties).has,
    );
    if (misplaced || colliders.has(node)) {
      context.warn(
        `"${node.name}" is cut into parts, so an inertia, centre of mass or collider on it is ignored. Put them on its bones.`,
      );
    }
  }
  return parts;
}
