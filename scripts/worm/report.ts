// A trial's results, as text and as a picture.

import { drawPicture, type Image, type PictureMark, textWidth } from "../../mod.ts";
import type { Likeness } from "./likeness.ts";
import { type Label, LABELS } from "./predicates.ts";
import type { Verdicts } from "./score.ts";
import type { Outcome } from "./trial.ts";

/** The colour of each label. */
export const COLORS: Record<Label, string> = {
  "grand circle": "#c39bff",
  curled: "#5cc8ff",
  wiggling: "#ffb454",
  draped: "#7ee08a",
  resting: "#c2cad5",
  unknown: "#303a4b",
};
const [FAINT, WRONG] = ["#93a0b4", "#ff5a6e"];
const [LEFT, TOP, WIDTH, LINE_HEIGHT] = [80, 76, 1080, 92];
/** A long run goes on several lines, of at least 40 s each. */
const MIN_FRAMES_A_LINE = 2400;
const MAX_LINES = 12;
const FPS = 60;

/** A share as a percentage. */
export const percent = (share: number): string =>
  Number.isNaN(share) ? "-" : `${(100 * share).toFixed(1)}%`;

/** The confusion matrix, and the figures under it. */
export function summary(outcome: Outcome): string {
  const row = ([name, ...cells]: (string | number)[]) =>
    String(name).padEnd(15) + cells.map((cell, i) => String(cell).padStart(i ? 10 : 14)).join("");
  const likeness = ({ error, errorOfNothing, explained }: Likeness) =>
    `mean error ${error.toFixed(3)} (imagining none: ${errorOfNothing.toFixed(3)}), ` +
    `${percent(explained)} of variance explained`;
  return [
    row(["felt \\ imagined", ...LABELS, "recall"]),
    ...LABELS.map((felt) =>
      row([felt, ...Object.values(outcome.confusion[felt]), percent(outcome.recall[felt])])
    ),
    "",
    `accuracy        ${percent(outcome.accuracy)} (baseline ${percent(outcome.baseline)})`,
    `label accuracy  ${percent(outcome.labelAccuracy)}`,
    `touch           ${likeness(outcome.touch)}`,
    `tension         ${likeness(outcome.tension)}`,
  ].join("\n");
}

/** A rectangle for each stretch of frames in one colour. */
function band(colors: readonly string[], y: number, height: number, step: number): PictureMark[] {
  const starts = [...colors.keys()].filter((i) => colors[i] !== colors[i - 1]);
  return starts.flatMap((start, i): PictureMark[] => {
    const [x, width] = [LEFT + start * step, ((starts[i + 1] ?? colors.length) - start) * step];
    return colors[start] ? [{ type: "rect", x, y, width, height, color: colors[start] }] : [];
  });
}

function line(frames: readonly Verdicts[], first: number, span: number, y: number): PictureMark[] {
  const step = WIDTH / span;
  const note = { type: "text", color: FAINT } as const;
  const isWrong = ({ felt, imagined }: Verdicts) => felt.label !== imagined.label;
  return [
    ...(["felt", "imagined"] as const).flatMap((kind, i): PictureMark[] => [
      { ...note, text: kind, x: LEFT - 8, y: y + 24 * i + 11, align: "right" },
      ...band(frames.map((frame) => COLORS[frame[kind].label]), y + 24 * i, 22, step),
    ]),
    ...band(frames.map((frame) => isWrong(frame) ? WRONG : ""), y + 49, 6, step),
    ...[0, 0.25, 0.5, 0.75].map((part): PictureMark => (
      { ...note, text: `${(first + part * span) / FPS} s`, x: LEFT + part * WIDTH, y: y + 67 }
    )),
  ];
}

function legend(y: number): PictureMark[] {
  let x = LEFT;
  return Object.entries({ ...COLORS, "labels differ": WRONG }).flatMap(([text, color]) => {
    const marks: PictureMark[] = [
      { type: "rect", x, y: y - 6, width: 12, height: 12, radius: 2, color },
      { type: "text", text, x: x + 18, y },
    ];
    x += textWidth(text) + 40;
    return marks;
  });
}

/** The felt labels above the imagined ones, through time. */
export function timeline(frames: readonly Verdicts[], outcome: Outcome): Image {
  const span = MIN_FRAMES_A_LINE * Math.ceil(frames.length / MIN_FRAMES_A_LINE / MAX_LINES);
  const lines = Math.ceil(frames.length / span);
  const title = `Actions recognised from joint angles: accuracy ${percent(outcome.accuracy)}, ` +
    `label accuracy ${percent(outcome.labelAccuracy)}`;
  return drawPicture(LEFT + WIDTH + 20, TOP + LINE_HEIGHT * lines, [
    { type: "text", text: title, x: LEFT, y: 22, size: 16 },
    ...legend(52),
    ...Array.from(
      { length: lines },
      (_, i) => line(frames.slice(i * span, (i + 1) * span), i * span, span, TOP + LINE_HEIGHT * i),
    ).flat(),
  ]);
}
