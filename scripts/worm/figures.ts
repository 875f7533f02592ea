// The tables of docs/empath.md: each way to train and match, over several seeds.

import { phiSpace, run } from "../../mod.ts";
import { clearProgress, progress } from "../lib/progress.ts";
import { script } from "../lib/script.ts";
import { freePlay } from "./free_play.ts";
import { LABELS } from "./predicates.ts";
import { percent } from "./report.ts";
import { train } from "./training.ts";
import { type Outcome, seedsOf, trial, WATCHED_FRAMES } from "./trial.ts";
import { loadWorm, senses } from "./worm.ts";

const SETTINGS = (["play", "exercise"] as const).flatMap((training) =>
  (["path", "thread"] as const).flatMap((matcher) =>
    [0, 0.02].map((noise) => ({ training, matcher, noise }))
  )
);

type Column = (outcomes: readonly Outcome[]) => string;

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

/** A column of the mean and, in brackets, the worst. */
const spread = (of: (outcome: Outcome) => number, worst = Math.min): Column => (outcomes) =>
  `${percent(mean(outcomes.map(of)))} (${percent(worst(...outcomes.map(of)))})`;

const errorOf = (sense: "touch" | "tension", key: "error" | "errorOfNothing"): Column => (all) =>
  mean(all.map((outcome) => outcome[sense][key])).toFixed(3);

const TABLES: Record<string, Column>[] = [
  {
    accuracy: spread(({ accuracy }) => accuracy),
    "label accuracy": spread(({ labelAccuracy }) => labelAccuracy),
    baseline: spread(({ baseline }) => baseline, Math.max),
  },
  Object.fromEntries(LABELS.map((label) => [label, spread(({ recall }) => recall[label])])),
  Object.fromEntries((["touch", "tension"] as const).flatMap((sense) => [
    [`${sense} error`, errorOf(sense, "error")],
    [`${sense} error of nothing`, errorOf(sense, "errorOfNothing")],
    [`${sense} explained`, spread((outcome) => outcome[sense].explained)],
  ])),
];

await script({
  about: "Prints EMPATH's figures as Markdown tables: the mean over some seeds, and the worst.",
  flags: {
    first: { type: "integer", min: 0, default: 1, help: "The first seed" },
    seeds: { type: "integer", min: 1, default: 10, help: "How many seeds" },
  },
}, async ({ first, seeds: count }) => {
  const worm = await loadWorm();
  const outcomes = SETTINGS.map((): Outcome[] => []);
  using bar = progress("seeds", count);
  for (let done = 0; done < count; bar.update(++done)) {
    const seeds = seedsOf(first + done);
    const spaces = {
      play: phiSpace(train(worm, "play", seeds.training)),
      exercise: phiSpace(train(worm, "exercise", seeds.training)),
    };
    const trials = SETTINGS.map(({ training, ...observer }) =>
      trial(spaces[training], { ...observer, seed: seeds.noise })
    );
    const { world, act } = freePlay(worm, seeds.watched);
    for (const frame of run(world, { senses, act, frames: WATCHED_FRAMES })) {
      for (const { watch } of trials) watch(frame);
    }
    trials.forEach(({ outcome }, i) => outcomes[i].push(outcome()));
  }
  clearProgress();
  for (const table of TABLES) {
    const heads = [...Object.keys(SETTINGS[0]), ...Object.keys(table)];
    const rows = SETTINGS.map((setting, i) => [
      ...Object.values(setting),
      ...Object.values(table).map((column) => column(outcomes[i])),
    ]);
    const lines = [heads, heads.map(() => "-"), ...rows].map((row) => `| ${row.join(" | ")} |`);
    console.log(`${lines.join("\n")}\n`);
  }
});
