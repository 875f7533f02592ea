// A body's parts as Rapier's rigid bodies.

import type { Part } from "../../model/creature/anatomy.ts";
import { jointFramesOf } from "../../model/creature/joint_frames.ts";
import { compose, IDENTITY, type Vec3, ZERO } from "../../model/math/vector.ts";
import type { Body } from "../../model/scene/scene.ts";
import type { Actuation } from "../engine.ts";
import { centreVelocityAt, MOTION, poseAt, spinAt } from "../kinematics.ts";
import {
  fromRapierVector,
  type RAPIER,
  type Rapier,
  toRapierRotation,
  toRapierVector,
} from "./builds.ts";
import { jointContacts, proxyShapesOf, shapeOf } from "./colliders.ts";
import { createJoint } from "./joints.ts";
import { armaturesOf, iterationsOf, MIN_ITERATIONS } from "./solver_tuning.ts";

/** A body as it lives in Rapier. It is plain data, so that a snapshot can hold a copy. */
export interface RapierBody {
  readonly body: Body;
  /** Rapier's handle for each part, and for each joint. */
  readonly handles: readonly number[];
  readonly joints: readonly number[];
  actuation: Actuation;
  /** Whether Rapier still holds forces for it, as it does until they are reset. */
  hasForces: boolean;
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

/** Puts a body into Rapier. */
export function createBody(
  rapier: Rapier,
  physics: RAPIER.World,
  body: Body,
  isAudible: boolean,
): RapierBody {
  const { creature } = body;
  const rigids = creature.parts.map((part) => createPart(rapier, physics, body, part, isAudible));
  return {
    body,
    handles: rigids.map(({ handle }) => handle),
    joints: jointFramesOf(creature).map((frames, i) =>
      createJoint(rapier, physics, frames, rigids, jointContacts(creature)[i])
    ),
    actuation: { tensions: [], pushes: [] },
    hasForces: false,
  };
}

/** Each part's centre of mass, in its own frame. */
export function centresOf(physics: RAPIER.World, { body, handles }: RapierBody): Vec3[] {
  return body.creature.parts.map(({ mass }, i) =>
    mass === 0 ? ZERO : fromRapierVector(physics.getRigidBody(handles[i]).localCom())
  );
}

const read = new Float32Array(4);

function copyRead(motion: number[], at: number): void {
  motion[at] = read[0];
  motion[at + 1] = read[1];
  motion[at + 2] = read[2];
}

/** Writes the pose and velocity of a body's parts, from the slot `first` on. */
export function readBody(
  physics: RAPIER.World,
  { handles }: RapierBody,
  motion: number[],
  first: number,
): void {
  const { raw } = physics.bodies;
  let at = MOTION * first;
  for (const handle of handles) {
    raw.rbTranslation(handle, read);
    copyRead(motion, at);
    raw.rbRotation(handle, read);
    copyRead(motion, at + 3);
    motion[at + 6] = read[3];
    raw.rbLinvel(handle, read);
    copyRead(motion, at + 7);
    raw.rbAngvel(handle, read);
    copyRead(motion, at + 10);
    at += MOTION;
  }
}

/** Sets the pose and velocity of each part. */
export function placeBody(
  physics: RAPIER.World,
  body: RapierBody,
  motion: readonly number[],
): void {
  const now: number[] = [];
  readBody(physics, body, now, 0);
  const isMoved = motion.some((value, i) => i % MOTION < 7 && value !== now[i]);
  body.handles.forEach((handle, slot) => {
    const rigid = physics.getRigidBody(handle), { position, rotation } = poseAt({ motion }, slot);
    if (isMoved) {
      rigid.setTranslation(toRapierVector(position), true);
      rigid.setRotation(toRapierRotation(rotation), true);
    }
    if (!rigid.isDynamic()) return;
    rigid.setLinvel(toRapierVector(centreVelocityAt({ motion }, slot)), true);
    rigid.setAngvel(toRapierVector(spinAt({ motion }, slot)), true);
  });
}
