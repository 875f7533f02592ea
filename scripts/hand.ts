// The thesis's last demonstration: a hand that feels and sees its own fist, then flings a block.

import type { Frame, Readings } from "../mod.ts";
import { act, CUES, curl, FINGERS, loadHand, senses } from "./hand/story.ts";
import { simulationScript } from "./lib/simulation.ts";
import { studio } from "./lib/studio.ts";

type Feelings = Readings<typeof senses>;

const CAPTIONS = [
  [CUES.launch, "It launches the block"],
  [CUES.block, "A red block appears with a tone"],
  [CUES.open, "It opens"],
  [0, "The hand curls its fingers, and feels and sees them"],
] as const;

function describe({ time, senses }: Frame<Feelings>): string {
  const touched = senses.skin.reduce(
    (sum, { distance, length }) => sum + distance.filter((d, i) => d < length[i]).length,
    0,
  );
  const { values, labels } = senses.sight.find(({ channel }) => channel === "label")!;
  const seeing = (body: string): number => values.filter((at) => labels![at]?.body === body).length;
  const bend = Math.max(...senses.joints.map(({ pitch }) => pitch));
  const loudest = Math.max(...senses.ears[0].samples);
  const cells = [
    time.toFixed(1),
    bend.toFixed(2),
    touched,
    seeing("hand"),
    seeing("block"),
    loudest.toFixed(2),
  ];
  return cells.map((cell) => String(cell).padStart(12)).join("");
}

await simulationScript({
  about: "A hand with all five senses makes a fist, then launches a block.",
  frames: CUES.end,
}, async (flags, show) => {
  const frames = show(studio([await loadHand()]), {
    title: "Hand",
    camera: { position: [0.3, 0.22, 0.03], lookAt: [0, 0.05, -0.015] },
    senses,
    act,
    sound: ({ senses }) => senses.ears,
    caption: ({ index }) =>
      flags.view && index >= CUES.end
        ? "Keys 1 to 5 curl the fingers"
        : CAPTIONS.find(([start]) => index >= start)![1],
    keys: Object.fromEntries(
      FINGERS.toReversed().map((finger, i) => [`${i + 1}`, {
        label: `curl ${finger}`,
        act: (isDown: boolean) => curl(finger, Number(isDown)),
      }]),
    ),
  });
  const heads = ["seconds", "most bend", "touching", "see hand", "see block", "loudness"];
  const rows = [heads.map((head) => head.padStart(12)).join("")];
  for await (const frame of frames) {
    if (frame.index % 30 === 0 && frame.index < CUES.end) rows.push(describe(frame));
  }
  console.log(rows.join("\n"));
});
