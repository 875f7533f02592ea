// The sounds of collisions.

import type { Sound } from "../../model/media/media.ts";
import { seededRandom } from "../../model/math/random.ts";
import { dot, subtract, type Vec3, ZERO } from "../../model/math/vector.ts";
import { sizeOf } from "../geometry/solid.ts";
import { PLAIN_VOICE, type Play } from "./voice.ts";
import { type Contact, type Kinematics, velocityAt } from "../kinematics.ts";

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

/** The sounds of the parts that met hard enough in the substep between two kinematics. */
export function impactsOf(
  contacts: readonly Contact[],
  before: Kinematics,
  after: Kinematics,
): Play[] {
  // Two parts may touch at several points, and still make one sound.
  const pairs = Map.groupBy(contacts, ({ first, second }) => `${first} ${second}`);
  return [...pairs.values()].flatMap((touches) => impactOf(touches, before, after) ?? []);
}

function impactOf(
  touches: readonly Contact[],
  before: Kinematics,
  after: Kinematics,
): Play | undefined {
  const slots = [touches[0].first, touches[0].second];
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
  const halfOctaves = Math.round(
    -Math.log2(Math.min(...slots.map((slot) => sizeOf(after.bodyIndex.solids[slot]))) / 0.3),
  );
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
