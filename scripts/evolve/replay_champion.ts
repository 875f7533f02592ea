// Shows one creature's trial.

import type { Show } from "../lib/simulation.ts";
import { course, groundPosition, SETTLING } from "./course.ts";
import type { Genome } from "./genome.ts";

/** Runs a genome through `show`, just as it was evaluated. */
export async function replayChampion(genome: Genome, show: Show): Promise<void> {
  const { runner, world, senses, act } = course(genome);
  let start: number[] = [], caption = "settling";
  const frames = show(world, {
    senses,
    act,
    title: "The champion",
    caption: () => caption,
    camera: { follow: runner, position: [2.5, 1.6, 3] },
  });
  for await (const frame of frames) {
    const [x, z] = groundPosition(runner, frame);
    if (frame.index <= SETTLING) start = [x, z];
    else caption = `${Math.hypot(x - start[0], z - start[1]).toFixed(2)} m`;
  }
}
