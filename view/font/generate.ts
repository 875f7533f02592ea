// Writes inter.json, the outlines that pictures are lettered with, and the font's licence.
// Run from the checkout's root:
//   deno run --allow-read --allow-write=view/font view/font/generate.ts && deno fmt view/font

import opentype from "npm:opentype.js@1.3.4";
import {} from "npm:@fontsource/inter@5.3.0/package.json" with { type: "json" };

const UNITS_PER_EM = 160;
const SOURCE = "npm:@fontsource/inter@5.3.0";

interface Command {
  readonly type: "M" | "L" | "Q" | "Z";
  readonly x: number;
  readonly y: number;
  readonly x1: number;
  readonly y1: number;
}

const range = (first: number, last: number): string =>
  String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, i) => first + i));

/** The characters to take from each of the package's files. */
const SUBSETS = { latin: `${range(0x20, 0x7e)}${range(0xb0, 0xff)}–−…↑↓`, greek: "πφ" };

/** An outline as an SVG path of M, L and Q, moved `shift` to the right. */
function outline(commands: readonly Command[], shift: number): string {
  const point = (x: number, y: number): string => `${Math.round(x + shift)} ${Math.round(y)}`;
  const steps = commands.filter(({ type }) => type !== "Z").map(({ type, x, y, x1, y1 }) =>
    type === "Q" ? `Q${point(x1, y1)} ${point(x, y)}` : `${type}${point(x, y)}`
  );
  // A line to where the pen already is draws nothing.
  return steps.filter((step, i) =>
    step[0] !== "L" || steps[i - 1].match(/-?\d+ -?\d+$/)![0] !== step.slice(1)
  ).join("");
}

const glyphs: Record<string, string> = {};
for (const [subset, characters] of Object.entries(SUBSETS)) {
  const file = import.meta.resolve(`${SOURCE}/files/inter-${subset}-500-normal.woff`);
  const font = opentype.parse((await Deno.readFile(new URL(file))).buffer);
  const advanceOf = (character: string): number =>
    font.charToGlyph(character).advanceWidth * UNITS_PER_EM / font.unitsPerEm;
  for (const character of characters) {
    // Digits are all as wide as 0, so that a running clock does not shake.
    const advance = advanceOf(/\d/.test(character) ? "0" : character);
    const { commands } = font.charToGlyph(character).getPath(0, 0, UNITS_PER_EM);
    const shift = (advance - advanceOf(character)) / 2;
    glyphs[character] = `${Math.round(advance)}${outline(commands, shift)}`;
  }
}

const credit = "Inter Medium, © 2016 The Inter Project Authors, SIL Open Font License 1.1";
await Deno.writeTextFile(
  "view/font/inter.json",
  JSON.stringify({ credit, unitsPerEm: UNITS_PER_EM, glyphs }, null, 2),
);
await Deno.copyFile(new URL(import.meta.resolve(`${SOURCE}/LICENSE`)), "view/font/OFL.txt");
