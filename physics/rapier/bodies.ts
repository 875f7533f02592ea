import type { RAPIER } from "../../deps.ts";
import type { Part } from "../../model/creature/anatomy.ts";
import { memo } from "../../model/memo.ts";
import type { Body } from "../../model/scene/scene.ts";
import {
  add,
  compose,
  IDENTITY,
  invert,
  multiply,
  type Pose,
  relativeTo,
  rotate,
  subtract,
  type Vec3,
  ZERO,
} from "../../model/math/vector.ts";
import { jointContacts, proxyShapesOf, shapeOf } from "./colliders.ts";
import {
  fromRapierRotation,
  fromRapierVector,
  type Rapier,
  toRapierRotation,
  toRapierVector,
} from "./builds.ts";
import { createJoint, jointFramesOf } from "./joints.ts";
import { armaturesOf, iterationsOf, MIN_ITERATIONS } from "./solver_tuning.ts";
import type { WorldPart } from "../state.ts";

/** A body as it lives in Rapier. It is plain data, so that a snapshot can hold a copy. */
export interface BodyInstance {
  readonly body: Body;
  /** Rapier's handle for each part, and for each joint. */
  readonly handles: readonly number[];
  readonly joints: readonly number[];
  parts: readonly WorldPart[];
  tensions: readonly number[];
  /** What `push` asked of the coming frame. */
  pushes: readonly { readonly part: number; readonly force: Vec3; readonly torque: Vec3 }[];
  /** Whether Rapier still holds forces for it, as it does until they are reset. */
  isLoaded: boolean;
}

/** More than a part can travel in a step of 1/60 s, in metres. */
const FARTHEST_STEP = 10;

function createPart(
  rapier: Rapier,
  physics: RAPIER.World,
  body: Body,
  part: Part,
  isAudible: boolean,
): RAPIER.RigidBody {
  const { position, rotation } = compose(body, part);
  const description = part.mass === 0
    ? rapier.RigidBodyDesc.fixed()
    : rapier.RigidBodyDesc.dynamic()
      .setLinvel(...body.velocity)
      .setGravityScale(part.physical ? 1 : 0)
      .setAdditionalSolverIterations(iterationsOf(body.creature) - MIN_ITERATIONS)
      // Looks a whole step ahead. Rapier's own sweep sees neither moving parts nor the floor.
      .setSoftCcdPrediction(FARTHEST_STEP)
      // A sleeping body would freeze a slow pendulum and ignore a weak muscle.
      .setCanSleep(false);
  const armature = armaturesOf(body.creature).get(part);
  if (armature) {
    const inertia = toRapierVector([armature, armature, armature]);
    description.setAdditionalMassProperties(
      0,
      toRapierVector(ZERO),
      inertia,
      toRapierRotation(IDENTITY),
    );
  }
  const rigid = physics.createRigidBody(
    description.setTranslation(...position).setRotation(toRapierRotation(rotation)),
  );
  if (part.mass === 0 && !part.physical) return rigid;

  const { shape, offset } = shapeOf(rapier, part);
  const collider = new rapier.ColliderDesc(shape)
    .setTranslation(...offset)
    .setMass(part.mass)
    .setFriction(part.friction)
    // An ice floor is slippery, and a rubber ball bounces, whatever they meet.
    .setFrictionCombineRule(rapier.CoefficientCombineRule.Min)
    .setRestitution(part.restitution)
    .setRestitutionCombineRule(rapier.CoefficientCombineRule.Max);
  if (!part.physical) collider.setCollisionGroups(0);
  if (isAudible) collider.setActiveEvents(rapier.ActiveEvents.CONTACT_FORCE_EVENTS);
  physics.createCollider(collider, rigid);
  for (const shape of proxyShapesOf(rapier, part)) {
    physics.createCollider(Object.assign(collider, { shape }).setMass(0), rigid);
  }
  return rigid;
}

const materialsOf = memo(({ mesh }: Part) => mesh.groups.map(({ material }) => material));

/** Puts a body into Rapier. Its parts are labelled from `firstLabel` on. */
export function createActor(
  rapier: Rapier,
  physics: RAPIER.World,
  body: Body,
  firstLabel: number,
  isAudible: boolean,
): BodyInstance {
  const { creature } = body;
  const rigids = creature.parts.map((part) => createPart(rapier, physics, body, part, isAudible));
  return {
    body,
    handles: rigids.map(({ handle }) => handle),
    joints: jointFramesOf(creature).map((frames, i) =>
      createJoint(rapier, physics, frames, rigids, jointContacts(creature)[i])
    ),
    parts: creature.parts.map((part, i) => ({
      body,
      part,
      label: firstLabel + i,
      centre: part.mass === 0 ? ZERO : fromRapierVector(rigids[i].localCom()),
      materials: materialsOf(part),
    })),
    tensions: creature.muscles.map(() => 0),
    pushes: [],
    isLoaded: false,
  };
}

/** Where one of Rapier's bodies is. */
export function poseOf(rigid: RAPIER.RigidBody): Pose {
  return {
    position: fromRapierVector(rigid.translation()),
    rotation: fromRapierRotation(rigid.rotation()),
  };
}

/** Moves an instance rigidly. Its own frame is the one that a fixed part, or its heaviest, carries. */
export function placeActor(
  physics: RAPIER.World,
  { body, handles }: BodyInstance,
  to: Partial<Pose> & { readonly velocity?: Vec3 },
): void {
  const { parts } = body.creature;
  const rigids = handles.map((handle) => physics.getRigidBody(handle));
  const weight = (i: number): number => parts[i].mass || Infinity;
  const root = parts.reduce((best, _, i) => weight(i) > weight(best) ? i : best, 0);
  const origin = relativeTo(parts[root], { position: ZERO, rotation: IDENTITY });
  const from = compose(poseOf(rigids[root]), origin);
  const target = { position: to.position ?? from.position, rotation: to.rotation ?? from.rotation };
  const turn = multiply(target.rotation, invert(from.rotation));
  const drift = fromRapierVector(rigids[root].linvel());

  for (const rigid of rigids) {
    if (to.position || to.rotation) {
      const { position, rotation } = compose(target, relativeTo(from, poseOf(rigid)));
      rigid.setTranslation(toRapierVector(position), true);
      rigid.setRotation(toRapierRotation(rotation), true);
    }
    if (!rigid.isDynamic()) continue;
    // The limbs' motion about the root turns with the body, or the joints would be wrenched.
    const own = rotate(turn, subtract(fromRapierVector(rigid.linvel()), drift));
    const spin = rotate(turn, fromRapierVector(rigid.angvel()));
    rigid.setLinvel(toRapierVector(to.velocity ?? add(drift, own)), true);
    rigid.setAngvel(toRapierVector(to.velocity ? ZERO : spin), true);
  }
}
