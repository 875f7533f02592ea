// Keeps the momentum of what touches nothing. In joint coordinates a step only comes near to that:
// a spinning pair of links would drift off.

import { THREE } from "../../../deps.ts";
import {
  add,
  cross,
  scale,
  subtract,
  type Vec3,
  vectorAt,
  ZERO,
} from "../../../model/math/vector.ts";
import { mujoco } from "../library.ts";
import type { Substep } from "../schedule.ts";
import type { Views } from "../views.ts";
import type { Member, Workspace } from "../workspace.ts";

/** A tree of links that flies freely, and where it must be after the substep. */
export interface Flight {
  /** Its bodies, from `first` up to `end`, and its free joint. */
  readonly first: number;
  readonly end: number;
  readonly qpos: number;
  readonly dof: number;
  readonly mass: number;
  readonly centre: Vec3;
  readonly linear: Vec3;
  /** About its centre of mass. */
  readonly angular: Vec3;
}

/** Less than this acceleration, in m/s², is rounding and not a contact. */
const UNSUPPORTED = 1e-9;

/** The momentum of some bodies of one tree, and their inertia, about the tree's centre of mass. */
function momentumOf(
  { cinert, cvel }: Views,
  first: number,
  end: number,
): { linear: Vec3; angular: Vec3; inertia: number[] } {
  let linear = ZERO, angular = ZERO;
  const inertia = [0, 0, 0, 0, 0, 0];
  for (let body = first; body < end; body++) {
    const at = 10 * body,
      [x, y, z] = vectorAt(cvel, 2 * body),
      velocity = vectorAt(cvel, 2 * body + 1);
    const moment: Vec3 = [cinert[at + 6], cinert[at + 7], cinert[at + 8]];
    const spinning: Vec3 = [
      cinert[at] * x + cinert[at + 3] * y + cinert[at + 4] * z,
      cinert[at + 3] * x + cinert[at + 1] * y + cinert[at + 5] * z,
      cinert[at + 4] * x + cinert[at + 5] * y + cinert[at + 2] * z,
    ];
    linear = add(linear, add(scale(velocity, cinert[at + 9]), cross([x, y, z], moment)));
    angular = add(angular, add(spinning, cross(moment, velocity)));
    for (let i = 0; i < 6; i++) inertia[i] += cinert[at + i];
  }
  return { linear, angular, inertia };
}

function isFlying({ qfrc_constraint }: Views, { instance, dof }: Member, index: number): boolean {
  const root = instance.blueprint.roots[index], mass = instance.blueprint.treeMasses[index];
  const at = dof + root.dof;
  return root.anchor < 0 && Math.abs(qfrc_constraint[at]) + Math.abs(qfrc_constraint[at + 1]) +
          Math.abs(qfrc_constraint[at + 2]) < UNSUPPORTED * mass;
}

function planFlight(views: Views, member: Member, index: number, substep: Substep): Flight {
  const { roots, treeMasses, weights } = member.instance.blueprint, root = roots[index];
  const first = member.body + root.node, end = member.body + root.end, mass = treeMasses[index];
  const centre = vectorAt(views.subtree_com, first), now = momentumOf(views, first, end);
  let force = ZERO, torque = ZERO;
  for (let body = first; body < end; body++) {
    const weight = scale(substep.gravity, weights[body - member.body]);
    const own = add(weight, vectorAt(views.xfrc_applied, 2 * body));
    const arm = subtract(vectorAt(views.xpos, body), centre);
    force = add(force, own);
    torque = add(torque, add(vectorAt(views.xfrc_applied, 2 * body + 1), cross(arm, own)));
  }
  const linear = add(now.linear, scale(force, substep.seconds));
  return {
    first,
    end,
    qpos: member.qpos + root.qpos,
    dof: member.dof + root.dof,
    mass,
    centre: add(centre, scale(add(now.linear, linear), substep.seconds / mass / 2)),
    linear,
    angular: add(now.angular, scale(torque, substep.seconds)),
  };
}

/**
 * Lists the jointed trees that the solver found to touch nothing. A lone link needs less: moving by
 * the velocity at the end of a step overshoots by half the step's change in it, which is taken off.
 */
export function planFlights(
  { model, data, views, members, isInMedium }: Workspace,
  substep: Substep,
): Flight[] {
  const flights: Flight[] = [];
  for (const member of members) {
    const { roots } = member.instance.blueprint;
    for (let index = 0; index < roots.length; index++) {
      if (!isFlying(views, member, index)) continue;
      const { node, end, qpos, dof } = roots[index];
      if (end === node + 1) {
        for (let i = 0; i < 3; i++) {
          views.qpos[member.qpos + qpos + i] -= substep.seconds ** 2 / 2 *
            views.qacc[member.dof + dof + i];
        }
      } else if (!isInMedium) {
        if (flights.length === 0) mujoco.mj_comVel(model, data);
        flights.push(planFlight(views, member, index, substep));
      }
    }
  }
  return flights;
}

/** Moves and spins each tree as a whole, by the little that its step left it off. */
export function correctFlights(
  { model, data, views }: Workspace,
  flights: readonly Flight[],
): void {
  if (flights.length === 0) return;
  mujoco.mj_kinematics(model, data);
  mujoco.mj_comPos(model, data);
  mujoco.mj_comVel(model, data);
  for (const { first, end, qpos, dof, mass, ...wanted } of flights) {
    const { linear, angular, inertia: [xx, yy, zz, xy, xz, yz] } = momentumOf(views, first, end);
    const inverse = new THREE.Matrix3(xx, xy, xz, xy, yy, yz, xz, yz, zz).invert();
    const spin = new THREE.Vector3(...subtract(wanted.angular, angular)).applyMatrix3(inverse)
      .toArray();
    const centre = vectorAt(views.subtree_com, first),
      arm = subtract(vectorAt(views.xpos, first), centre);
    const speed = add(scale(subtract(wanted.linear, linear), 1 / mass), cross(spin, arm));
    for (let i = 0, at = 9 * first; i < 3; i++, at++) {
      views.qpos[qpos + i] += wanted.centre[i] - centre[i];
      views.qvel[dof + i] += speed[i];
      views.qvel[dof + 3 + i] += views.xmat[at] * spin[0] + views.xmat[at + 3] * spin[1] +
        views.xmat[at + 6] * spin[2];
    }
  }
}
