// Turns Rapier's manifolds into our contacts.

import {
  add,
  compose,
  cross,
  dot,
  length,
  normalize,
  rotate,
  scale,
  subtract,
  toOuter,
  type Vec3,
  ZERO,
} from "../../model/math/vector.ts";
import type { CollisionShape } from "../geometry/collision_shape.ts";
import { type Contact, poseAt } from "../kinematics.ts";
import type { RapierBody } from "./body_state.ts";
import type { Manifold } from "./manifolds.ts";
import { PER_METRE, PER_NEWTON } from "./units.ts";

/** What one of Rapier's colliders is to us. */
export interface ColliderOwner {
  readonly body: RapierBody;
  readonly part: number;
  readonly slot: number;
  readonly shape: CollisionShape;
}

/** A handle is a float whose lower 32 bits are an index. */
const handleBits = new DataView(new ArrayBuffer(8));

/** The owner of each collider, by its index. */
export function colliderOwners(bodies: readonly RapierBody[]): Map<number, ColliderOwner> {
  const owners = new Map<number, ColliderOwner>();
  let first = 0;
  for (const body of bodies) {
    const { parts } = body.plan.model;
    for (const { handle, part, shape } of body.handles.colliders) {
      handleBits.setFloat64(0, handle, true);
      const owner = { body, part, slot: first + part, shape: parts[part].shapes[shape] };
      owners.set(handleBits.getUint32(0, true), owner);
    }
    first += parts.length;
  }
  return owners;
}

/**
 * Of two sides, the point is taken on the one with the lower rank: moving, then round, then small.
 */
function rankOf({ body, part, shape }: ColliderOwner): number {
  const { link, size } = body.plan.model.parts[part];
  if (body.plan.masses[link].mass === 0) return Infinity;
  return "radius" in shape ? -1 / size : size;
}

/** Where an anchor on a moving part is now. `outward` is the contact's normal out of that part. */
function pointOn({ body, part, shape }: ColliderOwner, anchor: Vec3, outward: Vec3): Vec3 {
  const { link, offset } = body.plan.parts[part], pose = poseAt(body, link);
  const point = toOuter(pose, add(body.plan.masses[link].centre, scale(anchor, 1 / PER_METRE)));
  if (!("radius" in shape)) return point;
  // A round shape has rolled on since the anchor was chosen.
  const { position, rotation } = compose(compose(pose, offset), shape);
  const axis = rotate(rotation, [0, 1, 0]), half = shape.type === "sphere" ? 0 : shape.length / 2;
  const along = Math.max(-half, Math.min(half, dot(subtract(point, position), axis)));
  const core = add(position, scale(axis, along));
  if (shape.type !== "cylinder") return add(core, scale(outward, shape.radius));
  const across = subtract(outward, scale(axis, dot(outward, axis)));
  return length(across) < 0.5 ? point : add(core, scale(normalize(across), shape.radius));
}

/** The contacts of a manifold that was solved in a step of so many seconds. */
export function contactsOf(
  manifold: Manifold,
  owners: ReadonlyMap<number, ColliderOwner>,
  seconds: number,
): Contact[] {
  const [a, b] = manifold.colliders.map((index) => owners.get(index));
  if (!a || !b) return [];
  const { normal } = manifold, loaded = manifold.points.filter(({ impulse }) => impulse > 0);
  const isOnFirst = rankOf(a) <= rankOf(b);
  const points = loaded.map(({ anchors }) =>
    isOnFirst ? pointOn(a, anchors[0], normal) : pointOn(b, anchors[1], scale(normal, -1))
  );
  const forces = loaded.map(({ impulse }) => impulse / (seconds * PER_NEWTON));
  const total = forces.reduce((sum, force) => sum + force, 0);

  // Rapier keeps friction for the whole manifold, and only from the last iteration. It is taken
  // as a share of that iteration's normal impulse, and spread as the normal forces are.
  const last = manifold.points.reduce((sum, { lastImpulse }) => sum + lastImpulse, 0) || Infinity;
  const drag = scale(loaded[0].lastFriction, -1 / last);
  const middle = points.reduce((sum, point, i) => add(sum, scale(point, forces[i] / total)), ZERO);
  const arms = points.map((point) => cross(normal, subtract(point, middle)));
  const leverage = arms.reduce((sum, arm, i) => sum + length(arm) * forces[i] / total, 0);
  const twist = leverage > 1e-6 ? loaded[0].lastTwist / (last * PER_METRE * leverage) : 0;
  const turning = arms.map((arm) => scale(normalize(arm), twist));
  // The twist is a pure torque, so it must add nothing to the sum.
  const stray = turning.reduce((sum, each, i) => add(sum, scale(each, forces[i] / total)), ZERO);

  const sign = a.slot < b.slot ? 1 : -1;
  return points.map((point, i) => ({
    first: Math.min(a.slot, b.slot),
    second: Math.max(a.slot, b.slot),
    point,
    normal: scale(normal, sign),
    force: scale(add(add(normal, drag), subtract(turning[i], stray)), sign * forces[i]),
  }));
}
