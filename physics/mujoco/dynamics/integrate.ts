// Advances our own bodies' coordinates by a substep.

import type { Substep } from "../schedule.ts";
import type { Views } from "../views.ts";
import type { Member } from "../workspace.ts";

/** Turns the quaternion at `at` by the vector (x, y, z), which is in its own frame. */
function turn(qpos: Float64Array, at: number, x: number, y: number, z: number): void {
  const angle = Math.sqrt(x * x + y * y + z * z);
  if (angle === 0) return;
  const s = Math.sin(angle / 2) / angle, c = Math.cos(angle / 2);
  const a = qpos[at], i = qpos[at + 1], j = qpos[at + 2], k = qpos[at + 3];
  const shrink = 1 / Math.sqrt(a * a + i * i + j * j + k * k);
  qpos[at] = shrink * (a * c - s * (i * x + j * y + k * z));
  qpos[at + 1] = shrink * (i * c + s * (a * x + j * z - k * y));
  qpos[at + 2] = shrink * (j * c + s * (a * y + k * x - i * z));
  qpos[at + 3] = shrink * (k * c + s * (a * z + i * y - j * x));
}

/** Moves a body by the velocities that `mean` leads to, and gives it those that `qacc` leads to. */
export function integrate(
  views: Views,
  member: Member,
  mean: Float64Array,
  substep: Substep,
): void {
  const { qpos, qvel, qacc } = views, { seconds } = substep, { blueprint, state } = member.instance;
  const travel = (dof: number): number => seconds * (qvel[dof] + seconds * mean[dof]);
  for (const joint of blueprint.joints) {
    const at = member.qpos + joint.qpos, dof = member.dof + joint.dof;
    if (joint.dofs === 1) qpos[at] += travel(dof);
    else turn(qpos, at, travel(dof), travel(dof + 1), travel(dof + 2));
  }
  for (const root of blueprint.roots) {
    const at = member.qpos + root.qpos, dof = member.dof + root.dof;
    if (root.dof < 0) continue;
    for (let i = 0; i < 3; i++) qpos[at + i] += travel(dof + i);
    turn(qpos, at + 3, travel(dof + 3), travel(dof + 4), travel(dof + 5));
    if (root.anchor >= 0 && substep.left === 0) {
      qpos.set(state.anchors.subarray(7 * root.anchor, 7 * root.anchor + 7), at);
    }
  }
  for (let dof = member.dof; dof < member.dof + blueprint.nv; dof++) {
    qvel[dof] += seconds * qacc[dof];
  }
}
