// Reads Rapier's contacts.

import { scale, ZERO } from "../../model/math/vector.ts";
import type { Contact } from "../kinematics.ts";
import type { RapierBody } from "./bodies.ts";
import { fromRapierVector, type RAPIER } from "./builds.ts";

/** The contacts of the pairs that pressed on each other in the last step. */
export function contactsOf(
  physics: RAPIER.World,
  events: RAPIER.EventQueue,
  bodies: readonly RapierBody[],
): Contact[] {
  const slots = new Map(bodies.flatMap(({ handles }) => handles).map((handle, i) => [handle, i]));
  const pairs: number[][] = [], contacts: Contact[] = [];
  // Only collects: a throw inside one of Rapier's callbacks would leave the world locked.
  events.drainContactForceEvents((event) => pairs.push([event.collider1(), event.collider2()]));
  for (const pair of pairs) {
    const [a, b] = pair.map((handle) => physics.getCollider(handle))
      .map((collider) => ({ collider, slot: slots.get(collider.parent()!.handle)! }))
      .sort((a, b) => a.slot - b.slot);
    physics.contactPair(a.collider, b.collider, (manifold, isFlipped) => {
      const normal = scale(fromRapierVector(manifold.normal()), isFlipped ? -1 : 1);
      for (let i = 0; i < manifold.numSolverContacts(); i++) {
        const point = fromRapierVector(manifold.solverContactPoint(i)!);
        contacts.push({ first: a.slot, second: b.slot, point, normal, force: ZERO });
      }
    });
  }
  return contacts;
}
