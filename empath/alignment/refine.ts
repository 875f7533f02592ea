// Moves a configuration to the nearest good fit, by Gauss-Newton steps on its edges and the prior.

import {
  add,
  cross,
  type Pose,
  rotate,
  scale,
  subtract,
  toOuter,
} from "../../model/math/vector.ts";
import { LeastSquares } from "../least_squares.ts";
import { type EdgePoint, edgePoints, type Match, matchColorStep, matchOutline } from "./edges.ts";
import {
  type Configuration,
  draw,
  type Figure,
  type Jacobian,
  jacobianAt,
  lowestPoint,
  moved,
  ROOT_UNKNOWNS,
} from "./figure.ts";
import { turnBetween } from "../skeleton.ts";
import type { Evidence } from "./foreground.ts";
import { type Lens, project } from "./lens.ts";
import { type Prior, separation } from "./prior.ts";

/** How far joints stray from their predicted course, in radians a second. */
const JOINT_SPEED = 1.5;
/** The most that one step may turn anything, and shift the root as a share of the body's size. */
const STEP = { turn: 0.3, shift: 0.1 };

/** All that a configuration is fitted to in one frame. */
export interface Problem {
  readonly figure: Figure;
  readonly lens: Lens;
  readonly prior: Prior;
  readonly evidence: Evidence;
}

/** Where a tracked body is expected, this many seconds after it was last seen. */
export interface Forecast extends Configuration {
  readonly seconds: number;
}

/** One round of looking for edges. */
export interface Pass {
  /** The outline of the evidence is found from afar, and steps in colour exactly. */
  readonly edges: "outline" | "color";
  /** How far to look, in pixels. */
  readonly reach: number;
}

/** The weight of an error under Cauchy's distribution, which lets a belief be plainly wrong. */
const robust = (error: number, spread: number): number => 1 / (spread * spread + error * error);

/** The example whose posture is nearest. */
export function nearestExample({ examples }: Prior, values: readonly number[]): Configuration {
  let nearest = examples[0], least = Infinity;
  for (const example of examples) {
    const distance = separation(example.values, values);
    if (distance < least) [nearest, least] = [example, distance];
  }
  return nearest;
}

function addPrior(
  system: LeastSquares,
  { figure, prior }: Problem,
  { root, values }: Configuration,
  poses: readonly Pose[],
  jacobian: Jacobian,
): void {
  const rise = prior.height - root.position[1];
  system.pull(1, rise, 4 * robust(rise, 2 * prior.heightSpread));
  const [x, , z] = cross(rotate(root.rotation, prior.up), [0, 1, 0]);
  system.pull(3, x, 4 * robust(x, 2 * prior.tiltSpread));
  system.pull(5, z, 4 * robust(z, 2 * prior.tiltSpread));
  nearestExample(prior, values).values.forEach((value, i) => {
    const error = value - values[i];
    system.pull(ROOT_UNKNOWNS + i, error, robust(error, prior.postureSpread));
  });
  if (prior.floor === -Infinity) return;
  figure.shapes.forEach((shape, part) => {
    const point = lowestPoint(shape, poses[part]), sunk = point ? prior.floor - point[1] : 0;
    if (sunk <= 0) return;
    system.add(jacobian(part, point!, [0, 1, 0]), sunk, 9 * robust(sunk, 0.003 * figure.size));
  });
}

function addForecast(system: LeastSquares, prior: Prior, now: Configuration, then: Forecast): void {
  const shift = subtract(then.root.position, now.root.position);
  const turn = turnBetween(now.root, then.root);
  for (let i = 0; i < 3; i++) {
    system.pull(i, shift[i], robust(shift[i], prior.speed * then.seconds));
    system.pull(3 + i, turn[i], robust(turn[i], prior.spin * then.seconds));
  }
  then.values.forEach((value, i) => {
    const error = value - now.values[i];
    system.pull(ROOT_UNKNOWNS + i, error, robust(error, JOINT_SPEED * then.seconds));
  });
}

