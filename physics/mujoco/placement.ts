// From the poses and velocities of one of our bodies' parts to MuJoCo's coordinates, and back.

import {
  add,
  compose,
  cross,
  dot,
  IDENTITY,
  invert,
  multiply,
  type Pose,
  rotate,
  scale,
  subtract,
  toOuter,
  type Vec3,
  ZERO,
} from "../../model/math/vector.ts";
import type { Body } from "../../model/scene/scene.ts";
import type { BodyModel } from "../engine.ts";
import { type BodyState, centreVelocityAt, poseAt, spinAt } from "../kinematics.ts";
import { poseToZUp, quatToZUp, toZUp } from "./axes.ts";
import type { Blueprint } from "./build/blueprint.ts";
import type { JointLayout } from "./build/joints.ts";
import type { InstanceState, OwnInstance } from "./instance.ts";

/** A frame's pose, the velocity of its origin, and its spin, in the world. */
export interface Moving extends Pose {
  readonly velocity: Vec3;
  readonly spin: Vec3;
}

/** A body as it is added: at its place and velocity, in the rest pose. */
export function restingState(body: Body, { parts, links }: BodyModel): BodyState {
  const motion = body.creature.parts.flatMap((part, i) => {
    const { position, rotation } = compose(body, part);
    return [
      ...position,
      ...rotation,
      ...links[parts[i].link].isFixed ? ZERO : body.velocity,
      ...ZERO,
    ];
  });
  return { motion, coordinates: body.creature.joints.flatMap(() => [0, 0]) };
}

/** The frame that lies at `origin` within a part, and moves with it. */
export function frameIn(given: BodyState, model: BodyModel, part: number, origin: Vec3): Moving {
  const pose = poseAt(given, part), spin = spinAt(given, part);
  const arm = rotate(pose.rotation, subtract(origin, model.parts[part].mass.centre));
  const velocity = add(centreVelocityAt(given, part), cross(spin, arm));
  return { ...compose(pose, { position: origin, rotation: IDENTITY }), velocity, spin };
}

/** The six velocities of a free joint. */
export function freeVelocities({ rotation, velocity, spin }: Moving): number[] {
  return [...toZUp(velocity), ...toZUp(rotate(invert(rotation), spin))];
}

/**
 * The joint's velocities that bring a link nearest to the motion `wanted`, and the motion that it
 * then has. They differ where a limb of a fixed part is thrown in a way that its joint forbids.
 */
function fitJoint(
  { joint, frame, axis: ownAxis }: JointLayout,
  gyration: number,
  parent: Moving,
  wanted: Moving,
): { rates: readonly number[]; reached: Moving } {
  const carried = add(
    parent.velocity,
    cross(parent.spin, subtract(wanted.position, parent.position)),
  );
  const velocity = subtract(wanted.velocity, carried), spin = subtract(wanted.spin, parent.spin);
  const axis = rotate(wanted.rotation, ownAxis);
  if (joint.type === "slider") {
    const rate = dot(axis, velocity), reached = add(carried, scale(axis, rate));
    return { rates: [rate], reached: { ...wanted, velocity: reached, spin: parent.spin } };
  }
  const arm = subtract(wanted.position, toOuter(wanted, frame.position));
  const momentum = add(cross(arm, velocity), scale(spin, gyration));
  let turn: Vec3, rates: readonly number[];
  if (joint.type === "hinge") {
    const lever = cross(axis, arm);
    rates = [dot(axis, momentum) / (dot(lever, lever) + gyration)];
    turn = scale(axis, rates[0]);
  } else {
    turn = scale(add(momentum, scale(arm, dot(arm, spin))), 1 / (dot(arm, arm) + gyration));
    rates = toZUp(rotate(invert(wanted.rotation), turn));
  }
  const reached = {
    ...wanted,
    velocity: add(carried, cross(turn, arm)),
    spin: add(parent.spin, turn),
  };
  return { rates, reached };
}

/** The state in which a body's parts and joints are as given. */
export function placedState(blueprint: Blueprint, given: BodyState): InstanceState {
  const { model, nodes, roots, joints, nq, nv, isMoved } = blueprint;
  const [qpos, qvel, qacc] = [nq, nv, nv].map((size) => new Float64Array(size));
  const frames = nodes.map(({ link, origin }) =>
    frameIn(given, model, model.links[link].parts[0], origin)
  );
  for (const root of roots.filter(({ dof }) => dof >= 0)) {
    qpos.set(poseToZUp(frames[root.node]), root.qpos);
    qvel.set(freeVelocities(frames[root.node]), root.dof);
  }
  for (const layout of joints) {
    const { parent, link, rest } = nodes[layout.node], { mass, moments } = model.links[link].mass;
    if (layout.dofs === 1) qpos[layout.qpos] = given.coordinates[2 * layout.index];
    else {
      const atRest = multiply(invert(nodes[parent].rest.rotation), rest.rotation);
      const turn = multiply(
        invert(multiply(frames[parent].rotation, atRest)),
        frames[layout.node].rotation,
      );
      qpos.set(quatToZUp(turn), layout.qpos);
    }
    const gyration = Math.max(1e-12, (moments[0] + moments[1] + moments[2]) / (3 * mass));
    const { rates, reached } = fitJoint(layout, gyration, frames[parent], frames[layout.node]);
    qvel.set(rates, layout.dof);
    frames[layout.node] = reached;
  }
  const fixed = roots.filter(({ anchor }) => anchor >= 0);
  const anchors = Float64Array.from(fixed.flatMap(({ node }) => poseToZUp(frames[node])));
  return { qpos, qvel, qacc, anchors, motion: Float64Array.from(given.motion), isMoved };
}

/** Writes a body's hinges and sliders into `coordinates`, from the joint `first` on. */
export function readOwnJoints(
  { blueprint, state }: OwnInstance,
  coordinates: number[],
  first: number,
): void {
  const { jointsByIndex } = blueprint;
  for (let i = 0, at = 2 * first; i < jointsByIndex.length; i++, at += 2) {
    const joint = jointsByIndex[i], isScalar = joint?.dofs === 1;
    coordinates[at] = isScalar ? state.qpos[joint.qpos] : 0;
    coordinates[at + 1] = isScalar ? state.qvel[joint.dof] : 0;
  }
}
