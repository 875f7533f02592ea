// The table of docs/empath.md: each trial and observer, over several seeds.

import { phiSpace } from "../../mod.ts";
import { UsageError } from "../lib/flags.ts";
import { clearProgress, progress } from "../lib/progress.ts";
import { script } from "../lib/script.ts";
import { percent } from "./report.ts";
import { train } from "./training.ts";
import { seedsOf } from "./trial.ts";
import { loadWorm } from "./worm.ts";
import { CASES, type Figures, OBSERVERS } from "../empath/cases.ts";

function row(cells: readonly string[]): string {
  return `| ${cells.join(" | ")} |`;
}

/**
 * A row for each measure of a trial: each observer's mean over the seeds, and `imitate`'s worst.
 */
function rowsOf(name: string, bySeed: readonly Figures[]): string[] {
  return Object.keys(bySeed[0]).map((measure) => {
    const cells = OBSERVERS.map((observer) => {
      const values = bySeed.map((figures) => figures[measure][observer] ?? NaN);
      const mean = percent(values.reduce((sum, value) => sum + value) / values.length);
      return observer === "imitate" && values.length > 1
        ? `${mean} (${percent(Math.min(...values))})`
        : mean;
    });
    return row([name, measure, ...cells]);
  });
}

await script({
  about: "Prints EMPATH's figures beside those of simpler observers, as a Markdown table.",
  flags: {
    first: { type: "integer", min: 0, default: 1, help: "The first seed" },
    seeds: { type: "integer", min: 1, default: 4, help: "How many seeds" },
    only: { type: "string", help: "Run only the trials whose names hold this" },
    scale: { type: "number", min: 0.001, default: 1, help: "Multiplies the length of each trial" },
  },
}, async ({ first, seeds, only = "", scale }) => {
  const names = Object.keys(CASES).filter((name) =>
    name.toLowerCase().includes(only.toLowerCase())
  );
  if (names.length === 0) {
    throw new UsageError(`--only must be part of one of: ${Object.keys(CASES).join("; ")}.`);
  }
  const worm = await loadWorm(), heads = ["Trial", "Measure", ...OBSERVERS];
  const settings = Array.from({ length: seeds }, (_, i) => {
    const experience = phiSpace(train(worm, "play", seedsOf(first + i).training));
    return { worm, experience, seed: first + i, scale };
  });
  console.log(`${row(heads)}\n${row(heads.map(() => "-"))}`);
  // Each trial's rows are printed when it ends, since all of them take minutes.
  for (const name of names) {
    using bar = progress(name, seeds);
    const bySeed: Figures[] = [];
    for (const setting of settings) bar.update(bySeed.push(await CASES[name](setting)));
    clearProgress();
    console.log(rowsOf(name, bySeed).join("\n"));
  }
});
