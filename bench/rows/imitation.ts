// How EMPATH's two costly halves compare with real time, on the worm at play.

import { align, imitate, phiSpace, run } from "../../mod.ts";
import { film, type Shot } from "../../scripts/empath/footage.ts";
import { freePlay } from "../../scripts/worm/free_play.ts";
import { train } from "../../scripts/worm/training.ts";
import { loadWorm, senses, WORM, wormWorld } from "../../scripts/worm/worm.ts";
import type { Row } from "../row.ts";

/** Long enough for a round of every game. */
const SECONDS = 32;

function millisecondsOf(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export default async function rows(): Promise<Row[]> {
  const worm = await loadWorm(), experience = phiSpace(train(worm, "play", 1));
  const { world, act } = freePlay(worm, 2);
  const postures = [
    ...run(world, { senses, act, frames: SECONDS * world.fps }).map((f) => f.senses.joints),
  ];
  const imitating = millisecondsOf(() => {
    using imagine = imitate(wormWorld(worm), WORM, { senses, experience });
    for (const joints of postures) imagine(joints);
  });

  const { camera, background, fps, shots } = film(worm, 2, [8, 3, 2]);
  const pictures = [...Iterator.from(shots as Iterable<Shot>).take(SECONDS * fps)];
  const watching = millisecondsOf(() => {
    const find = align(worm, camera, { background, experience, fps });
    using imagine = imitate(wormWorld(worm), WORM, { senses, experience });
    pictures.forEach(({ image }, i) => imagine({ joints: find(image).joints, time: i / fps }));
  });

  return [{
    work: "EMPATH: `imitate` on the worm, against real time",
    detail: `${(imitating / postures.length).toFixed(1)} ms a frame at ${world.fps} a second`,
    value: 1000 * SECONDS / imitating,
    unit: "×",
    atLeast: 2,
  }, {
    work: "EMPATH: `align` and `imitate` on a 320 × 240 film, against real time",
    detail: `${(watching / pictures.length).toFixed(1)} ms a picture at ${fps} a second`,
    value: 1000 * SECONDS / watching,
    unit: "×",
    atLeast: 1,
  }];
}
