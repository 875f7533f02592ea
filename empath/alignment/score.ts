// How well a configuration explains a picture.

import {
  add,
  dot,
  length,
  normalize,
  rotate,
  scale,
  subtract,
  type Vec3,
  vectorAt,
} from "../../model/math/vector.ts";
import { toLinear } from "../../model/media/color.ts";
import { edgePoints, matchColorStep } from "./edges.ts";
import { type Configuration, draw, type Drawing } from "./figure.ts";
import { type Prior, separation, UP } from "./prior.ts";
import { nearestExample, type Problem, spacingFor } from "./refine.ts";

/** What each kind of agreement is worth, beside the prior's costs. */
const WORTH = { area: 100, edges: 40, colors: 60 };

/** A configuration, judged. */
export interface Scored extends Configuration {
  /** The overlap of its silhouette and the evidence near it, over their union: 0 to 1. */
  readonly fit: number;
  /** Lower is better. Only those of one picture can be compared. */
  readonly cost: number;
  /** For each part, how many of its edge points the picture lacks, beyond the usual share. */
  readonly doubts: readonly number[];
}

/** The evidence that a drawing covers, for and against, and that which it leaves bare nearby. */
export function coverage(
  values: Float32Array,
  width: number,
  { label, window }: Drawing,
): { hit: number; wrong: number; missed: number } {
  let hit = 0, wrong = 0, missed = 0;
  for (let y = window.top; y < window.bottom; y++) {
    for (let at = y * width + window.left, end = y * width + window.right; at < end; at++) {
      const value = values[at];
      if (label[at] === 0) missed += value > 0 ? value : 0;
      else if (value > 0) hit += value;
      else wrong -= value;
    }
  }
  return { hit, wrong, missed };
}

/** How unlikely a configuration is before any picture is seen. */
export function priorCost(prior: Prior, { root, values }: Configuration): number {
  const rise = (root.position[1] - prior.height) / prior.heightSpread;
  const tilt = length(subtract(rotate(root.rotation, prior.up), UP)) / prior.tiltSpread;
  const novelty = separation(nearestExample(prior, values).values, values) /
    prior.postureSpread ** 2;
  return Math.log1p(rise ** 2 / 4) + Math.log1p(tilt ** 2 / 4) + Math.log1p(novelty);
}

/**
 * How far the parts' hues differ from one another as their materials' do. It is 0 for a creature
 * that has been painted one colour, whichever way round it is fitted.
 */
function colorAgreement({ figure, lens, evidence }: Problem, { label, window }: Drawing): number {
  const { data } = evidence.image, sums = figure.shapes.map(() => new Float64Array(4));
  for (let y = window.top; y < window.bottom; y += 2) {
    for (let x = window.left; x < window.right; x += 2) {
      const at = y * lens.width + x;
      if (label[at] === 0 || evidence.values[at] <= 0) continue;
      const sum = sums[label[at] - 1];
      for (let i = 0; i < 3; i++) sum[i] += data[4 * at + i];
      sum[3]++;
    }
  }
  const pairs = figure.shapes.flatMap(({ color }, part): [Vec3, Vec3][] => {
    const sum = sums[part], seen = sum.map((x) => toLinear((x / sum[3] + 1) / 256));
    return sum[3] < 4
      ? []
      : [[normalize(vectorAt(seen, 0)), normalize(add(color, [1e-3, 1e-3, 1e-3]))]];
  });
  if (pairs.length < 2) return 0;
  const mean = scale(pairs.map(([seen]) => seen).reduce(add), 1 / pairs.length);
  return pairs.reduce((sum, [seen, own]) => sum + dot(subtract(seen, mean), own), 0);
}

/** Judges a configuration. */
export function score(problem: Problem, configuration: Configuration): Scored {
  const { figure, lens, prior, evidence } = problem, drawing = draw(figure, lens, configuration);
  const { hit, wrong, missed } = coverage(evidence.values, lens.width, drawing);
  const points = edgePoints(figure, lens, drawing, 1.5 * spacingFor(problem, configuration));
  const agreements = points.map((point) => {
    const { offset, strength } = matchColorStep(evidence.image, point, 1);
    return strength / (1 + (offset / 0.7) ** 2);
  });
  const support = agreements.reduce((sum, each) => sum + each / points.length, 0);
  const doubts = figure.shapes.map(() => 0);
  points.forEach(({ part }, i) => doubts[part] += support - agreements[i]);
  const merit = WORTH.area * (hit - wrong) / (evidence.total + 1) + WORTH.edges * support +
    WORTH.colors * colorAgreement(problem, drawing);
  const { root, values } = configuration;
  const fit = hit / (hit + wrong + missed + 1e-9);
  return { root, values, fit, doubts, cost: priorCost(prior, configuration) - merit };
}
