// A body's links as Rapier's rigid bodies.

import { compose, cross, rotate, subtract } from "../../model/math/vector.ts";
import type { Body } from "../../model/scene/scene.ts";
import type { CollisionShape } from "../geometry/collision_shape.ts";
import { type BodyState, centreVelocityAt, MOTION, poseAt, spinAt } from "../kinematics.ts";
import { type Context, type Handles, IDLE, initialState, type RapierBody } from "./body_state.ts";
import { type RAPIER, toRapierRotation, toRapierVector } from "./builds.ts";
import { contactProxiesOf } from "./contact_proxies.ts";
import { createJoints, restartJoints } from "./joints.ts";
import type { Plan } from "./plan.ts";
import { readLinks } from "./reading.ts";
import { toRapierShape } from "./shapes.ts";
import { PER_KILOGRAM, toRapierLength } from "./units.ts";

function createLink(
  { rapier, physics }: Context,
  body: Body,
  plan: Plan,
  link: number,
): RAPIER.RigidBody {
  const { parts, isFixed, mass: real } = plan.model.links[link], all = plan.creature.parts;
  const { position, rotation } = compose(body, all[parts[0]]),
    { x, y, z } = toRapierLength(position);
  const description = (isFixed ? rapier.RigidBodyDesc.fixed() : rapier.RigidBodyDesc.dynamic())
    .setTranslation(x, y, z)
    .setRotation(toRapierRotation(rotation))
    // A sleeping body would freeze a slow pendulum and ignore a weak muscle.
    .setCanSleep(false);
  if (isFixed) return physics.createRigidBody(description);

  const { mass, centre, moments, rotation: axes } = plan.masses[link];
  const falling = parts.reduce((sum, part) => sum + (all[part].physical ? all[part].mass : 0), 0);
  description.linvel = toRapierLength(body.velocity);
  description.setGravityScale(falling / real.mass).setAdditionalMassProperties(
    mass * PER_KILOGRAM,
    toRapierLength(centre),
    toRapierVector(moments),
    toRapierRotation(axes),
  );
  const rigid = physics.createRigidBody(description);
  rigid.recomputeMassPropertiesFromColliders();
  return rigid;
}

/** A shape, and the further ones that keep its wide faces from sinking. */
function withProxies(shape: CollisionShape): CollisionShape[] {
  if (shape.type !== "hull") return [shape];
  return [shape, ...contactProxiesOf(shape.points).map(({ points }) => ({ ...shape, points }))];
}

function createColliders(
  { rapier, physics }: Context,
  plan: Plan,
  rigids: readonly RAPIER.RigidBody[],
): Handles["colliders"] {
  return plan.parts.flatMap(({ link, offset }, part) => {
    const { friction, restitution } = plan.creature.parts[part];
    return plan.model.parts[part].shapes.flatMap((own, shape) =>
      withProxies(own).map((each) => {
        const { position, rotation } = compose(offset, each),
          { x, y, z } = toRapierLength(position);
        const collider = new rapier.ColliderDesc(toRapierShape(rapier, each))
          .setTranslation(x, y, z)
          .setRotation(toRapierRotation(rotation))
          .setDensity(0)
          .setFriction(friction)
          // An ice floor is slippery, and a rubber ball bounces, whatever they meet.
          .setFrictionCombineRule(rapier.CoefficientCombineRule.Min)
          .setRestitution(restitution)
          .setRestitutionCombineRule(rapier.CoefficientCombineRule.Max);
        return { handle: physics.createCollider(collider, rigids[link]).handle, part, shape };
      })
    );
  });
}

/** Puts a body into Rapier. */
export function createBody(context: Context, body: Body, plan: Plan): RapierBody {
  const rigids = plan.masses.map((_, link) => createLink(context, body, plan, link));
  const links = rigids.map(({ handle }) => handle);
  const colliders = createColliders(context, plan, rigids);
  const handles = { links, colliders, joints: createJoints(context, plan, rigids) };
  const made = { ...initialState(plan), plan, handles, actuation: IDLE };
  readLinks(context, made, [...links.keys()]);
  restartJoints(context, made);
  return made;
}

/** Sets the pose and velocity of each link, and the coordinates of the joints. */
export function placeBody(context: Context, body: RapierBody, state: BodyState): void {
  const { plan, handles } = body;
  plan.model.links.forEach(({ parts: [lead], isFixed }, link) => {
    const rigid = context.physics.getRigidBody(handles.links[link]);
    const { position, rotation } = poseAt(state, lead);
    const isMoved = [...position, ...rotation].some((x, i) => x !== body.motion[MOTION * link + i]);
    if (isMoved) {
      rigid.setTranslation(toRapierLength(position), true);
      rigid.setRotation(toRapierRotation(rotation), true);
    }
    if (isFixed) return;
    const spin = spinAt(state, lead), arm = rotate(rotation, plan.parts[lead].arm);
    const velocity = subtract(centreVelocityAt(state, lead), cross(spin, arm));
    rigid.setLinvel(toRapierLength(velocity), true);
    rigid.setAngvel(toRapierVector(spin), true);
  });
  readLinks(context, body, [...handles.links.keys()]);
  body.reported.fill(NaN);
  state.coordinates.forEach((value, i) => body.coordinates[i] = value);
  restartJoints(context, body);
}
