import type { PressureEntry } from "../../model/scene/readings.ts";
import type { Body } from "../../model/scene/scene.ts";
import { broadphaseOf } from "../../physics/broadphase.ts";
import { poseAt } from "../../physics/kinematics.ts";
import type { Sense } from "../../physics/state.ts";
import { bodySense } from "../body_sense.ts";
import { contactsBySlot } from "../contacts.ts";
import { skinIndex } from "../touch/skin_index.ts";
import { contactPatch } from "./contact_patch.ts";
import { loadsOf } from "./load.ts";
import { spreadLoad } from "./spread.ts";

/**
 * The newtons on each feeler of each part with skin, in the step that led to this frame. Each
 * contact's force is shared among the feelers of its whole patch.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, creature, floor, pressure, run, withSenses, world } from "@cortex/cortex";
 *
 * const brick = creature({ parts: [{ name: "brick", box: [0.2, 0.1, 0.1], position: [0, 0.05, 0] }] });
 * const resting = body(withSenses(brick, { skin: { spacing: 0.02 } }));
 * const [{ senses }] = run(world([floor(), resting]), { senses: { skin: pressure(resting) } }).drop(60);
 * const loaded = senses.skin[0].normal.filter((newtons) => newtons > 0);
 * assert.equal(loaded.length, 10 * 5);
 * assert.equal(loaded.reduce((a, b) => a + b).toFixed(1), "9.8");
 * ```
 */
export function pressure(body: Body | string): Sense<PressureEntry[]> {
  return bodySense("pressure", body, ({ kinematics, contacts }, { body, first }) => {
    const bySlot = contactsBySlot(contacts), { skinned, lengths: all } = skinIndex(body.creature);
    // One buffer serves the whole body, since making a buffer costs as much as filling it.
    const { buffer } = new Float32Array(4 * all.length);
    return skinned.map((each) => {
      const skin = each.part.skin!, { width, height, pixels, lengths: { length } } = skin;
      const normal = new Float32Array(buffer, 16 * each.first, length);
      const shear = new Float32Array(buffer, 16 * each.first + 4 * length, 3 * length);
      const slot = first + each.index, own = bySlot.get(slot);
      for (const load of own ? loadsOf(own, poseAt(kinematics, slot)) : []) {
        spreadLoad(
          skin,
          contactPatch(broadphaseOf(kinematics), slot, each, load),
          load,
          normal,
          shear,
        );
      }
      return {
        name: each.part.name,
        width,
        height,
        pixels,
        topology: each.topology,
        normal,
        shear,
      };
    });
  });
}