function addEdge(
  system: LeastSquares,
  lens: Lens,
  { part, local, x, y, nx, ny, offset, strength }: EdgePoint & Match,
  poses: readonly Pose[],
  jacobian: Jacobian,
  spread: number,
): void {
  const point = toOuter(poses[part], local), [u, v, depth] = project(lens, point);
  if (depth <= 0) return;
  const error = offset - nx * (u - x) - ny * (v - y);
  // How the point's place along the normal changes as it moves in the world.
  const outwards = nx * (u - lens.width / 2) + ny * (v - lens.height / 2);
  const across = add(scale(lens.right, nx * lens.focal), scale(lens.down, ny * lens.focal));
  const way = scale(subtract(across, scale(lens.forward, outwards)), 1 / depth);
  // Neighbouring points share their errors, so each counts for only part of a measurement.
  system.add(jacobian(part, point, way), error, 0.3 * strength * robust(error, spread));
}

/** Solves for a step that is not too long, and that pushes no joint against its limit. */
function stepOf(system: LeastSquares, figure: Figure, { values }: Configuration): Float64Array {
  for (let i = 0; i < ROOT_UNKNOWNS + values.length; i++) {
    system.pull(i, 0, 1 / (i < 3 ? STEP.shift * figure.size : STEP.turn) ** 2);
  }
  let step = system.solve(), isBlocked = false;
  figure.skeleton.coordinates.forEach(({ low, high }, i) => {
    const value = values[i] + step[ROOT_UNKNOWNS + i];
    if (value >= low && value <= high) return;
    system.pull(ROOT_UNKNOWNS + i, (value < low ? low : high) - values[i], 1e8);
    isBlocked = true;
  });
  if (isBlocked) step = system.solve();
  const excess = step.reduce(
    (most, x, i) => Math.max(most, Math.abs(x) / (i < 3 ? STEP.shift * figure.size : STEP.turn)),
    1,
  );
  return step.map((x) => x / excess);
}

/** How many pixels apart edge points are, so that their number does not grow with the picture. */
export function spacingFor({ figure, lens }: Problem, { root }: Configuration): number {
  const depth = Math.max(project(lens, root.position)[2], figure.size);
  return Math.max(2.5, figure.size * lens.focal / depth / 80);
}

/** The configuration after some passes. */
export function refine(
  problem: Problem,
  start: Configuration,
  passes: readonly Pass[],
  forecast?: Forecast,
): Configuration {
  const { figure, lens, prior, evidence } = problem, { skeleton } = figure;
  let now = start;
  for (const { edges, reach } of passes) {
    const isOutline = edges === "outline";
    const spacing = spacingFor(problem, now) * (isOutline ? 1.5 : 1);
    const matches: (EdgePoint & Match)[] = [];
    for (const point of edgePoints(figure, lens, draw(figure, lens, now), spacing)) {
      if (isOutline && !point.isOutline) continue;
      const { offset, strength } = isOutline
        ? matchOutline(evidence, point, reach)
        : matchColorStep(evidence.image, point, reach);
      const { part, local, x, y, nx, ny } = point;
      if (strength > 0.1) matches.push({ part, local, x, y, nx, ny, isOutline, offset, strength });
    }
    // The second step weighs each match by how well it agrees with the first.
    for (const spread of isOutline ? [reach / 2, reach / 3] : [reach / 2, reach / 5]) {
      const poses = skeleton.poses(now.root, now.values);
      const jacobian = jacobianAt(skeleton, now, poses);
      const system = new LeastSquares(ROOT_UNKNOWNS + now.values.length);
      for (const match of matches) addEdge(system, lens, match, poses, jacobian, spread);
      addPrior(system, problem, now, poses, jacobian);
      if (forecast) addForecast(system, prior, now, forecast);
      now = moved(skeleton, now, stepOf(system, figure, now));
    }
  }
  return now;
}
