// Finds the creature with no starting pose, by trying likely postures at every heading on a small
// copy of the evidence.

import {
  add,
  axisAngle,
  multiply,
  scale,
  subtract,
  toOuter,
  type Vec3,
} from "../../model/math/vector.ts";
import type { CameraOptions } from "../../senses/camera.ts";
import { type Blob, blobsOf, shrinkEvidence } from "./blobs.ts";
import { type Configuration, draw, type Drawing } from "./figure.ts";
import { type Lens, lensOf, project, rayThrough } from "./lens.ts";
import { anyValue, UP } from "./prior.ts";
import type { Problem } from "./refine.ts";
import { coverage, priorCost } from "./score.ts";

/** The evidence is shrunk until about this many pixels of it are left, or the picture is tiny. */
const PIXELS = 220;
const HEADINGS = 16;

/** Proposes configurations for one picture. */
export interface Search {
  /** The best few placements of these postures, each with its root's height and tilt. */
  place(examples: readonly Configuration[], count: number): Configuration[];
  /** A configuration improved by trying other values for a joint or two at a time. */
  vary(start: Configuration, tries: number): Configuration;
}

function silhouette({ label, window }: Drawing, width: number): Blob {
  let area = 0, x = 0, y = 0;
  for (let row = window.top; row < window.bottom; row++) {
    for (let column = window.left; column < window.right; column++) {
      if (label[row * width + column] === 0) continue;
      area++;
      x += column + 0.5;
      y += row + 0.5;
    }
  }
  return { area, x: x / area, y: y / area };
}

function shifted({ root, values }: Configuration, shift: Vec3): Configuration {
  return { root: { position: add(root.position, shift), rotation: root.rotation }, values };
}

/** The configuration, moved so that its silhouette has a blob's middle and area. */
function ontoBlob(
  { figure }: Problem,
  lens: Lens,
  start: Configuration,
  blob: Blob,
): Configuration {
  const poses = figure.skeleton.poses(start.root, start.values);
  const centres = figure.shapes.map(({ centre }, i) => toOuter(poses[i], centre));
  const middle = scale(centres.reduce(add), 1 / centres.length);
  const ray = rayThrough(lens, blob.x, blob.y);
  // A first guess at the depth, at which the body would be small enough to be drawn whole.
  const depth = figure.size * lens.focal / Math.min(3 * Math.sqrt(blob.area), 0.8 * lens.height);
  const centre = add(lens.position, scale(ray, depth));
  const guess = shifted(start, subtract(centre, middle));
  const drawn = silhouette(draw(figure, lens, guess), lens.width);
  if (drawn.area === 0) return guess;
  const [x, y] = project(lens, centre), zoom = Math.sqrt(blob.area / drawn.area);
  const aim = rayThrough(lens, blob.x + zoom * (x - drawn.x), blob.y + zoom * (y - drawn.y));
  return shifted(start, subtract(add(lens.position, scale(aim, depth / zoom)), middle));
}

/** The configuration, slid along the line of sight to a height, if that is not far. */
function atHeight(lens: Lens, configuration: Configuration, height: number): Configuration[] {
  const sight = subtract(configuration.root.position, lens.position);
  const share = (height - configuration.root.position[1]) / sight[1];
  return Math.abs(share) < 0.25 ? [shifted(configuration, scale(sight, share))] : [];
}

/** A search for each picture from a camera, whose pictures have been shrunk by `shrink`. */
export function searcher(
  camera: CameraOptions,
  shrink: number,
  random: () => number,
): (problem: Problem) => Search {
  const lenses: Lens[] = [];
  return (problem) => {
    const { figure, prior, evidence } = problem, { coordinates } = figure.skeleton;
    const wanted = Math.round(Math.sqrt(evidence.total / PIXELS));
    const factor = Math.max(1, Math.min(Math.max(2, wanted), Math.floor(problem.lens.height / 24)));
    const lens = lenses[factor] ??= lensOf(camera, shrink * factor);
    const values = shrinkEvidence(evidence.values, evidence.image, factor);
    const blobs = blobsOf(values, lens.width)
      .filter(({ area }, i, all) => i < 3 && area >= Math.max(6, all[0].area / 3));
    const costOf = (configuration: Configuration): number => {
      const { hit, wrong } = coverage(values, lens.width, draw(figure, lens, configuration));
      return priorCost(prior, configuration) - 100 * (hit - wrong) / (blobs[0]?.area ?? 1);
    };
    const best = (all: Configuration[], count: number): Configuration[] =>
      all.map((each) => ({ each, cost: costOf(each) })).sort((a, b) => a.cost - b.cost)
        .slice(0, count).map(({ each }) => each);
    return {
      place(examples, count) {
        const phase = random();
        const headings = Array.from({ length: HEADINGS }, (_, i) => {
          const turn = axisAngle(UP, 2 * Math.PI * (i + phase) / HEADINGS);
          const placed = examples.flatMap(({ root, values }) =>
            blobs.map((blob) => {
              const turned = { position: root.position, rotation: multiply(turn, root.rotation) };
              const free = ontoBlob(problem, lens, { root: turned, values }, blob);
              return atHeight(lens, free, root.position[1])[0] ?? free;
            })
          );
          // Keeping few for each heading lets both ends of a symmetrical body be tried as its
          // front.
          return best(placed, 2);
        });
        return best(headings.flat(), count);
      },
      vary(start, tries) {
        let now = start, least = costOf(start);
        for (let left = coordinates.length > 0 ? tries : 0; left > 0; left--) {
          const varied = [...now.values], first = Math.floor(random() * varied.length);
          // Coordinates that are neighbours by name are mostly of one limb.
          for (let i = first; i < varied.length && (i === first || random() < 0.6); i++) {
            const boldness = random();
            varied[i] += boldness * (anyValue(coordinates[i], random()) - varied[i]);
          }
          const candidate = { root: now.root, values: varied }, cost = costOf(candidate);
          if (cost < least) [now, least] = [candidate, cost];
        }
        return now;
      },
    };
  };
}
