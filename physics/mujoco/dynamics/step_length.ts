// Tells, once a substep has been solved, whether it should be taken in two halves instead. The
// schedule only knows the speeds at the start of a frame.

import type { Views } from "../views.ts";
import type { Member, Workspace } from "../workspace.ts";

/** How often a substep may be halved. */
export const MAX_HALVINGS = 6;
/** How far in radians a joint may turn in a substep. */
const MAX_TURN = 0.4;
/** How much further it may turn than its speed foretold. */
export const MAX_SURPRISE = 0.1;

function turnsTooFar(
  { qvel, qacc }: Views,
  first: number,
  count: number,
  seconds: number,
): boolean {
  for (let dof = first; dof < first + count; dof++) {
    const before = seconds * Math.abs(qvel[dof]);
    const after = seconds * Math.abs(qvel[dof] + seconds * qacc[dof]);
    if (after > MAX_TURN || after > before + MAX_SURPRISE) return true;
  }
  return false;
}

function outrunsItsContacts(
  { qvel, qacc }: Views,
  first: number,
  seconds: number,
  thickness: number,
): boolean {
  let before = 0, after = 0;
  for (let dof = first; dof < first + 3; dof++) {
    before += qvel[dof] ** 2;
    after += (qvel[dof] + seconds * qacc[dof]) ** 2;
  }
  return seconds * (Math.sqrt(after) - Math.sqrt(before)) > thickness / 4;
}

function isTooLongFor(
  views: Views,
  { instance: { blueprint }, dof }: Member,
  seconds: number,
): boolean {
  for (const layout of blueprint.joints) {
    if (layout.joint.type === "slider") continue;
    if (turnsTooFar(views, dof + layout.dof, layout.dofs, seconds)) return true;
  }
  for (const root of blueprint.roots) {
    if (root.anchor >= 0) continue;
    if (outrunsItsContacts(views, dof + root.dof, seconds, blueprint.thickness)) return true;
    if (!blueprint.isBall && turnsTooFar(views, dof + root.dof + 3, 3, seconds)) return true;
  }
  return false;
}

/** Whether the substep that has just been solved is too long. */
export function isTooLong({ views, members, contacts }: Workspace, seconds: number): boolean {
  return contacts.hasGlancingBlow || members.some((member) => isTooLongFor(views, member, seconds));
}
