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
import { isScalar } from "../../model/creature/joint.ts";
import type { BodyModel } from "../engine.ts";
import { combinedMass, MASSLESS, type MassProperties } from "../geometry/mass.ts";
import { isServo, type JointPlan, X } from "./joint_plan.ts";
import { momentAbout } from "./loads.ts";

/** The least share of a joint's load that each of its links has, and the same beside a servo. */
const MIN_SHARE = 0.002, MIN_SERVO_SHARE = 0.02;
/**
 * A link gives a neighbour mass until that has this share of its own, for at most this much
 * inertia.
 */
const MIN_NEIGHBOUR_SHARE = 0.1, MAX_SHIFTED_INERTIA = 0.7;
/** A link takes at most this many times its own inertia from a neighbour. */
const MAX_INERTIA_GAIN = 100;
/** In metres. */
const LONG_TRAVEL = 10;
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
function withMassAtFixedPivot(
  own: MassProperties,
  attachments: readonly Attachment[],
): MassProperties {
  const pivot = attachments.find(({ plan, axis, isToFixed }) =>
    isToFixed && plan.rows.length > 0 && plan.joint.type !== "slider" &&
    momentAbout(own, axis) < 0.1 * plan.load.inertia
  );
  return pivot ? withPointMass(own, pivot.anchor, own.mass) : own;
}

/**
 * The most of a link's mass that a point can hold, such that `share` of its inertia goes with it.
 */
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
function shiftMassAtPivots(masses: MassProperties[], attachments: readonly Attachment[][]): void {
  const heaviestFirst = [...masses.keys()].sort((a, b) => masses[b].mass - masses[a].mass);
  for (const giver of heaviestFirst) {
    const own = masses[giver];
    const otherOf = ({ first, second }: JointPlan): number => first === giver ? second : first;
    const light = attachments[giver].filter(({ plan, isToFixed }) =>
      !isToFixed && plan.joint.type !== "slider" &&
      masses[otherOf(plan)].mass < MIN_NEIGHBOUR_SHARE * own.mass
    );
    for (const { plan, anchor } of light) {
      const other = otherOf(plan), theirs = other === plan.first ? plan.inFirst : plan.inSecond;
      const spare = spareMassAt(own, anchor, MAX_SHIFTED_INERTIA / light.length);
      const mass = Math.min(spare, MIN_NEIGHBOUR_SHARE * own.mass - masses[other].mass);
      if (mass <= 0) continue;
      masses[giver] = withPointMass(masses[giver], anchor, -mass);
      masses[other] = withPointMass(masses[other], theirs.position, mass);
    }
  }
}

/** Adds inertia about the axes that a hinge or slider locks. */
function withLockedInertia(
  own: MassProperties,
  { plan, axis }: Attachment,
  inertia: number,
): MassProperties {
  const moments: Vec3 = [plan.joint.type === "slider" ? inertia : 0, inertia, inertia];
  return combinedMass([own, { ...MASSLESS, moments, rotation: rotationBetween(X, axis) }]);
}

/**
 * About the axes that a joint locks, its links turn as one, so either may hold the inertia. It is
 * moved to the one that has little. Otherwise a contact would rock a light finger, and slip.
 */
function shiftLockedInertia(masses: MassProperties[], attachments: readonly Attachment[][]): void {
  const leastOf = (link: number): number =>
    masses[link].mass === 0 ? Infinity : Math.min(...masses[link].moments);
  const greatestFirst = [...masses.keys()].sort((a, b) => leastOf(b) - leastOf(a) || 0);
  // What slides on a fixed link cannot turn either, and so has inertia to hand on.
  const unturning = new Set(greatestFirst.filter((link) => masses[link].mass === 0));
  for (const link of unturning) {
    for (const { plan } of attachments[link]) {
      if (plan.joint.type === "slider") unturning.add(plan.first).add(plan.second);
    }
  }
  for (const giver of new Set([...unturning, ...greatestFirst])) {
    const locked = attachments[giver].filter(({ plan }) => isScalar(plan.joint));
    const spare = leastOf(giver) / (locked.length + 1);
    for (const own of locked) {
      const { first, second, joint, load } = own.plan, other = first === giver ? second : first;
      const most = Math.max(...masses[other].moments);
      // A carriage bears its load at the end of a lever as long as the next slider's travel.
      const forTravel = joint.type === "slider" ? load.mass * LONG_TRAVEL ** 2 : 0;
      const inertia = Math.min(spare - most, Math.max(forTravel, MAX_INERTIA_GAIN * most));
      if (inertia <= 0 || masses[other].mass === 0) continue;
      const theirs = attachments[other].find(({ plan }) => plan === own.plan)!;
      masses[other] = withLockedInertia(masses[other], theirs, inertia);
      if (masses[giver].mass > 0) masses[giver] = withLockedInertia(masses[giver], own, -inertia);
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
export function balancedMasses(
  creature: Creature,
  model: BodyModel,
  joints: readonly JointPlan[],
): MassProperties[] {
  const attachments = attachmentsOf(model, joints);
  const masses = model.links.map(({ mass, isFixed }) => isFixed ? MASSLESS : mass);
  shiftMassAtPivots(masses, attachments);
  shiftLockedInertia(masses, attachments);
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
    return withLeastInertia(
      creature,
      withMassAtFixedPivot(evened, attachments[link]),
      attachments[link],
    );
  });
}
