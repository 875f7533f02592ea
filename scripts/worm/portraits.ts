// The picture in docs/empath.md: the worm in the midst of each action, by its own predicates.

import { camera, drawPicture, type PictureMark, run, saveImage, type State } from "../../mod.ts";
import { script } from "../lib/script.ts";
import { freePlay } from "./free_play.ts";
import { labelOf, LABELS } from "./predicates.ts";
import { type Experience, loadWorm, senses, sideView } from "./worm.ts";

const [WIDTH, HEIGHT, COLUMNS] = [400, 260, 3];
/** An action is pictured when it has lasted this many frames. */
const SETTLED = 45;

await script({
  about: "Renders the worm in each of its actions.",
  flags: { out: { type: "string", value: "FILE", default: "out/worm.png", help: "The picture" } },
}, async ({ out }) => {
  const { world, act } = freePlay(await loadWorm(), 1);
  const look = { width: WIDTH, height: HEIGHT, shadows: true, antialias: true };
  const photo = camera({ ...sideView(world), ...look });
  const lived: Experience[number][] = [];
  const pictured = new Set<string>();
  const marks: PictureMark[] = [];
  let held = { label: "", frames: 0 };
  // The camera is a sense like any other, and may be read later from a kept state.
  const withState = { ...senses, state: (state: State) => state };
  for (const frame of run(world, { senses: withState, act, frames: 3600 })) {
    lived.push(frame);
    const label = labelOf(lived);
    held = { label, frames: label === held.label ? held.frames + 1 : 1 };
    const isFlatForNow = label === "wiggling" && frame.senses.joints[1].roll > -0.2;
    if (held.frames < SETTLED || pictured.has(label) || isFlatForNow) continue;
    const place = LABELS.indexOf(label);
    const [x, y] = [WIDTH * (place % COLUMNS), HEIGHT * Math.floor(place / COLUMNS)];
    pictured.add(label);
    marks.push(
      { type: "image", image: photo(frame.senses.state), x, y },
      { type: "text", text: label, x: x + 12, y: y + 18, size: 16, color: "#0f131a" },
    );
  }
  await saveImage(out, drawPicture(COLUMNS * WIDTH, 2 * HEIGHT, marks));
  console.error(`Wrote ${out}`);
});
