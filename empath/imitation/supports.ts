// Things that the watched creature must be touching, but that the observer's world lacks. Where
// remembered skin was pressed by something else than that world or the body itself, a block is put.

import type { Part, Skin } from "../../model/creature/anatomy.ts";
import {
  add,
  compose,
  dot,
  normalize,
  type Pose,
  rotate,
  rotationBetween,
  scale,
  toInner,
  toOuter,
  type Vec3,
  vectorAt,
  ZERO,
} from "../../model/math/vector.ts";
import { boundsOf } from "../../model/scene/mesh.ts";
import type { TouchEntry } from "../../model/scene/readings.ts";
import type { Body } from "../../model/scene/scene.ts";
import { box } from "../../physics/props.ts";
import type { State } from "../../physics/state.ts";
import { LeastSquares } from "../least_squares.ts";

/** A feeler is pressed within this share of its length. A corner may touch with none nearer. */
const PRESSED = 0.6;
/** Touched points lie in a plane if none is off it by more than this share of a feeler's length. */
const FLAT = 0.1;
/** A block is as thick as its feelers are long, and reaches this share of that past them. */
const MARGIN = 0.5;
const FRICTION = 2;

/**
 * Something unseen that the watched creature is imagined to touch, such as its seat.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import type { Support } from "@cortex/cortex";
 *
 * const bearsWeight = ({ normal }: Support) => normal[1] > 0.5;
 * assert.ok(bearsWeight({ part: "thigh", point: [0, 0.45, 0], normal: [0, 1, 0] }));
 * ```
 */
export interface Support {
  /** The part that touches it. */
  readonly part: string;
  /** The middle of the touch, in the observer's world. */
  readonly point: Vec3;
  /** The unit direction in which it pushes the part. */
  readonly normal: Vec3;
}

/** A support, and the fixed body that stands for it. */
export interface Block {
  readonly support: Support;
  readonly body: Body;
}

/** For each skin, the feelers that met something in `remembered`, but nothing as near in `felt`. */
export function unexplained(
  remembered: readonly TouchEntry[],
  felt: readonly TouchEntry[],
): number[][] {
  return remembered.map(({ distance, length }, skin) => {
    const feelers: number[] = [], now = felt[skin].distance;
    for (let i = 0; i < now.length; i++) {
      if (distance[i] < length[i] && length[i] - now[i] < (length[i] - distance[i]) / 3) {
        feelers.push(i);
      }
    }
    return feelers.some((i) => distance[i] < PRESSED * length[i]) ? feelers : [];
  });
}

/** Some points on the face of a block, in the part's frame, and the way into the block. */
interface Face {
  readonly points: readonly Vec3[];
  readonly inwards: Vec3;
}

const frameOf = (up: Vec3): Pose => ({ position: ZERO, rotation: rotationBetween([0, 1, 0], up) });

/** The plane through the points that the feelers met, if they lie in one. */
function flatFace(
  skin: Skin,
  distance: Float32Array,
  feelers: readonly number[],
): Face | undefined {
  const normals = feelers.map((i) => vectorAt(skin.normals, i)), sum = normals.reduce(add);
  if (dot(sum, sum) < 0.1) return undefined;
  const points = feelers.map((i, k) =>
    add(vectorAt(skin.origins, i), scale(normals[k], distance[i]))
  );
  const frame = frameOf(normalize(sum)),
    system = new LeastSquares(3),
    reach = skin.lengths[feelers[0]];
  for (const [x, y, z] of points.map((point) => toInner(frame, point))) system.add([x, z, 1], y, 1);
  // Points in a row leave one slope open.
  for (const slope of [0, 1]) system.pull(slope, 0, (FLAT * reach) ** 2);
  const [a, b] = system.solve(), inwards = rotate(frame.rotation, normalize([-a, 1, -b]));
  const depths = points.map((point) => dot(point, inwards));
  return Math.max(...depths) - Math.min(...depths) < 2 * FLAT * reach
    ? { points, inwards }
    : undefined;
}

/** The most pressed patch of the skin itself, as where it lies across an edge. */
function pressedFace(skin: Skin, distance: Float32Array, feelers: readonly number[]): Face {
  const nearest = feelers.reduce((a, b) => distance[b] < distance[a] ? b : a);
  const inwards = vectorAt(skin.normals, nearest);
  const patch = feelers.filter((i) =>
    dot(vectorAt(skin.normals, i), inwards) > 0.9 &&
    distance[i] - distance[nearest] < PRESSED / 2 * skin.lengths[i]
  );
  return { points: patch.map((i) => vectorAt(skin.origins, i)), inwards };
}

function blockAgainst(
  part: Part,
  pose: Pose,
  { distance }: TouchEntry,
  feelers: number[],
  name: string,
): Block {
  const skin = part.skin!, depth = skin.lengths[feelers[0]];
  const { points, inwards } = flatFace(skin, distance, feelers) ??
    pressedFace(skin, distance, feelers);
  const frame = frameOf(inwards);
  const { min, max } = boundsOf(points.flatMap((point) => toInner(frame, point)));
  const top: Vec3 = [(min[0] + max[0]) / 2, max[1], (min[2] + max[2]) / 2];
  const size: Vec3 = [
    max[0] - min[0] + 2 * MARGIN * depth,
    depth,
    max[2] - min[2] + 2 * MARGIN * depth,
  ];
  const { rotation } = compose(pose, frame), point = toOuter(pose, toOuter(frame, top));
  const normal = rotate(rotation, [0, -1, 0]), position = add(point, scale(normal, -depth / 2));
  return {
    support: { part: part.name, point, normal },
    body: box(size, { name, position, rotation, mass: 0, friction: FRICTION, tags: ["imagined"] }),
  };
}

/** A block against each skin of a body, as it now lies, on which some `feelers` are unexplained. */
export function blocksAgainst(
  state: State,
  body: Body,
  remembered: readonly TouchEntry[],
  feelers: readonly number[][],
): Block[] {
  return remembered.flatMap((skin, i) => {
    if (feelers[i].length === 0) return [];
    const part = body.creature.parts.find(({ name }) => name === skin.name)!;
    const name = `imagined support of ${part.name}, frame ${state.index}`;
    return [blockAgainst(part, state.pose(body, part.name), skin, feelers[i], name)];
  });
}
