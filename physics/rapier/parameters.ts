// Rapier's solver settings. Its JavaScript API has no setters for several that matter, so they are
// written into the snapshot of an empty world, which is then restored. The places are those of
// `IntegrationParameters` in the pinned version, and each is checked for its default first.

import { memo } from "../../model/memo.ts";
import type { RAPIER, Rapier } from "./builds.ts";
import { PER_METRE } from "./units.ts";

interface Setting {
  readonly at: number;
  readonly type: "Float32" | "Uint8";
  readonly from: number;
  readonly to: number;
}

const SETTINGS: Readonly<Record<string, Setting>> = {
  // The same figure caps how fast a joint is pushed back inside its limits, in rad/s.
  normalized_max_corrective_velocity: { at: 132, type: "Float32", from: 3, to: 1 * PER_METRE },
  normalized_max_linear_velocity: { at: 140, type: "Float32", from: 400, to: 400 * PER_METRE },
  // A pair would keep its old contacts until it had moved 5 cm, and hover past a table's edge.
  contact_recycling: { at: 177, type: "Uint8", from: 1, to: 0 },
};
const NO_STABILIZATION: Setting = { at: 160, type: "Uint8", from: 1, to: 0 };

/** The settings that differ between worlds, and cannot be changed in place. */
export interface HiddenSettings {
  /** The frequency of contacts with fixed parts. */
  readonly fixedHz: number;
  /**
   * Whether friction acts before parts move in an iteration, and not only after. Without that
   * things creep out of a grip, and with it a heavy body trembles a little on light feet.
   */
  readonly hasEarlyFriction: boolean;
  /** The share of a contact's impulse that the next iteration starts from. */
  readonly warmStart: number;
}

/** Rapier's settings with and without its stabilization sweep. */
export interface Parameters extends HiddenSettings {
  readonly stabilized: RAPIER.IntegrationParameters;
  readonly unstabilized: RAPIER.IntegrationParameters;
}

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

/** New settings for one world. */
export function createParameters(rapier: Rapier, hidden: HiddenSettings): Parameters {
  const { fixedHz, hasEarlyFriction, warmStart } = hidden;
  const own: typeof SETTINGS = {
    ...SETTINGS,
    static_contact_softness: { at: 28, type: "Float32", from: 60, to: fixedHz },
    warmstart_coefficient: { at: 36, type: "Float32", from: 1, to: warmStart },
    friction_in_bias_pass: { at: 182, type: "Uint8", from: 0, to: Number(hasEarlyFriction) },
  };
  return {
    fixedHz,
    hasEarlyFriction,
    warmStart,
    stabilized: withSettings(rapier, own),
    unstabilized: withSettings(rapier, {
      ...own,
      num_internal_stabilization_iterations: NO_STABILIZATION,
    }),
  };
}

/** Whether two worlds' settings are the same. */
export function areAlike(a: HiddenSettings, b: HiddenSettings): boolean {
  return a.fixedHz === b.fixedHz && a.hasEarlyFriction === b.hasEarlyFriction &&
    a.warmStart === b.warmStart;
}

/** Gives the memory of settings back. */
export function freeParameters({ stabilized, unstabilized }: Parameters): void {
  stabilized.free();
  unstabilized.free();
}
