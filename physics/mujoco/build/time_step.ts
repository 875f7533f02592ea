// The longest step that suits a body.

import { isScalar, JOINT_AXES } from "../../../model/creature/joint.ts";
import { jointFramesOf } from "../../../model/creature/joint_frames.ts";
import { muscleTorquesOf } from "../../../model/creature/muscle_torques.ts";
import { length, subtract } from "../../../model/math/vector.ts";
import type { Layout } from "./body_xml.ts";
import { type JointLayout, loadOf } from "./joints.ts";

/** The gravity that these steps are for. */
export const STANDARD_GRAVITY = 9.81;
/** No body asks for a shorter step than this, in seconds. */
export const SHORTEST_STEP = 1 / 960;

/** A step's share of the time that a link takes to fall by half its thickness. Joints have
 * rules of their own. */
const FALL = { loose: 0.15, jointed: 0.25 };
/** The phase in radians by which a step may advance a swing that should keep its energy. */
const PHASE = 0.08;
/** With more than this share of critical damping, a swing dies before its energy can be missed. */
const DAMPED = 0.05;
/** How far in radians a muscle may turn a link from rest in a step. */
const JERK = 0.3;
/** The square of the phase by which a step may advance the shiver of a chain. */
const SHIVER = 0.15;

function stepForSize({ model, geoms, nodes, joints }: Layout): number {
  const widths = model.links.map(() => 0);
  for (const { node, thickness, radius } of geoms) {
    // A thin plate is no harder to step than a thicker one.
    widths[nodes[node].link] = Math.max(widths[nodes[node].link], thickness, radius / 4);
  }
  const least = widths.reduce(
    (least, width, link) =>
      width > 0 && !model.links[link].isFixed ? Math.min(least, width) : least,
    Infinity,
  );
  return (joints.length > 0 ? FALL.jointed : FALL.loose) * Math.sqrt(least / STANDARD_GRAVITY);
}

/** The step `h` at which `h² · force / (inertia + h · damping)` comes to `bound`. */
function stepWithin(bound: number, force: number, inertia: number, damping: number): number {
  const half = bound * damping / force / 2;
  return force > 0 ? half + Math.sqrt(half * half + bound * inertia / force) : Infinity;
}

/** The greatest torque of a muscle or a force motor on either of a joint's parts. */
function strongestPull({ creature }: Layout, { index, joint }: JointLayout): number {
  const { first, second } = jointFramesOf(creature)[index];
  const pulls = muscleTorquesOf(creature).filter(({ part, against }) =>
    [part, against].every((each) => each === first || each === second || each < 0)
  );
  const motors = creature.motors.filter((each) =>
    each.joint === joint.name && each.mode === "force"
  );
  return Math.max(
    0,
    ...pulls.map(({ torque }) => length(torque)),
    ...motors.map((m) => m.strength),
  );
}

function stepForJoint(body: Layout, layout: JointLayout): number {
  const { creature, model, nodes } = body, { joint, node } = layout, { damping, stiffness } = joint;
  const isServo = creature.motors.some((each) =>
    each.joint === joint.name && each.mode !== "force"
  );
  if (isServo) return Infinity;
  const pull = joint.type === "slider" ? 0 : strongestPull(body, layout);
  const arm = length(subtract(nodes[node].rest.position, joint.position));
  const steps = (isScalar(joint) ? [undefined] : JOINT_AXES).flatMap((axis) => {
    const { mass, inertia, moment } = loadOf(model, nodes, layout, axis);
    const swing = Math.sqrt((stiffness + STANDARD_GRAVITY * moment) / inertia);
    // The pull of what hangs below makes a link of a chain shiver much faster than it swings.
    const own = loadOf(model, nodes, layout, axis, node + 1).inertia;
    const tension = joint.type === "slider" ? 0 : STANDARD_GRAVITY * mass * arm;
    return [
      damping > 2 * DAMPED * inertia * swing ? Infinity : PHASE / swing,
      stepWithin(SHIVER, tension, own, damping),
      stepWithin(JERK, pull, inertia, damping),
    ];
  });
  return Math.min(...steps);
}

/** The longest step for a body in standard gravity, in seconds. */
export function longestStep(body: Layout): number {
  const steps = body.joints.map((layout) => stepForJoint(body, layout));
  return Math.max(SHORTEST_STEP, Math.min(stepForSize(body), ...steps));
}
