// Builds one joint from its description.

import type { Joint, Part } from "./anatomy.ts";
import type { Binder } from "./binding.ts";
import * as check from "../check.ts";
import { flag } from "./part.ts";
import type { JointSpec } from "./spec.ts";
import { IDENTITY } from "../math/vector.ts";

const COMMON = ["name", "type", "position", "rotation", "parts", "collide", "stiffness", "damping"];
const BY_TYPE = { point: [], hinge: ["axis", "limit"], cone: ["limitXY", "limitXZ", "twist"] };

/** π, as far as people round it up. */
const NEAR_PI = 3.21;

function pairOf<Item>(what: string, form: string, value: readonly Item[]): readonly Item[] {
  if (!Array.isArray(value) || value.length !== 2) throw check.invalid(what, form, value);
  return value;
}

function namedParts(owner: string, names: readonly string[], bind: Binder): Part[] {
  const what = `The parts of ${owner}`;
  const parts = pairOf(what, "two names", names).map((name) => bind.named(owner, name));
  if (parts[0] === parts[1]) throw check.invalid(what, "two different parts", names);
  return parts;
}

function hingeLimit(what: string, limit: readonly number[]): [number, number] {
  const [low, high] = pairOf(what, "[low, high]", limit).map((end) => check.finite(what, end));
  if (low > high) throw check.invalid(what, "[low, high], the lower first", limit);
  return [low, high];
}

/** Checks a joint, fills in its defaults and binds it. */
export function buildJoint(
  owner: string,
  spec: JointSpec,
  bind: Binder,
  warn: (message: string) => void,
): Joint {
  const { type } = spec;
  if (!Object.hasOwn(BY_TYPE, type)) {
    throw check.unknownName(`The ${owner}`, "type", type, Object.keys(BY_TYPE));
  }
  check.knownOptions(`The ${type} ${owner}`, spec, [...COMMON, ...BY_TYPE[type]]);
  const the = (field: string): string => `The ${field} of ${owner}`;
  const pose = {
    position: check.vec3(the("position"), spec.position),
    rotation: check.quat(the("rotation"), spec.rotation ?? IDENTITY),
  };
  const [first, second] = spec.parts ? namedParts(owner, spec.parts, bind) : bind.pair(owner, pose);
  const common = {
    name: spec.name,
    ...pose,
    parts: [first.name, second.name] as const,
    collide: flag(`"collide" of ${owner}`, spec.collide ?? true),
    stiffness: check.nonNegative(the("stiffness"), spec.stiffness ?? 0),
    damping: check.nonNegative(the("damping"), spec.damping ?? 0),
  };
  const inRadians = (field: string, angle: number, fitsInTurn: boolean): number => {
    // A whole turn is how people write that there is no limit.
    if (fitsInTurn || Math.abs(Math.abs(angle) - 2 * Math.PI) < 0.01) return angle;
    const radians = (angle * Math.PI / 180).toFixed(3);
    warn(
      `${the(field)} is ${angle}, which only makes sense in degrees, but it is read as ` +
        `radians. Write ${radians}, or in a property ${angle}deg.`,
    );
    return angle;
  };
  if (type === "point") return { ...common, type };
  if (type === "hinge") {
    const axis = check.direction(the("axis"), spec.axis ?? [1, 0, 0]);
    if (spec.limit === undefined) return { ...common, type, axis };
    const limit = hingeLimit(the("limit"), spec.limit);
    const [low, high] = limit;
    inRadians("limit", -low > high ? low : high, Math.max(high - low, high, -low) < 2 * NEAR_PI);
    return { ...common, type, axis, limit };
  }
  const [limitXY, limitXZ, twist] = (["limitXY", "limitXZ", "twist"] as const).map((field) => {
    const angle = check.nonNegative(the(field), spec[field] ?? Math.PI);
    return inRadians(field, angle, angle < NEAR_PI);
  });
  return { ...common, type, limitXY, limitXZ, twist };
}
