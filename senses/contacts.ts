import type { Creature, Part } from "../model/creature/anatomy.ts";
import { scale } from "../model/math/vector.ts";
import { memo } from "../model/memo.ts";
import type { ContactEntry } from "../model/scene/readings.ts";
import type { Body } from "../model/scene/scene.ts";
import type { Contact } from "../physics/kinematics.ts";
import type { Sense } from "../physics/state.ts";
import { bodySense } from "./body_sense.ts";
import { sceneryOf } from "./scenery.ts";

/** A frame's contacts by slot, each turned so that the slot's own part is its `second`. */
export const contactsBySlot: (all: readonly Contact[]) => ReadonlyMap<number, readonly Contact[]> =
  memo((all: readonly Contact[]) => {
    const reversed = all.map(({ first, second, point, normal, force }) => (
      { first: second, second: first, point, normal: scale(normal, -1), force: scale(force, -1) }
    ));
    return Map.groupBy([...all, ...reversed], ({ second }) => second);
  });

/** An MJCF model brings its floor along. The force on that would cancel the force on its feet. */
function isOwn(creature: Creature, part: Part): boolean {
  return !creature.mjcf || part.skin !== undefined || !sceneryOf(creature).has(part);
}

const emptyReadings = new WeakSet<object>();

/** Whether a value is a reading of `contacts` with no entry to tell it by. */
export function isEmptyContacts(value: unknown): boolean {
  return emptyReadings.has(value as object);
}

/**
 * Each point at which something pressed on a body in the step that led to this frame, and the
 * force there. Where two of its own parts meet, each has an entry. Frame 0 has none. The scenery
 * of an MJCF model is not counted as part of its body, unless it has skin.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { box, contacts, floor, run, world } from "@cortex/cortex";
 *
 * const crate = box([1, 1, 1], { mass: 10, position: [0, 0.5, 0] });
 * const [{ senses }] = run(world([floor(), crate]), { senses: { feet: contacts(crate) } }).drop(60);
 * assert.equal(Math.round(senses.feet.reduce((sum, { force }) => sum + force[1], 0)), 98);
 * ```
 */
export function contacts(body: Body | string): Sense<ContactEntry[]> {
  return bodySense("contacts", body, (state, { body, first }) => {
    const bySlot = contactsBySlot(state.contacts);
    const entries = body.creature.parts.flatMap((part, i) =>
      (isOwn(body.creature, part) && bySlot.get(first + i) || []).map(
        ({ first: slot, point, normal, force }): ContactEntry => {
          const other = state.parts[slot];
          return {
            name: part.name,
            body: other.body.name,
            part: other.part.name,
            point: [...point],
            normal: [...normal],
            force: [...force],
          };
        },
      )
    );
    if (entries.length === 0) emptyReadings.add(entries);
    return entries;
  });
}
