// Where a body's joints lie among MuJoCo's coordinates, and what loads them.

import type { Creature, JointAxis, Motor, Range } from "../../../model/creature/anatomy.ts";
import { isScalar, JOINT_AXES, limitOf } from "../../../model/creature/joint.ts";
import {
  cross,
  dot,
  invert,
  length,
  type Pose,
  relativeTo,
  rotate,
  scale,
  subtract,
  type Vec3,
} from "../../../model/math/vector.ts";
import type { BodyModel } from "../../engine.ts";
import type { MovingJoint, Node } from "./link_tree.ts";

/** A joint as MuJoCo holds it. Addresses count from the body's first. */
export interface JointLayout {
  readonly joint: MovingJoint;
  /** Its place among the creature's joints. */
  readonly index: number;
  readonly node: number;
  readonly isReversed: boolean;
  /** Its place among MuJoCo's joints, free ones included. */
  readonly id: number;
  readonly qpos: number;
  readonly dof: number;
  /** 1, or 3 for a point or cone joint. */
  readonly dofs: number;
  /** The joint's frame in its node's. */
  readonly frame: Pose;
  /** The way in which the node moves as the joint's position grows, in the node's frame. */
  readonly axis: Vec3;
}

/** A link that hangs from no other. */
export interface Root {
  readonly node: number;
  /** Where its free joint is, or −1. */
  readonly qpos: number;
  readonly dof: number;
  /** Its place among the fixed links, or −1. */
  readonly anchor: number;
  /** The node after the last that hangs from it. */
  readonly end: number;
}

/** The joints and roots of a body, and how many coordinates they take. */
export interface Coordinates {
  readonly joints: readonly JointLayout[];
  readonly roots: readonly Root[];
  readonly nq: number;
  readonly nv: number;
}

/** The node after the last that hangs from `top`. */
function subtreeEnd(nodes: readonly Node[], top: number): number {
  let end = top + 1;
  while (end < nodes.length && nodes[end].parent >= top) end++;
  return end;
}

/** Lays out the coordinates. If the body `isMoved`, its fixed links have free joints too. */
export function coordinatesOf(
  creature: Creature,
  { links }: BodyModel,
  nodes: readonly Node[],
  isMoved: boolean,
): Coordinates {
  const joints: JointLayout[] = [], roots: Root[] = [];
  let nq = 0, nv = 0, anchors = 0, id = 0;
  nodes.forEach(({ link, parent, rest, isReversed, joint: index }, node) => {
    if (parent < 0) {
      const { isFixed } = links[link], isFree = isMoved || !isFixed;
      const [qpos, dof] = isFree ? [nq, nv] : [-1, -1];
      roots.push({
        node,
        qpos,
        dof,
        anchor: isFixed ? anchors++ : -1,
        end: subtreeEnd(nodes, node),
      });
      if (isFree) nq += 7, nv += 6, id++;
      return;
    }
    const joint = creature.joints[index] as MovingJoint, frame = relativeTo(rest, joint);
    const own: Vec3 = isScalar(joint) ? joint.axis : [1, 0, 0], dofs = isScalar(joint) ? 1 : 3;
    const axis = scale(rotate(frame.rotation, own), isReversed ? -1 : 1);
    joints.push({ joint, index, node, isReversed, id: id++, qpos: nq, dof: nv, dofs, frame, axis });
    nq += dofs === 1 ? 1 : 4, nv += dofs;
  });
  return { joints, roots, nq, nv };
}

/** What hangs from a joint, at rest. */
export interface Load {
  readonly mass: number;
  /** About the joint's axis. For a slider it is the mass. */
  readonly inertia: number;
  /** The sum of each mass times its distance from the axis. */
  readonly moment: number;
}

const BALL_AXES: Record<JointAxis, Vec3> = {
  roll: [1, 0, 0],
  heading: [0, 1, 0],
  pitch: [0, 0, 1],
};

/** The load of the nodes from a joint's own up to `end`, about one of its axes. */
export function loadOf(
  { links }: BodyModel,
  nodes: readonly Node[],
  { joint, node }: JointLayout,
  about: JointAxis = "roll",
  end: number = subtreeEnd(nodes, node),
): Load {
  const axis = rotate(joint.rotation, isScalar(joint) ? joint.axis : BALL_AXES[about]);
  let mass = 0, inertia = 0, moment = 0;
  for (const { link, rest } of nodes.slice(node, end)) {
    const own = links[link].mass;
    const arm = length(cross(axis, subtract(rest.position, joint.position)));
    const [x, y, z] = rotate(invert(own.rotation), rotate(invert(rest.rotation), axis));
    mass += own.mass;
    inertia += own.mass * arm * arm + dot(own.moments, [x * x, y * y, z * z]);
    moment += own.mass * arm;
  }
  return joint.type === "slider" ? { mass, inertia: mass, moment: 0 } : { mass, inertia, moment };
}

/**
 * A tendon that only stands for rows of the solver, which we then fill: a motor's bounded force,
 * or the limits of one of a cone's angles.
 */
export interface RowTendon {
  readonly layout: JointLayout;
  readonly axis: JointAxis | undefined;
  readonly limit: Range | undefined;
  /** The index of the motor, or −1. */
  readonly motor: number;
  readonly inertia: number;
}

/** The tendons for a body's cones and motors. */
export function tendonsOf(
  { motors }: Creature,
  model: BodyModel,
  nodes: readonly Node[],
  joints: readonly JointLayout[],
): RowTendon[] {
  const byJoint = Map.groupBy(motors, ({ joint }: Motor) => joint);
  return joints.flatMap((layout) => {
    const tendon = (axis: JointAxis | undefined, motor: number, limit?: Range): RowTendon => (
      { layout, axis, limit, motor, inertia: loadOf(model, nodes, layout, axis).inertia }
    );
    const limits = layout.joint.type !== "cone" ? [] : JOINT_AXES.flatMap((axis) => {
      const limit = limitOf(layout.joint, axis);
      return limit ? [tendon(axis, -1, limit)] : [];
    });
    const own = byJoint.get(layout.joint.name) ?? [];
    return [...limits, ...own.map((motor) => tendon(motor.axis, motors.indexOf(motor)))];
  });
}
