// All that the engine works out about a body before it runs. Bodies of one model share it.

import type { Creature } from "../../model/creature/anatomy.ts";
import { muscleTorquesOf } from "../../model/creature/muscle_torques.ts";
import { length, type Pose, subtract, toOuter, type Vec3 } from "../../model/math/vector.ts";
import type { BodyModel } from "../engine.ts";
import { balancedMasses } from "./mass_balancing.ts";
import { type ContactNeeds, contactNeedsOf } from "./contact_stiffness.ts";
import { type Mechanism, offsetOf, planJoints } from "./joint_plan.ts";
import { type MimicGroup, mimicGroupsOf } from "./mimic_groups.ts";
import { type Wheel, wheelsOf } from "./wheels.ts";
import {
  effortOf,
  hasServos,
  loadInertia,
  rowInertia,
  type SolverEffort,
} from "./solver_tuning.ts";

/** A part within its link. */
export interface PartPlan {
  readonly link: number;
  readonly offset: Pose;
  /** From the centre of mass that Rapier knows to the part's own, in the link's frame. */
  readonly arm: Vec3;
  /** Whether the part moves exactly as its link does. */
  readonly isLink: boolean;
}

/** How Rapier runs a body. */
export interface Plan extends Mechanism, SolverEffort {
  readonly parts: readonly PartPlan[];
  readonly movingLinks: readonly number[];
  /** For each row, the mass or inertia that it acts on. */
  readonly rowInertias: readonly number[];
  /** The muscles that do not pull through a joint. */
  readonly freeMuscles: readonly number[];
  readonly mimics: readonly MimicGroup[];
  /** The moving parts that have restitution. */
  readonly bouncyParts: readonly number[];
  readonly wheels: readonly Wheel[];
  readonly hasServos: boolean;
  readonly contactNeeds: ContactNeeds;
  /** Whether a joint has so little damping that the solver's own would show. */
  readonly swingsFreely: boolean;
}

/** A damper that takes longer than this to stop its load, in seconds, leaves it swinging freely. */
const FREE_SWING = 4;

function buildPlan(creature: Creature, model: BodyModel): Plan {
  const joints = planJoints(creature, model), masses = balancedMasses(creature, model, joints);
  const mechanism = { creature, model, joints, masses };
  const routed = new Set(joints.flatMap(({ tendons }) => tendons.map(({ muscle }) => muscle)));
  return {
    ...mechanism,
    parts: model.parts.map(({ link, mass }, part) => {
      const offset = offsetOf(model, part);
      const arm = subtract(toOuter(offset, mass.centre), masses[link].centre);
      return {
        link,
        offset,
        arm,
        isLink: model.links[link].parts[0] === part && length(arm) === 0,
      };
    }),
    movingLinks: [...masses.keys()].filter((link) => masses[link].mass > 0),
    rowInertias: joints.flatMap((plan) =>
      plan.rows.map(({ axis }) => rowInertia(mechanism, plan, axis))
    ),
    freeMuscles: [...muscleTorquesOf(creature).keys()].filter((muscle) => !routed.has(muscle)),
    mimics: mimicGroupsOf(mechanism),
    bouncyParts: [...model.parts.keys()].filter((part) => {
      const { link, shapes } = model.parts[part];
      return creature.parts[part].restitution > 0 && masses[link].mass > 0 && shapes.length > 0;
    }),
    wheels: wheelsOf(mechanism),
    hasServos: hasServos(mechanism),
    ...effortOf(mechanism),
    contactNeeds: contactNeedsOf(mechanism),
    swingsFreely: joints.some((plan) =>
      plan.joint.type !== "slider" && plan.joint.friction === 0 &&
      plan.joint.damping * FREE_SWING < loadInertia(plan)
    ),
  };
}

const plans = new WeakMap<BodyModel, Plan>();

/** The plan of a creature's model. */
export function planOf(creature: Creature, model: BodyModel): Plan {
  if (!plans.has(model)) plans.set(model, buildPlan(creature, model));
  return plans.get(model)!;
}
