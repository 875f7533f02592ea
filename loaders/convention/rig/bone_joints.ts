// The joint at the head of a bone, and its motors.

import { THREE } from "../../../deps.ts";
import type { JointSpec, MotorSpec } from "../../../model/creature/spec.ts";
import {
  length,
  type Pose,
  subtract,
  toInner,
  type Vec3,
  vectorAt,
} from "../../../model/math/vector.ts";
import { at } from "../../errors.ts";
import { propertyReader } from "../../properties/reader.ts";
import type { Freedom, LoadContext, SceneNode } from "../../scene.ts";
import { columns, poseOf } from "../frame.ts";
import { jointAllowing, reversed } from "../freedoms.ts";
import { jointSpec, motorSettings, motorsOn } from "../joint_spec.ts";
import { closest } from "../roles.ts";
import type { SolidPart } from "./bone_parts.ts";
import { type Parents, skeletonOf } from "./skeleton.ts";

const AXES: readonly Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const GRAVITY = 9.81;

/** Which of their own axes bones lie along: Y in Blender, but X or Z in some other tools. */
function lengthwiseAxis(bones: readonly SceneNode[]): number {
  if (bones.some(({ bone }) => bone!.length !== undefined)) return 1;
  const votes = [0, 0, 0];
  for (const { parent, matrix } of bones.filter(({ parent }) => parent?.bone)) {
    const offset = toInner(poseOf(parent!.matrix), columns(matrix)[3]);
    const axis = offset.findIndex((value) => Math.abs(value) > 0.99 * length(offset));
    if (axis >= 0) votes[axis]++;
  }
  return [0, 2].reduce((best, axis) => votes[axis] > votes[best] ? axis : best, 1);
}

/** The frame at a bone's head whose X lies along the bone, as a cone's must. */
function jointFrame({ matrix }: SceneNode, lengthwise: number): Pose {
  const axes = [0, 1, 2].map((i) => new THREE.Vector3(...AXES[(lengthwise + i) % 3]));
  return poseOf(new THREE.Matrix4().makeBasis(axes[0], axes[1], axes[2]).premultiply(matrix));
}

/** The joint between the part of a bone and the part that it hangs from. */
function boneJoint(
  bone: SceneNode,
  name: string,
  parts: readonly [string, string],
  lengthwise: number,
  context: LoadContext,
): JointSpec {
  const isMirrored = bone.matrix.determinant() < 0;
  const freedoms = bone.bone!.ranges
    .map((range, i): Freedom => ({
      kind: "turn",
      axis: AXES[i],
      range: isMirrored ? reversed(range) : range,
    }))
    .filter(({ range: [low, high] }) => low !== 0 || high !== 0);
  const place = { name, ...jointFrame(bone, lengthwise), parts, collide: false };
  return jointSpec(
    bone,
    propertyReader(bone.properties),
    context,
    jointAllowing(bone, place, freedoms, context.warn),
  );
}

/** How far the furthest vertex of a part is from a point. */
function reachOf(part: SolidPart, point: Vec3): number {
  const [{ positions }, local] = [part.mesh, toInner(part, point)];
  let reach = 0;
  for (let i = 0; i < positions.length / 3; i++) {
    reach = Math.max(reach, length(subtract(vectorAt(positions, i), local)));
  }
  return reach;
}

/** A bone's motors. By default they can bear the whole `mass` at the end of a limb of that `reach`. */
function boneMotors(
  bone: SceneNode,
  joint: JointSpec,
  mass: number,
  reach: number,
  { motors }: LoadContext,
): MotorSpec[] {
  const own = motorSettings(propertyReader(bone.properties));
  const [general, named] = typeof motors === "object" ? [undefined, motors[joint.name]] : [motors];
  const mode = named ?? (own === false ? "none" : own?.mode) ?? general ?? "position";
  if (mode === "none" || joint.mimic) return [];
  const strength = Number((mass * GRAVITY * (joint.type === "slider" ? 2 : reach)).toPrecision(3));
  return motorsOn(joint, { strength, ...own, mode });
}

/**
 * The joints and motors of all the bones that hang from another. `bodies` has the part of each bone,
 * and `parts` has every part of the rig, by the bone or the mesh that it comes from.
 */
export function skeletonJoints(
  parents: Parents,
  bodies: ReadonlyMap<SceneNode, SolidPart>,
  parts: ReadonlyMap<SceneNode, SolidPart>,
  names: ReadonlyMap<SceneNode, string>,
  context: LoadContext,
): { joints: JointSpec[]; motors: MotorSpec[] } {
  const below = new Map(parents.keys().map((bone) => [bone, [] as SolidPart[]]));
  for (const [node, part] of parts) {
    let bone = closest(node, (it) => parents.has(it));
    for (; bone; bone = parents.get(bone)) below.get(bone)!.push(part);
  }
  const [joints, motors]: [JointSpec[], MotorSpec[]] = [[], []];
  for (const members of Map.groupBy(parents.keys(), skeletonOf).values()) {
    const root = members.find((bone) => !parents.get(bone))!;
    const mass = below.get(root)!.reduce((sum, part) => sum + part.mass, 0);
    const lengthwise = lengthwiseAxis(members);
    for (const bone of members.filter((it) => it !== root)) {
      const [first, second] = [bodies.get(parents.get(bone)!)!, bodies.get(bone)!];
      if (first.mass === 0 && second.mass === 0) continue;
      at(`bone ${JSON.stringify(bone.name)}`, () => {
        const joint = boneJoint(
          bone,
          names.get(bone)!,
          [first.name, second.name],
          lengthwise,
          context,
        );
        const reach = Math.max(...below.get(bone)!.map((part) => reachOf(part, joint.position)));
        joints.push(joint);
        motors.push(...boneMotors(bone, joint, mass, reach, context));
      });
    }
  }
  return { joints, motors };
}
