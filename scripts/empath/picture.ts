// The picture of the video pipeline in the docs: what `--record` shows in the midst of some
// actions.

import { drawPicture, type Image, phiSpace, saveImage } from "../../mod.ts";
import { script } from "../lib/script.ts";
import { observerOf } from "../worm/observers.ts";
import type { Label } from "../worm/predicates.ts";
import { train } from "../worm/training.ts";
import { seedsOf } from "../worm/trial.ts";
import { loadWorm } from "../worm/worm.ts";
import { film } from "./footage.ts";
import { read } from "./reading.ts";
import { storyboard } from "./storyboard.ts";
import { FILM_FRAMES } from "./video.ts";

const SHOWN: readonly Label[] = ["draped", "grand circle"];
/** An action is pictured when it has been named in this many pictures. */
const SETTLED = 20;

await script({
  about: "Draws the video, the fitted body, the imagined skin and the label, for two actions.",
  flags: { out: { type: "string", value: "FILE", default: "out/video.png", help: "The picture" } },
}, async ({ out }) => {
  const worm = await loadWorm(), seeds = seedsOf(1);
  const experience = phiSpace(train(worm, "play", seeds.training));
  const footage = film(worm, seeds.watched, [6.5, 3, 2.5]);
  using imagine = observerOf(worm, experience, "imitate");
  using board = storyboard(worm, footage.camera);
  const labels: Label[] = [], rows: Image[] = [];
  for await (const reading of read(worm, experience, imagine, footage, 2 * FILM_FRAMES)) {
    labels.push(reading.label);
    const count = labels.filter((label) => label === reading.label).length;
    if (count === SETTLED && SHOWN.includes(reading.label)) rows.push(board.draw(reading));
    if (rows.length === SHOWN.length) break;
  }
  const [{ width, height }] = rows;
  const marks = rows.map((image, i) => ({ type: "image", image, x: 0, y: i * height } as const));
  await saveImage(out, drawPicture(width, height * rows.length, marks));
  console.error(`Wrote ${out}`);
});
