// A body's parts as Rapier's rigid bodies.

import type { Part } from "../../model/creature/anatomy.ts";
import { jointFramesOf } from "../../model/creature/joint_frames.ts";
import { add, compose } from "../../model/math/vector.ts";
import type { Body } from "../../model/scene/scene.ts";
import type { Actuation, BodyModel, PartModel } from "../engine.ts";
import { centreVelocityAt, MOTION, poseAt, spinAt } from "../kinematics.ts";
import { type RAPIER, type Rapier, toRapierRotation, toRapierVector } from "./builds.ts";
import { contactProxiesOf } from "./contact_proxies.ts";
import { toRapierShape } from "./shapes.ts";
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
  model: PartModel,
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
  const armature = armaturesOf(body.creature).get(part) ?? 0,
    { mass, centre, moments } = model.mass;
  description.setAdditionalMassProperties(
    mass,
    toRapierVector(centre),
    toRapierVector(add(moments, [armature, armature, armature])),
    toRapierRotation(model.mass.rotation),
  );
  const rigid = physics.createRigidBody(
    description.setTranslation(...position).setRotation(toRapierRotation(rotation)),
  );
  const proxies = model.shapes.flatMap((shape) =>
    shape.type === "hull"
      ? contactProxiesOf(shape.points).map(({ points }) => ({ ...shape, points }))
      : []
  );
  for (const shape of [...model.shapes, ...proxies]) {
    const collider = new rapier.ColliderDesc(toRapierShape(rapier, shape))
      .setTranslation(...shape.position)
      .setRotation(toRapierRotation(shape.rotation))
      .setMass(0)
      .setFriction(part.friction)
      // An ice floor is slippery, and a rubber ball bounces, whatever they meet.
      .setFrictionCombineRule(rapier.CoefficientCombineRule.Min)
      .setRestitution(part.restitution)
      .setRestitutionCombineRule(rapier.CoefficientCombineRule.Max);
    if (isAudible) collider.setActiveEvents(rapier.ActiveEvents.CONTACT_FORCE_EVENTS);
    physics.createCollider(collider, rigid);
  }
  rigid.recomputeMassPropertiesFromColliders();
  return rigid;
}

/** Puts a body into Rapier. */
export function createBody(
  rapier: Rapier,
  physics: RAPIER.World,
  body: Body,
  model: BodyModel,
  isAudible: boolean,
): RapierBody {
  const { creature } = body;
  const rigids = creature.parts.map((part, i) =>
    createPart(rapier, physics, body, part, model.parts[i], isAudible)
  );
  return {
    body,
    handles: rigids.map(({ handle }) => handle),
    joints: jointFramesOf(creature).map((frames) =>
      createJoint(
        rapier,
        physics,
        frames,
        rigids,
        !model.excluded.some((pair) =>
          [frames.first, frames.second].every((part) => pair.includes(model.parts[part].link))
        ),
      )
    ),
    actuation: { tensions: [], targets: [], pushes: [], moves: [] },
    hasForces: false,
  };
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
