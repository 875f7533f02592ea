// The experiment that the benchmark's workers run.

import { body, floor, run, touch, world } from "../../mod.ts";
import { keepWiggling } from "../../scripts/worm/moves.ts";
import { loadWorm } from "../../scripts/worm/worm.ts";

const creature = await loadWorm();

/** Drops a worm from a height and lets it wiggle for 10 s. The result depends on every frame. */
export default function (height: number): number {
  const worm = body(creature, { position: [0, height, 0] });
  const options = { frames: 600, senses: { skin: touch(worm) }, act: keepWiggling };
  return run(world([floor(), worm]), options)
    .reduce((sum, { senses }) => sum + senses.skin[2].distance[0], 0);
}
