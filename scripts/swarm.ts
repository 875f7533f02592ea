// Blind crickets find their own kind by sound.

import { UsageError } from "./lib/flags.ts";
import { simulationScript } from "./lib/simulation.ts";
import { KINDS } from "./swarm/cricket.ts";
import { meadow } from "./swarm/meadow.ts";

await simulationScript({
  about:
    "Scatters blind crickets over a floor. Each kind chirps at its own pitch, and gathers by ear.",
  frames: 1800,
  flags: {
    creatures: { type: "integer", min: 2, default: 18, help: "How many crickets" },
    kinds: { type: "integer", min: 1, max: KINDS.length, help: "Default 3, or fewer for a few" },
    seed: { type: "integer", min: 0, max: 2 ** 32 - 1, default: 1, help: "Chooses the places" },
    mute: { type: "boolean", help: "Let none of them chirp, to show that sound is all they have" },
  },
}, async ({ creatures, seed, mute, kinds = Math.min(KINDS.length, creatures >> 1) }, show) => {
  if (creatures < 2 * kinds) throw new UsageError("There must be two creatures of each kind.");
  const { world, senses, act, width } = meadow({ creatures, kinds, seed });
  const frames = show(world, {
    title: "Swarm",
    senses,
    act: (frame) => act(frame).filter(({ type }) => !mute || type !== "play"),
    camera: { position: [0, 0.9 * width, 0.9 * width], lookAt: [0, 0, 0.08 * width] },
    caption: ({ senses }) => `${senses.spread.toFixed(1)} m from the middle of their kind`,
    sound: ({ senses }) => senses.ears.slice(0, 2),
  });
  let first: number | undefined, last = { time: 0, spread: 0 };
  for await (const { time, senses: { spread } } of frames) {
    first ??= spread;
    last = { time, spread };
  }
  console.log(
    `On average a cricket began ${first?.toFixed(2)} m from the middle of its kind, ` +
      `and after ${last.time.toFixed(0)} s is ${last.spread.toFixed(2)} m from it.`,
  );
});
