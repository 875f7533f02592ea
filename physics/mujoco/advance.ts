// Takes a group through a substep, and turns what goes wrong in MuJoCo into our own errors.

import type { ContactLog } from "./contacts/log.ts";
import type { Rows } from "./dynamics/rows.ts";
import { canIntegrate, ownSubstep, plainSubstep } from "./dynamics/substep.ts";
import type { Instance } from "./instance.ts";
import { recoverFrom } from "./library.ts";
import type { Substep } from "./schedule.ts";
import { loadGroup, readGroup, storeGroup } from "./transfer.ts";
import { CONTACTS_FULL, ROWS_FULL } from "./views.ts";
import { type Group, isStale, type Workspace } from "./workspace.ts";
import { discard, enlarge, keyOf, workspaceFor } from "./workspaces.ts";

/** MuJoCo's numbers for its warnings of numbers that have blown up, after which it resets. */
const BAD_POSITION = 3, BAD_MOTION = [4, 5], BAD_CONTROL = 6;
/** MuJoCo takes a greater position, velocity or acceleration for a sign of instability. */
const HUGE = 1e10;

/** Thrown when the simulation has become unstable. `stepWorld` words it for the user. */
export class Instability extends Error {
  constructor(readonly instance: Instance, readonly part: number) {
    super("The simulation is unstable.");
  }
}

/** The body with the degree of freedom `dof`, and the part that this moves. */
function blame({ model, members, models }: Workspace, group: Group, dof: number): Instability {
  const body = model.dof_bodyid[Math.min(dof, model.nv - 1)];
  const index = models.findIndex(({ bodies }) => bodies.includes(body));
  if (index >= 0) return new Instability(group.models[index], models[index].bodies.indexOf(body));
  const member = members.findLast((each) => each.body <= body);
  if (!member) return new Instability(group.models[0], 0);
  const { blueprint, model: { links } } = member.instance;
  return new Instability(
    member.instance,
    links[blueprint.nodes[body - member.body]?.link ?? 0].parts[0],
  );
}

function firstUnstable({ views: { qvel, qacc } }: Workspace): number {
  for (let dof = 0; dof < qvel.length; dof++) {
    if (!(Math.abs(qvel[dof]) < HUGE && Math.abs(qacc[dof]) < HUGE)) return dof;
  }
  return -1;
}

/** What is wrong with a workspace after a substep, if anything. */
function faultIn(workspace: Workspace, group: Group): Error | "full" | undefined {
  const { warnings } = workspace.views,
    isRaised = (kind: number): boolean => warnings[2 * kind + 1] > 0;
  if (isRaised(CONTACTS_FULL) || isRaised(ROWS_FULL)) return "full";
  if (isRaised(BAD_CONTROL)) {
    return new RangeError(
      `A motor of an MJCF model is driven to over ${HUGE}, which MuJoCo refuses.`,
    );
  }
  const reset = BAD_MOTION.find(isRaised);
  const dof = reset ? warnings[2 * reset] : isRaised(BAD_POSITION) ? 0 : firstUnstable(workspace);
  return dof < 0 ? undefined : blame(workspace, group, dof);
}

/**
 * Takes a substep in a group's workspace, again if that was too small. It stores nothing, and
 * returns nothing if the substep is too long.
 */
function attempt(
  group: Group,
  key: string,
  substep: Substep,
  outside?: Float64Array,
): { workspace: Workspace; rows: Rows } | undefined {
  while (true) {
    const workspace = workspaceFor(group, key);
    let rows: Rows | undefined, fault: Error | "full" | undefined;
    loadGroup(workspace, group);
    try {
      rows = group.own.length > 0
        ? ownSubstep(workspace, group, substep)
        : plainSubstep(workspace, group, substep, outside);
      if (isStale(workspace)) continue;
      fault = faultIn(workspace, group);
    } catch (thrown) {
      const { message } = recoverFrom(thrown);
      fault = /out of memory|arena/.test(message)
        ? "full"
        : new Error(`The MuJoCo engine cannot take a step: ${message}`, { cause: thrown });
    }
    if (!fault) return rows && { workspace, rows };
    if (fault === "full" && enlarge(group, key)) continue;
    discard(key);
    throw fault !== "full" ? fault : new RangeError(
      "The world has more contacts than fit into MuJoCo's memory. Use fewer bodies that touch, " +
        "simpler collision shapes, or the default engine.",
    );
  }
}

/** The forces of contacts with our geoms on the velocities of the MJCF models. */
function forcesOnModels({ contacts, geoms, own, views }: Workspace, rows: Rows): Float64Array {
  const forces = new Float64Array(views.qvel.length);
  for (let row = 0; row < rows.count; row++) {
    const contact = rows.id(row);
    if (!rows.isContact(row)) continue;
    if (![0, 1].some((side) => geoms[contacts.geom(contact, side)]?.isOurs)) continue;
    rows.addForces(row, forces);
  }
  return forces.subarray(own.dofs);
}

/** Advances a group by a substep, and logs its contacts. */
export function advance(group: Group, key: string, substep: Substep, log: ContactLog): void {
  const finish = (workspace: Workspace, rows: Rows, bodies: Group, onlyOurs: boolean): void => {
    storeGroup(workspace, bodies);
    log.add(workspace, onlyOurs ? group : bodies, rows, onlyOurs, substep.share);
    if (substep.isRead) log.follow(workspace, () => readGroup(workspace, bodies));
  };
  const taken = attempt(group, key, substep);
  if (!taken) {
    const { seconds, share, halvings, left } = substep;
    const half = { ...substep, seconds: seconds / 2, share: share / 2, halvings: halvings + 1 };
    advance(group, key, { ...half, left: 2 * left + 1, isRead: false }, log);
    return advance(group, key, { ...half, left: 2 * left }, log);
  }
  const { workspace, rows } = taken;
  if (group.own.length === 0 || canIntegrate(workspace)) {
    return finish(workspace, rows, group, false);
  }

  // Other integrators solve for themselves. The models take the step again without our bodies,
  // under the forces that those were found to exert.
  const outside = forcesOnModels(workspace, rows), models = { own: [], models: group.models };
  finish(workspace, rows, { own: group.own, models: [] }, true);
  const alone = attempt(models, keyOf(models), substep, outside)!;
  finish(alone.workspace, alone.rows, models, false);
}
