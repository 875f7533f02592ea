// Prints how near each engine comes to the right value in small scenes.

import { loadEngine } from "../mod.ts";
import { type Case, startOn } from "./fidelity/case.ts";
import { CASES } from "./fidelity/cases.ts";
import { UsageError } from "./lib/flags.ts";
import { script } from "./lib/script.ts";

const HEADINGS = { default: "Rapier", mujoco: "MuJoCo" } as const;

function figure(value: number, { digits }: Case): string {
  // Adding 0 drops the sign of what rounds to zero.
  return (Number(value.toFixed(digits)) + 0).toFixed(digits);
}

/** A figure, in bold if it is wrong. */
function marked(value: number, each: Case): string {
  const isRight = Math.abs(value - each.right) <= each.tolerance;
  return isRight ? figure(value, each) : `**${figure(value, each)}**`;
}

function markdown(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  const rule = widths.map((width) => "-".repeat(width));
  return [rows[0], rule, ...rows.slice(1)].map(line).join("\n");
}

function caseNamed(name: string): Case {
  const found = CASES.find((each) => each.name === name);
  if (found) return found;
  const names = CASES.map((each) => `"${each.name}"`).join(", ");
  throw new UsageError(`There is no case "${name}". The cases are ${names}.`);
}

await script({
  about: "Prints the right value of small scenes beside each engine's. Wrong figures are in bold.",
  args: ["[CASE...]"],
  flags: { engine: { type: "string", choices: ["default", "mujoco"], help: "Only this engine" } },
}, async ({ args, engine }) => {
  const cases = args.length > 0 ? args.map(caseNamed) : CASES;
  const engines = engine ? [engine] : ["default", "mujoco"] as const;
  const starts = (await Promise.all(engines.map(loadEngine))).map(startOn);
  const rows = cases.map((each) => [
    each.name,
    each.about,
    figure(each.right, each),
    ...starts.map((start) => marked(each.measure(start), each)),
  ]);
  console.log(
    markdown([["Case", "Figure", "Right", ...engines.map((name) => HEADINGS[name])], ...rows]),
  );
});
