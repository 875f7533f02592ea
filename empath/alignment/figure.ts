// The creature as alignment poses and draws it.

import type { Creature } from "../../model/creature/anatomy.ts";
import {
  add,
  axisAngle,
  cross,
  invert,
  length,
  multiply,
  type Pose,
  rotate,
  scale,
  subtract,
  toOuter,
  type Vec3,
  vectorAt,
} from "../../model/math/vector.ts";
import { boundsOf } from "../../model/scene/mesh.ts";
import { type PosedRenderer, posedRenderer } from "../../senses/vision/posed.ts";
import { type Skeleton, skeletonOf, turnBetween } from "../skeleton.ts";
import { type Lens, type Window, windowAround } from "./lens.ts";
import { type Shape, shapeOf } from "./shape.ts";

/**
 * The unknowns of a fit begin with the root's shift and its turn about its origin, in world axes.
 */
export const ROOT_UNKNOWNS = 6;
const NUDGE = 1e-4;

/** A creature made ready for fitting. */
export interface Figure {
  readonly skeleton: Skeleton;
  /** Of each part. */
  readonly names: readonly string[];
  readonly shapes: readonly Shape[];
  /** The diagonal of its bounds at rest, in metres. */
  readonly size: number;
  readonly render: PosedRenderer;
}

/** Where the root is, and the value of each of the skeleton's coordinates. */
export interface Configuration {
  readonly root: Pose;
  readonly values: readonly number[];
}

/** A rendering. Its arrays are overwritten by the next, and show nothing outside `window`. */
export interface Drawing {
  readonly poses: readonly Pose[];
  readonly label: Float32Array;
  readonly depth: Float32Array;
  readonly window: Window;
}

/** The figure of a creature. */
export function figureOf(creature: Creature): Figure {
  const shapes = creature.parts.map(shapeOf);
  const { min, max } = boundsOf(
    creature.parts.flatMap((part, i) => shapes[i].vertices.flatMap((v) => toOuter(part, v))),
  );
  const size = length(subtract(max, min));
  return {
    skeleton: skeletonOf(creature),
    names: creature.parts.map(({ name }) => name),
    shapes,
    size,
    render: posedRenderer(creature),
  };
}

/** Renders a configuration. */
export function draw(figure: Figure, lens: Lens, { root, values }: Configuration): Drawing {
  const poses = figure.skeleton.poses(root, values);
  const { label, depth } = figure.render(poses, lens.shot);
  const spheres = figure.shapes.map(({ centre, radius }, i) => (
    { centre: toOuter(poses[i], centre), radius }
  ));
  return { poses, label, depth, window: windowAround(lens, spheres) };
}

/** The lowest point of a shape at a pose, if it has any. */
export function lowestPoint({ vertices }: Shape, pose: Pose): Vec3 | undefined {
  if (vertices.length === 0) return undefined;
  const [x, y, z] = rotate(invert(pose.rotation), [0, 1, 0]);
  const height = (v: Vec3): number => x * v[0] + y * v[1] + z * v[2];
  return toOuter(pose, vertices.reduce((a, b) => height(b) < height(a) ? b : a));
}

/** A configuration after a change in each unknown, within the joints' limits. */
export function moved(
  { coordinates }: Skeleton,
  { root, values }: Configuration,
  change: ArrayLike<number>,
): Configuration {
  const turn = vectorAt(change, 1), angle = length(turn);
  return {
    root: {
      position: add(root.position, vectorAt(change, 0)),
      rotation: angle > 0 ? multiply(axisAngle(turn, angle), root.rotation) : root.rotation,
    },
    values: coordinates.map(({ low, high }, i) =>
      Math.min(high, Math.max(low, values[i] + change[ROOT_UNKNOWNS + i]))
    ),
  };
}

/**
 * For a point fixed to a part, how far it moves along `way` for a unit of each unknown. The array
 * is overwritten by the next call.
 */
export type Jacobian = (part: number, point: Vec3, way: Vec3) => Float64Array;

/** The Jacobian at a configuration, whose parts have these poses. */
export function jacobianAt(
  skeleton: Skeleton,
  { root, values }: Configuration,
  poses: readonly Pose[],
): Jacobian {
  // For each part and coordinate: the part's spin, and its velocity at the root's origin.
  const twists = poses.map(() => new Float64Array(6 * values.length));
  values.forEach((value, j) => {
    skeleton.poses(root, values.with(j, value + NUDGE)).forEach((after, part) => {
      const { position } = poses[part];
      const spin = scale(turnBetween(poses[part], after), 1 / NUDGE);
      const velocity = scale(subtract(after.position, position), 1 / NUDGE);
      twists[part].set(spin, 6 * j);
      twists[part].set(add(velocity, cross(spin, subtract(root.position, position))), 6 * j + 3);
    });
  });
  const row = new Float64Array(ROOT_UNKNOWNS + values.length);
  return (part, point, way) => {
    const moment = cross(subtract(point, root.position), way), twist = twists[part];
    for (let i = 0; i < 3; i++) {
      row[i] = way[i];
      row[3 + i] = moment[i];
    }
    for (let j = 0; j < values.length; j++) {
      let sum = 0;
      for (let i = 0; i < 3; i++) {
        sum += twist[6 * j + i] * moment[i] + twist[6 * j + 3 + i] * way[i];
      }
      row[ROOT_UNKNOWNS + j] = sum;
    }
    return row;
  };
}
