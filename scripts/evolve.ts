// Evolves bodies and reflexes to travel, after Karl Sims.

import { lineChart, saveImage } from "../mod.ts";
import { loadCheckpoint, saveCheckpoint } from "./evolve/checkpoint.ts";
import { FRAMES } from "./evolve/course.ts";
import { type Evolution, nextGeneration } from "./evolve/generation.ts";
import { grow } from "./evolve/grow.ts";
import { evaluate } from "./evolve/evaluate.ts";
import { replayChampion } from "./evolve/replay_champion.ts";
import { UsageError } from "./lib/flags.ts";
import { checkPicturePath } from "./lib/picture_path.ts";
import { simulationScript } from "./lib/simulation.ts";

const DEFAULTS = { seed: 1, population: 40 };

/** The evolution in the checkpoint, or else a new one. */
async function begin(flags: Partial<typeof DEFAULTS> & { checkpoint?: string }) {
  const { seed = DEFAULTS.seed, population = DEFAULTS.population, checkpoint } = flags;
  const saved = checkpoint === undefined ? undefined : await loadCheckpoint(checkpoint);
  for (const name of ["seed", "population"] as const) {
    if (!saved || (flags[name] ?? saved[name]) === saved[name]) continue;
    throw new UsageError(
      `"${checkpoint}" was made with --${name} ${saved[name]}. Leave that flag out to resume it, ` +
        "or name another --checkpoint.",
    );
  }
  const evolution: Evolution = saved ?? { seed, population, history: [], runners: [] };
  if (checkpoint && !saved) await saveCheckpoint(checkpoint, evolution);
  return evolution;
}

const column = ({ history }: Evolution, name: keyof Evolution["history"][0]): number[] =>
  history.map((generation) => generation[name]);

function plot(path: string, evolution: Evolution): Promise<void> {
  const series = { best: column(evolution, "best"), mean: column(evolution, "mean") };
  const labels = { title: "Distance in 8 seconds", xLabel: "generation", yLabel: "metres" };
  return saveImage(path, lineChart(series, { ...labels, x: series.best.map((_, i) => i + 1) }));
}

await simulationScript({
  about: "Evolves bodies and reflexes to travel. --record and --view show the champion.",
  frames: FRAMES,
  flags: {
    seed: { type: "integer", min: 0, max: 2 ** 32 - 1, help: `Default ${DEFAULTS.seed}` },
    generations: { type: "integer", min: 1, default: 20, help: "In all, counting a checkpoint's" },
    population: { type: "integer", min: 2, help: `Default ${DEFAULTS.population}` },
    workers: { type: "integer", min: 1, help: "Default one for each core, or none with --redis" },
    redis: { type: "string", value: "URL", help: "Send the trials to the workers of a queue" },
    checkpoint: {
      type: "string",
      value: "FILE",
      help: "Save each generation; resume if it exists",
    },
    plot: { type: "string", value: "FILE", default: "out/fitness.png", help: "The fitness chart" },
    json: { type: "boolean", help: "Print only the result, as JSON" },
  },
}, async (flags, show) => {
  await checkPicturePath("plot", flags.plot);
  const say = flags.json ? () => {} : console.log;
  let evolution = await begin(flags);
  if (evolution.history.length > 0) say(`Resuming after generation ${evolution.history.length}.`);
  {
    await using stack = new AsyncDisposableStack();
    const evaluateAll = await evaluate(stack, flags);
    while (evolution.history.length < flags.generations) {
      evolution = await nextGeneration(evolution, evaluateAll);
      if (flags.checkpoint) await saveCheckpoint(flags.checkpoint, evolution);
      const { best, mean, failed } = evolution.history.at(-1)!;
      say(
        `Generation ${evolution.history.length}: best ${best.toFixed(2)} m, ` +
          `mean ${mean.toFixed(2)} m${failed > 0 ? `, ${failed} blew up` : ""}`,
      );
      await plot(flags.plot, evolution);
    }
  }
  await plot(flags.plot, evolution);

  const { seed, population, runners: [champion] } = evolution;
  const [best, mean, failed] = (["best", "mean", "failed"] as const).map((name) =>
    column(evolution, name)
  );
  if (flags.json) console.log(JSON.stringify({ seed, population, best, mean, failed, champion }));
  say(
    `The champion has ${grow(champion.genome).length} parts and travels ` +
      `${champion.distance.toFixed(2)} m in 8 s.\nWrote ${flags.plot}`,
  );
  if (flags.record || flags.view) await replayChampion(champion.genome, show);
});
