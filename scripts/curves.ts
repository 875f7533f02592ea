import { basename } from "node:path";
import { lineChart, saveImage } from "../mod.ts";
import { script } from "./lib/script.ts";

type Point = readonly [steps: number, score: number];

/** The learning curve, and the random policy's score if the training ran to its end. */
async function readTraining(folder: string): Promise<{ points: Point[]; random: number }> {
  const [, ...rows] = (await Deno.readTextFile(`${folder}/curve.csv`)).trim().split("\n");
  const { random } = JSON.parse(await Deno.readTextFile(`${folder}/run.json`));
  const points = rows.map((row): Point => {
    const [steps, score] = row.split(",").map(Number);
    return [steps, score];
  });
  return { points, random: random?.score ?? NaN };
}

/** The score on the straight line between the points around `steps`, and NaN beyond them. */
function scoreAt(points: readonly Point[], steps: number): number {
  const next = points.findIndex(([at]) => at >= steps);
  if (next <= 0) return points[0][0] === steps ? points[0][1] : NaN;
  const [[from, low], [to, high]] = [points[next - 1], points[next]];
  return low + (high - low) * (steps - from) / (to - from);
}

await script({
  about: "Draws the learning curves in folders that cortex_gym.train wrote for one task.",
  args: ["FOLDER..."],
  flags: {
    png: { type: "string", value: "FILE", default: "out/curves.png", help: "Where to draw them" },
    title: { type: "string", default: "", help: "The chart's heading" },
  },
}, async ({ args: folders, png, title }) => {
  const trainings = await Promise.all(folders.map(readTraining));
  const steps = [...new Set(trainings.flatMap(({ points }) => points.map(([at]) => at)))]
    .sort((a, b) => a - b);
  const random = trainings.reduce((sum, each) => sum + each.random, 0) / trainings.length;
  const series = Object.fromEntries(
    trainings.map((
      { points },
      i,
    ) => [basename(folders[i]), steps.map((at) => scoreAt(points, at))]),
  );
  const options = { title, x: steps, xLabel: "steps", yLabel: "score", width: 800, height: 320 };
  await saveImage(png, lineChart({ ...series, random: steps.map(() => random) }, options));
});
