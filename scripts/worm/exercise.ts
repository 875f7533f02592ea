// The thesis's short training: a fixed script of contractions that rests, curls and wiggles.

import { type Creature, motorProgram } from "../../mod.ts";
import { HINGES, type Routine, WORM, wormWorld } from "./worm.ts";

type Script = [frame: number, muscle: string, neurons: number][];

/** How long the exercise takes. */
export const EXERCISE_FRAMES = 700;

const pulse = (from: number, to: number, muscle: string, neurons: number): Script => [
  [from, muscle, neurons],
  [to, muscle, 0],
];

/** Closes the ring, holds it, and throws it open again. */
const curlScript = (start: number): Script =>
  HINGES.flatMap((hinge) => [
    ...pulse(start, start + 160, `${hinge}-flex`, 38),
    ...pulse(start + 160, start + 205, `${hinge}-ex`, 30),
  ]);

/** Pulls each hinge to and fro every 32 frames, a quarter of that after the one before. */
const wiggleScript = (start: number, cycles: number): Script =>
  Array.from({ length: cycles }, (_, cycle) =>
    HINGES.flatMap((hinge, i) => {
      const [at, neurons] = [start + 32 * cycle + 8 * i, i === 0 ? 32 : 19];
      return [
        ...pulse(at, at + 16, `${hinge}-flex`, neurons),
        ...pulse(at + 16, at + 32, `${hinge}-ex`, neurons),
      ];
    })).flat();

/** The exercise, which is the same every time and never meets a cube. */
export function exercise(worm: Creature): Routine {
  const script = [...curlScript(50), ...wiggleScript(360, 8)];
  return { world: wormWorld(worm), act: motorProgram(WORM, script) };
}
