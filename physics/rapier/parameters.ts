// Rapier's solver settings. Its JavaScript API has no setters for several that matter, so they are
// written into the snapshot of an empty world, which is then restored. The places are those of
// `IntegrationParameters` in the pinned version, and each is checked for its default first.

import { memo } from "../../model/memo.ts";
import type { RAPIER, Rapier } from "./builds.ts";
import { PER_METRE } from "./units.ts";

/** How stiff contacts between moving parts are, in Hz, at up to 60 steps a second. */
export const CONTACT_HZ = 120;

interface Setting {
  readonly at: number;
  readonly type: "Float32" | "Uint8";
  readonly from: number;
  readonly to: number;
}

const SETTINGS: Readonly<Record<string, Setting>> = {
  static_contact_softness: { at: 28, type: "Float32", from: 60, to: 120 },
  // The same figure caps how fast a joint is pushed back inside its limits, in rad/s.
  normalized_max_corrective_velocity: { at: 132, type: "Float32", from: 3, to: 1 * PER_METRE },
  normalized_max_linear_velocity: { at: 140, type: "Float32", from: 400, to: 400 * PER_METRE },
  // A pair would keep its old contacts until it had moved 5 cm, and hover past a table's edge.
  contact_recycling: { at: 177, type: "Uint8", from: 1, to: 0 },
  // Otherwise parts move before friction has had its say, and creep out of any grip.
  friction_in_bias_pass: { at: 182, type: "Uint8", from: 0, to: 1 },
};
const NO_RELAXING: Setting = { at: 160, type: "Uint8", from: 1, to: 0 };

/** Rapier's settings with and without its relaxing sweep. */
export type Parameters = Record<"relaxed" | "unrelaxed", RAPIER.IntegrationParameters>;

/** A world with nothing in it, which is never stepped or freed. */
export const emptyWorldOf: (rapier: Rapier) => RAPIER.World = memo((rapier: Rapier) =>
  new rapier.World({ x: 0, y: 0, z: 0 })
);

const emptySnapshotOf = memo((rapier: Rapier) => emptyWorldOf(rapier).takeSnapshot());

function withSettings(rapier: Rapier, settings: typeof SETTINGS): RAPIER.IntegrationParameters {
  const bytes = emptySnapshotOf(rapier).slice(), view = new DataView(bytes.buffer);
  for (const [name, { at, type, from, to }] of Object.entries(settings)) {
    if (view[`get${type}`](at, true) !== from) {
      throw new Error(`Rapier ${rapier.version()} does not keep ${name} where Cortex expects it.`);
    }
    view[`set${type}`](at, to, true);
  }
  using restored = emptyWorldOf(rapier).serializationPipeline.raw.deserializeAll(bytes)!;
  return new rapier.IntegrationParameters(restored.takeIntegrationParameters());
}

/** New settings for one world. Both must be freed. */
export function createParameters(rapier: Rapier): Parameters {
  const unrelaxed = { ...SETTINGS, num_internal_stabilization_iterations: NO_RELAXING };
  return { relaxed: withSettings(rapier, SETTINGS), unrelaxed: withSettings(rapier, unrelaxed) };
}
