// Blender's rigid bodies and their constraints.

import type { Vec3 } from "../../model/math/vector.ts";
import { type Constraint, FREE, type Freedom, type Range, type RigidBody } from "../scene.ts";
import type { Struct } from "./struct.ts";

const SHAPES = [
  "box",
  "sphere",
  "capsule",
  "cylinder",
  "cone",
  "hull",
  "mesh",
  "compound",
] as const;
const [ANIMATED, NOT_DYNAMIC] = [1, 1 << 5];
const [ENABLED, NO_COLLISIONS] = [1, 1 << 2];
const TYPES = { point: 0, hinge: 1, slider: 3, generic: 5, spring: 6, piston: 9, motor: 11 };

/** Blender's X, Y and Z, in our axes. */
const AXES: Readonly<Record<string, Vec3>> = { x: [1, 0, 0], y: [0, 0, -1], z: [0, 1, 0] };

/** The flags for X. Those for Y and Z follow, but a motor has only X. */
const FLAGS = {
  lin: { limit: 1 << 5, spring: 1 << 11, motor: 1 << 14 },
  ang: { limit: 1 << 8, spring: 1 << 16, motor: 1 << 15 },
};

const ALL = ["lin_x", "lin_y", "lin_z", "ang_x", "ang_y", "ang_z"];

/** What each type of constraint leaves unlocked. */
const UNLOCKED: Readonly<Record<number, readonly string[]>> = {
  [TYPES.point]: ALL.slice(3),
  [TYPES.hinge]: ["ang_z"],
  [TYPES.slider]: ["lin_x"],
  [TYPES.generic]: ALL,
  [TYPES.spring]: ALL,
  [TYPES.piston]: ["lin_x", "ang_x"],
  [TYPES.motor]: ["lin_x", "ang_x"],
};

/** An object's rigid-body settings, if it has them. */
export function rigidBodyOf(object: Struct): RigidBody | undefined {
  const body = object.follow("rigidbody_object");
  if (!body) return undefined;
  const isFixed = body.number("type") !== 0 || body.number("flag") & (ANIMATED | NOT_DYNAMIC);
  // Seven digits undo the 32 bits, so that 0.9 is not 0.8999999761581421.
  const typed = (field: string): number => Number(body.number(field).toPrecision(7));
  return {
    mass: isFixed ? 0 : typed("mass"),
    friction: typed("friction"),
    restitution: Math.min(1, typed("restitution")),
    shape: SHAPES[body.number("shape")] ?? "hull",
  };
}

function freedomOf(constraint: Struct, name: string): Freedom {
  const [type, flag] = [constraint.number("type"), constraint.number("flag")];
  const [kind, axis] = name.split("_") as [keyof typeof FLAGS, string];
  const has = (feature: keyof typeof FLAGS.lin): boolean =>
    (flag & FLAGS[kind][feature] << "xyz".indexOf(axis)) !== 0;
  const [low, high] = ["lower", "upper"].map((end) => constraint.number(`limit_${name}_${end}`));
  const isLimited = has("limit") && low <= high && type !== TYPES.point && type !== TYPES.motor;
  // Bullet counts angles clockwise, except a piston's, and drives both kinds of motor backwards.
  const limit: Range = kind === "ang" && type !== TYPES.piston ? [0 - high, 0 - low] : [low, high];
  const suffix = kind === "ang" ? name : axis;
  const spring = {
    stiffness: constraint.number(`spring_stiffness_${suffix}`),
    damping: constraint.number(`spring_damping_${suffix}`),
  };
  const motor = {
    // Whatever its name says, Blender's simulation takes it for a force or a torque.
    strength: constraint.number(`motor_${kind}_max_impulse`),
    speed: 0 - constraint.number(`motor_${kind}_target_velocity`),
  };
  return {
    kind: kind === "ang" ? "turn" : "slide",
    axis: AXES[axis],
    range: isLimited ? limit : FREE,
    ...type === TYPES.spring && has("spring") && { spring },
    ...type === TYPES.motor && has("motor") && { motor },
  };
}

/** An object's rigid-body constraint, if it has one that is enabled and joins two objects. */
export function constraintOf(object: Struct, warn: (text: string) => void): Constraint | undefined {
  const constraint = object.follow("rigidbody_constraint");
  if (!constraint || !(constraint.number("flag") & ENABLED)) return undefined;
  const [first, second] = [constraint.follow("ob1"), constraint.follow("ob2")];
  if (!first || !second || first.block === second.block) {
    warn(`The rigid-body constraint "${object.name}" is ignored. Give it a First and a Second.`);
    return undefined;
  }
  const type = constraint.number("type");
  return {
    parts: [first.name, second.name],
    collide: !(constraint.number("flag") & NO_COLLISIONS),
    isMotor: type === TYPES.motor,
    freedoms: (UNLOCKED[type] ?? []).map((name) => freedomOf(constraint, name))
      .filter(({ range: [low, high] }) => low !== 0 || high !== 0),
  };
}
