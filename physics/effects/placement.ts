// What `spawn`, `place` and `move` do to a body.

import type { Creature } from "../../model/creature/anatomy.ts";
import { isScalar } from "../../model/creature/joint.ts";
import { jointFramesOf, turnOf } from "../../model/creature/joint_frames.ts";
import { jointTreeOf } from "../../model/creature/joint_tree.ts";
import {
  checkLoops,
  checkPosture,
  posedParts,
  type Posture,
  withMimics,
} from "../../model/creature/posture.ts";
import { swingTwist } from "../../model/math/swing_twist.ts";
import {
  add,
  compose,
  invert,
  multiply,
  ORIGIN,
  type Pose,
  relativeTo,
  rotate,
  subtract,
  ZERO,
} from "../../model/math/vector.ts";
import type { Body } from "../../model/scene/scene.ts";
import { bodyModelOf } from "../body_model.ts";
import { type BodyState, centreVelocityAt, poseAt, rotationAt, spinAt } from "../kinematics.ts";
import { addBody, type BodyInstance, type PhysicsWorld, readInstance } from "../physics_world.ts";
import type { PlaceOptions } from "./motion.ts";

/** The posture that a body is in, with the joints and angles of `changes` set anew. */
function changedPosture(creature: Creature, now: BodyState, changes: Posture): Posture {
  const given = new Map(Object.entries(withMimics(creature, changes)));
  return Object.fromEntries(
    jointFramesOf(creature).map((frames, i) => {
      const { joint, first, second } = frames, value = given.get(joint.name);
      if (isScalar(joint)) return [joint.name, value ?? now.coordinates[2 * i]];
      const angles = swingTwist(turnOf(frames, rotationAt(now, first), rotationAt(now, second)));
      return [joint.name, { ...angles, ...value as object }];
    }),
  );
}

/** Each part's pose, and the joints' coordinates, once `changes` are made to a body's posture. */
function reposed(
  creature: Creature,
  now: BodyState,
  changes: Posture = {},
): { poses: Pose[]; coordinates: number[] } {
  const posture = changedPosture(creature, now, changes);
  return {
    poses: posedParts(creature, posture, creature.parts.map((_, i) => poseAt(now, i))),
    coordinates: creature.joints.flatMap((
      joint,
    ) => [isScalar(joint) ? posture[joint.name] as number : 0, 0]),
  };
}

/** Refuses a posture that a body cannot take from where it is now. */
export function checkNewPosture(physics: PhysicsWorld, body: Body, changes: Posture): void {
  const { name, creature } = body, instance = physics.named.get(name)?.[0];
  checkPosture(name, creature, changes);
  if (jointTreeOf(creature).loops.length === 0) return;
  const poses = instance?.body === body
    ? reposed(creature, readInstance(physics, instance), changes).poses
    : posedParts(creature, withMimics(creature, { ...body.posture, ...changes }));
  checkLoops(name, creature, poses);
}

/** The part that carries a free body's own frame: its root, or else its heaviest. */
function referencePart({ creature }: Body, isPosed: boolean): number {
  const { parts } = creature;
  if (isPosed || creature.root !== undefined) return jointTreeOf(creature).root;
  return parts.reduce((best, { mass }, i) => mass > parts[best].mass ? i : best, 0);
}

/** Puts a body somewhere at once, rigidly unless there is a `posture`. */
export function placeInstance(
  physics: PhysicsWorld,
  instance: BodyInstance,
  to: PlaceOptions,
): void {
  const { body } = instance, { creature } = body, now = readInstance(physics, instance);
  const { links, parts } = bodyModelOf(body), isAnchored = links.some(({ isFixed }) => isFixed);
  const reference = referencePart(body, (to.posture ?? body.posture) !== undefined);
  const from = isAnchored
    ? instance.frame
    : compose(poseAt(now, reference), relativeTo(creature.parts[reference], ORIGIN));
  const target = { position: to.position ?? from.position, rotation: to.rotation ?? from.rotation };
  const turn = multiply(target.rotation, invert(from.rotation));
  const drift = isAnchored ? ZERO : centreVelocityAt(now, reference);
  const stopsLimbs = to.velocity !== undefined || to.posture !== undefined;
  const { poses, coordinates } = to.posture ? reposed(creature, now, to.posture) : {
    poses: parts.map((_, i) => poseAt(now, i)),
    coordinates: now.coordinates.map((value, i) => stopsLimbs && i % 2 === 1 ? 0 : value),
  };

  const motion = poses.flatMap((pose, i) => {
    const { position, rotation } = to.position || to.rotation
      ? compose(target, relativeTo(from, pose))
      : pose;
    if (links[parts[i].link].isFixed) return [...position, ...rotation, ...ZERO, ...ZERO];
    if (stopsLimbs) return [...position, ...rotation, ...to.velocity ?? drift, ...ZERO];
    // The limbs' motion about the root turns with the body, or the joints would be wrenched.
    const own = rotate(turn, subtract(centreVelocityAt(now, i), drift));
    return [...position, ...rotation, ...add(drift, own), ...rotate(turn, spinAt(now, i))];
  });
  physics.engine.place(physics.instances.lastIndexOf(instance), { motion, coordinates });
  if (!to.position && !to.rotation) return;
  instance.frame = target;
  instance.actuation = { ...instance.actuation, moves: [] };
}

/** Adds a body to the world, in its posture. */
export function spawnBody(physics: PhysicsWorld, body: Body): void {
  const instance = addBody(physics, body), { posture, velocity } = body;
  if (posture) placeInstance(physics, instance, { posture, velocity });
}

/** Sends a body's fixed links on their way, rigidly, for the coming frame. */
export function moveInstance(
  physics: PhysicsWorld,
  instance: BodyInstance,
  to: Partial<Pose>,
): void {
  const { frame, actuation } = instance, now = readInstance(physics, instance);
  const target = {
    position: to.position ?? frame.position,
    rotation: to.rotation ?? frame.rotation,
  };
  const moves = bodyModelOf(instance.body).links.flatMap(({ isFixed, parts: [lead] }, link) => {
    if (!isFixed) return [];
    const from = actuation.moves.find((move) => move.link === link)?.pose ?? poseAt(now, lead);
    // From the model where it can be, so that rounding does not add up over many moves.
    const isAtRest = instance.body.creature.clips.length === 0;
    const inFrame = isAtRest ? instance.body.creature.parts[lead] : relativeTo(frame, from);
    return [{ link, pose: compose(target, inFrame) }];
  });
  instance.frame = target;
  instance.actuation = { ...actuation, moves };
}
