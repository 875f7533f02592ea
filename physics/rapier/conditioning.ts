// Evens out masses that Rapier's solver could not cope with.
//
// The solver treats one joint at a time, as if its two links were alone. So a load reaches a joint
// only as fast as those two links can pass it on, and a very light link acts as a soft spring.

import type { Creature } from "../../model/creature/anatomy.ts";
import {
  dot,
  invert,
  rotate,
  rotationBetween,
  scale,
  subtract,
  type Vec3,
} from "../../model/math/vector.ts";
import type { BodyModel } from "../engine.ts";
import { combinedMass, MASSLESS, type MassProperties } from "../geometry/mass.ts";
import { isServo, type JointPlan, X } from "./joint_plan.ts";
import { momentAbout } from "./loads.ts";

/** The least share of a joint's load that each of its links has, and the same beside a servo. */
const MIN_SHARE = 0.002, MIN_SERVO_SHARE = 0.02;
/** A link lends a neighbour mass until that has this share of its own, for at most this much inertia. */
const LENT_SHARE = 0.1, MAX_LENT_INERTIA = 0.7;
/** The least time in which a joint's damper may stop a link, in seconds. */
const QUICKEST_STOP = 0.003;

/** A joint as one of its moving links sees it. */
interface Attachment {
  readonly plan: JointPlan;
  readonly anchor: Vec3;
  readonly axis: Vec3;
  readonly isToFixed: boolean;
}

function attachmentsOf({ links }: BodyModel, joints: readonly JointPlan[]): Attachment[][] {
  const all = links.map((): Attachment[] => []);
  for (const plan of joints) {
    const { first, second, inFirst, inSecond } = plan;
    for (
      const [link, other, frame] of [[first, second, inFirst], [second, first, inSecond]] as const
    ) {
      const axis = rotate(frame.rotation, X);
      all[link].push({ plan, anchor: frame.position, axis, isToFixed: links[other].isFixed });
    }
  }
  return all;
}

function withPointMass(own: MassProperties, centre: Vec3, mass: number): MassProperties {
  return combinedMass([own, { ...MASSLESS, mass, centre }]);
}

/**
 * A bob on a long arm has little inertia about its own centre, which is all that a motor's row
 * sees. Mass at a fixed pivot moves that centre towards the pivot, and changes no motion at all.
 */
function weighPivot(own: MassProperties, attachments: readonly Attachment[]): MassProperties {
  const pivot = attachments.find(({ plan, axis, isToFixed }) =>
    isToFixed && plan.rows.length > 0 && plan.joint.type !== "slider" &&
    momentAbout(own, axis) < 0.1 * plan.load.inertia
  );
  return pivot ? withPointMass(own, pivot.anchor, own.mass) : own;
}

/** The most of a link's mass that a point can hold, such that `share` of its inertia goes with it. */
function spareMassAt(
  { mass, centre, moments, rotation }: MassProperties,
  point: Vec3,
  share: number,
): number {
  const arm = rotate(invert(rotation), subtract(point, centre)), squared = dot(arm, arm);
  const ease = moments.reduce((sum, moment, i) => sum + (squared - arm[i] ** 2) / moment, 1 / mass);
  return share / ease;
}

/**
 * Moves mass from heavy links to their light neighbours. It sits at the pivot, which both links
 * share, so this too changes no motion.
 */
function lendAtPivots(masses: MassProperties[], attachments: readonly Attachment[][]): void {
  const heaviestFirst = [...masses.keys()].sort((a, b) => masses[b].mass - masses[a].mass);
  for (const lender of heaviestFirst) {
    const own = masses[lender];
    const otherOf = ({ first, second }: JointPlan): number => first === lender ? second : first;
    const needy = attachments[lender].filter(({ plan, isToFixed }) =>
      !isToFixed && plan.joint.type !== "slider" &&
      masses[otherOf(plan)].mass < LENT_SHARE * own.mass
    );
    for (const { plan, anchor } of needy) {
      const other = otherOf(plan), theirs = other === plan.first ? plan.inFirst : plan.inSecond;
      const spare = spareMassAt(own, anchor, MAX_LENT_INERTIA / needy.length);
      const mass = Math.min(spare, LENT_SHARE * own.mass - masses[other].mass);
      if (mass <= 0) continue;
      masses[lender] = withPointMass(masses[lender], anchor, -mass);
      masses[other] = withPointMass(masses[other], theirs.position, mass);
    }
  }
}

function withLeastInertia(
  creature: Creature,
  own: MassProperties,
  attachments: readonly Attachment[],
): MassProperties {
  let least = 0;
  for (const { plan: { joint, rows, load }, axis } of attachments) {
    const isSlider = joint.type === "slider", isEnd = attachments.length === 1;
    const hasServo = !isSlider && rows.some((row) => isServo(creature, row));
    // A damper that stopped a link at once would overrule the limits of its other joints.
    const needed = Math.max(
      (hasServo ? MIN_SERVO_SHARE : isEnd ? 0 : MIN_SHARE) * load.inertia,
      isSlider ? 0 : joint.damping * QUICKEST_STOP,
    );
    const lack = needed - momentAbout(own, axis);
    if (!isEnd || joint.type !== "hinge") least = Math.max(least, needed);
    else if (lack > 0) {
      const ring = { ...MASSLESS, moments: scale(X, lack), rotation: rotationBetween(X, axis) };
      return combinedMass([own, ring]);
    }
  }
  const [x, y, z] = own.moments.map((moment) => Math.max(moment, least));
  return { ...own, moments: [x, y, z] };
}

/** The mass properties that Rapier is given for each link. A fixed link has none. */
export function conditionedMasses(
  creature: Creature,
  model: BodyModel,
  joints: readonly JointPlan[],
): MassProperties[] {
  const attachments = attachmentsOf(model, joints);
  const masses = model.links.map(({ mass, isFixed }) => isFixed ? MASSLESS : mass);
  lendAtPivots(masses, attachments);
  const lacks = masses.map(({ mass }, link) => {
    if (mass === 0 || attachments[link].length < 2) return 0;
    const loads = attachments[link].map(({ plan }) => plan.load.mass);
    return Math.max(0, MIN_SERVO_SHARE / 2 * Math.max(...loads) - mass);
  });
  // What the light links gain, all give up in proportion, so that the body weighs what it should.
  const total = masses.reduce((sum, { mass }) => sum + mass, 0);
  const kept = total / lacks.reduce((sum, lack) => sum + lack, total);
  return masses.map((own, link) => {
    if (own.mass === 0) return own;
    const evened = { ...own, mass: (own.mass + lacks[link]) * kept };
    return withLeastInertia(creature, weighPivot(evened, attachments[link]), attachments[link]);
  });
}
