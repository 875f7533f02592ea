// A small creature on two wheels, with three ears and a chirp.

import { type Creature, creature, type Sound } from "../../mod.ts";

/** A kind of cricket. Each pitch fits a whole number of times in a frame, so none leaks into another. */
export interface Kind {
  readonly color: string;
  readonly hertz: number;
}

export const KINDS: readonly Kind[] = [
  { color: "#e8833a", hertz: 300 },
  { color: "#3a8fe8", hertz: 420 },
  { color: "#56b870", hertz: 540 },
];

/** Between any two ears. It is under half a wavelength, so a phase means only one bearing. */
export const EAR_SPACING = 0.3;
export const NEURONS = 40;
export const CHIRP_FRAMES = 4;

const SIDES = [["left", -1], ["right", 1]] as const;

/** A disc, so that two who bump slide past each other. */
function shell() {
  const corners = 16;
  const ring = (radius: number, y: number) =>
    Array.from({ length: corners }, (_, i) => 2 * Math.PI * i / corners)
      .flatMap((angle) => [radius * Math.cos(angle), y, -radius * Math.sin(angle)]);
  const indices = Array.from({ length: corners }, (_, a) => {
    const b = (a + 1) % corners, [c, d] = [a + corners, b + corners];
    return [a, b, d, a, d, c, ...a > 0 && b > 0 ? [0, b, a, corners, c, d] : []];
  });
  const positions = Float32Array.of(...ring(0.35, -0.09), ...ring(0.35, 0.09));
  return { positions, indices: Uint32Array.from(indices.flat()) };
}

/** A cricket that faces +x. Each wheel has a muscle that turns it `-forth` and one `-back`. */
export function cricket({ color }: Kind): Creature {
  const hub = (side: number) => [0.03, 0.12, 0.19 * side] as const;
  return creature({
    parts: [
      { name: "body", mesh: shell(), position: [0, 0.1, 0], mass: 2, friction: 0, color },
      ...SIDES.map(([name, side]) => (
        { name, sphere: 0.12, position: hub(side), friction: 1.5, color: "#303540" }
      )),
    ],
    joints: SIDES.map(([name, side]) => ({
      name,
      type: "hinge",
      parts: ["body", name],
      position: hub(side),
      axis: [0, 0, 1],
      collide: false,
      damping: 0.15,
    })),
    muscles: SIDES.flatMap(([part]) =>
      ([["forth", -1], ["back", 1]] as const).map(([way, sign]) => (
        {
          name: `${part}-${way}`,
          part,
          against: "body",
          axis: [0, 0, sign],
          pool: NEURONS,
          strength: 2,
        }
      ))
    ),
    // Two alone could not tell ahead from behind.
    ears: [
      ...SIDES.map(([name, side]) => ({
        name,
        position: [0, 0.2, side * EAR_SPACING / 2] as const,
      })),
      { name: "tail", position: [-EAR_SPACING * Math.sqrt(3) / 2, 0.2, 0] as const },
    ].map((ear) => ({ ...ear, part: "body" })),
  });
}

/** A note of amplitude 1 that swells and fades. */
export function chirp({ hertz }: Kind): Sound {
  const rate = 12000, length = rate * CHIRP_FRAMES / 60;
  const samples = new Float32Array(length)
    .map((_, i) =>
      Math.sin(Math.PI * i / length) ** 0.5 * Math.sin(2 * Math.PI * hertz * i / rate)
    );
  return { rate, samples };
}
