// The sounds of collisions.

import type { RAPIER } from "../../deps.ts";
import type { Sound } from "../../model/media/media.ts";
import { seededRandom } from "../../model/math/random.ts";
import { dot, scale, subtract, type Vec3, ZERO } from "../../model/math/vector.ts";
import { sizeOf } from "../rapier/colliders.ts";
import { fromRapierVector } from "../rapier/builds.ts";
import { PLAIN_VOICE, type Play } from "./voice.ts";
import { type Kinematics, velocityAt } from "../kinematics.ts";

/** Parts that lose less speed than this to each other, in m/s, are settling, not hitting. */
const GENTLEST = 0.25;
/** The gain of 1 kg stopped from 1 m/s. It grows with the root of the energy lost. */
const GAIN = 0.1;

/** A short knock: a burst of noise over three dying partials, as from struck wood. */
function knock(): Sound {
  const rate = 44100, random = seededRandom(1);
  const samples = Float32Array.from({ length: 0.12 * rate }, (_, i) => {
    const t = i / rate;
    const partial = (hz: number, decay: number): number =>
      Math.sin(2 * Math.PI * hz * t) * Math.exp(-decay * t);
    return 0.5 * partial(400, 60) + 0.25 * partial(1080, 110) + 0.1 * partial(2150, 200) +
      0.3 * (random() - 0.5) * Math.exp(-700 * t);
  });
  return { rate, samples };
}

let madeKnock: Sound | undefined;

/** Two parts that pressed on each other, and where. Each normal points from the first. */
interface Pressing {
  readonly slots: readonly number[];
  readonly touches: { readonly point: Vec3; readonly normal: Vec3 }[];
}

/** The sounds of the parts that met hard enough in the step between two stages. */
export function impactsOf(
  physics: RAPIER.World,
  events: RAPIER.EventQueue,
  slotOf: (handle: number) => number,
  before: Kinematics,
  after: Kinematics,
): Play[] {
  const pairs: number[][] = [], pressings = new Map<string, Pressing>();
  // Only collects: a throw inside one of Rapier's callbacks would leave the world locked.
  events.drainContactForceEvents((event) => pairs.push([event.collider1(), event.collider2()]));
  for (const pair of pairs) {
    // A part may have several colliders, and still makes one sound.
    const [a, b] = pair.map((handle) => physics.getCollider(handle))
      .map((collider) => ({ collider, slot: slotOf(collider.parent()!.handle) }))
      .sort((a, b) => a.slot - b.slot);
    const slots = [a.slot, b.slot],
      pressing = pressings.get(slots.join()) ?? { slots, touches: [] };
    pressings.set(slots.join(), pressing);
    physics.contactPair(a.collider, b.collider, (manifold, isFlipped) => {
      const normal = scale(fromRapierVector(manifold.normal()), isFlipped ? -1 : 1);
      for (let i = 0; i < manifold.numSolverContacts(); i++) {
        pressing.touches.push({ point: fromRapierVector(manifold.solverContactPoint(i)!), normal });
      }
    });
  }
  return [...pressings.values()].flatMap((pressing) => impactOf(pressing, before, after) ?? []);
}

function impactOf(
  { slots, touches }: Pressing,
  before: Kinematics,
  after: Kinematics,
): Play | undefined {
  let hardest = GENTLEST, position: Vec3 | undefined;
  for (const { point, normal } of touches) {
    const [was, is] = [before, after].map((kinematics) =>
      dot(
        normal,
        subtract(velocityAt(kinematics, slots[0], point), velocityAt(kinematics, slots[1], point)),
      )
    );
    const lost = was - Math.max(0, is);
    if (lost > hardest) [hardest, position] = [lost, point];
  }
  if (!position) return undefined;

  const parts = slots.map((slot) => after.bodyIndex.parts[slot].part);
  const reducedMass = 1 / parts.reduce((sum, { mass }) => sum + (mass && 1 / mass), 0);
  // Small things ring higher. Whole half-octaves keep the resampled copies few.
  const halfOctaves = Math.round(-Math.log2(Math.min(...parts.map(sizeOf)) / 0.3));
  const pitch = 2 ** (Math.max(-3, Math.min(4, halfOctaves)) / 2);
  return {
    type: "play",
    sound: madeKnock ??= knock(),
    voice: { ...PLAIN_VOICE, gain: GAIN * hardest * Math.sqrt(reducedMass), pitch },
    position,
    velocity: ZERO,
    direction: ZERO,
  };
}
