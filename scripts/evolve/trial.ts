// The experiment that the workers run: one genome in, the metres that it travels out.

import { run } from "../../mod.ts";
import { course, FRAMES, groundPosition, SETTLING } from "./course.ts";
import type { Genome } from "./genome.ts";
import { violation } from "./validate.ts";

/** How far the centre of mass moves over the ground. It throws if the body blows up. */
export function travel({ runner, world, senses, act }: ReturnType<typeof course>): number {
  let start: number[] = [];
  let last;
  for (const frame of run(world, { frames: FRAMES, senses, act })) {
    const reason = last && violation(runner.creature, last.senses.parts, frame.senses.parts);
    if (reason) throw new Error(`The body blew up at frame ${frame.index}: ${reason}.`);
    if (frame.index === SETTLING) start = groundPosition(runner, frame);
    last = frame;
  }
  const [x, z] = groundPosition(runner, last!);
  return Math.hypot(x - start[0], z - start[1]);
}

export default (genome: Genome): number => travel(course(genome));
