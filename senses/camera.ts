import * as check from "../model/check.ts";
import type { Image } from "../model/media/media.ts";
import type { Body } from "../model/scene/scene.ts";
import { add, axisAngle, multiply, subtract, type Vec3, ZERO } from "../model/math/vector.ts";
import { simulationState } from "../physics/simulation_state.ts";
import type { Sense, State } from "../physics/state.ts";
import { follower } from "./follow.ts";
import { edgeSmoother } from "./vision/antialias.ts";
import { type Backend, checkBackend, type Shot } from "./vision/backend.ts";
import { CPU } from "./vision/cpu/render.ts";
import { fullGrid, type SensorGrid } from "./vision/grid.ts";
import { labelsOf } from "./vision/labels.ts";
import { LARGEST_SIDE } from "./vision/retinas.ts";

/**
 * Options of `camera`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { camera, type CameraOptions, run, sphere, world } from "@cortex/cortex";
 *
 * const chase: CameraOptions = { follow: "ball", position: [6, 3, 0], width: 32, height: 24 };
 * const scene = world([sphere(1, { name: "ball" })]);
 * const [{ senses }] = run(scene, { frames: 1, senses: { photo: camera(chase) } });
 * assert.equal(senses.photo.width, 32);
 * ```
 */
export interface CameraOptions {
  /** Default `[5, 3, 5]`. */
  readonly position?: Vec3;
  /** Default the origin. The picture's top is towards +Y, or towards −Z from straight above. */
  readonly lookAt?: Vec3;
  /** A body to move with: `position` and `lookAt` are then measured from the middle of its parts. */
  readonly follow?: Body | string;
  /** The vertical field of view. Default π/4. */
  readonly fov?: number;
  /** In pixels. Default 640. */
  readonly width?: number;
  /** In pixels. Default 480. */
  readonly height?: number;
  /** Casts a ray to each light. Default false. */
  readonly shadows?: boolean;
  /** Smooths textures that are far away. Default false. */
  readonly mipmaps?: boolean;
  /** Smooths edges. Default false. */
  readonly antialias?: boolean;
  /** Adds each pixel's `depth` to the reading. Default false. */
  readonly depth?: boolean;
  /** Adds each pixel's `label`, and `labels`, to the reading. Default false. */
  readonly label?: boolean;
  /** Default the CPU renderer. */
  readonly backend?: Backend;
}

/**
 * What a camera reads: a picture, with the arrays that its options ask for. They run row by row
 * from the top left, and are taken at each pixel's centre, with or without `antialias`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { box, camera, type CameraReading, run, world } from "@cortex/cortex";
 *
 * const photo = camera({ position: [0, 0, 3], width: 1, height: 1, depth: true, label: true });
 * const scene = world([box([2, 2, 2], { name: "crate" })]);
 * const [{ senses }] = run(scene, { frames: 1, senses: { photo } });
 * const { depth, label, labels }: Required<CameraReading> = senses.photo;
 * assert.equal(depth[0], 2);
 * assert.equal(labels[label[0]].body, "crate");
 * ```
 */
export interface CameraReading extends Image {
  /** Metres along the camera's axis, or `Infinity` for nothing. */
  readonly depth?: Float32Array;
  /** A number for the part seen, or 0 for nothing. */
  readonly label?: Float32Array;
  /** The part that each number in `label` stands for. */
  readonly labels?: Readonly<Record<number, { readonly body: string; readonly part: string }>>;
}

const OPTIONS = [
  "position",
  "lookAt",
  "follow",
  "fov",
  "width",
  "height",
  "shadows",
  "mipmaps",
  "antialias",
  "depth",
  "label",
  "backend",
];
const COLOR_ONLY = { color: true, depth: false, label: false };

/** The shot that a camera with these options takes, `follow` aside. */
export function cameraShot(options: CameraOptions): Shot {
  check.knownOptions("camera", options, OPTIONS);
  const position = check.vec3("A camera's position", options.position ?? [5, 3, 5]);
  const lookAt = check.vec3("A camera's lookAt", options.lookAt ?? ZERO);
  const [x, y, z] = check.direction("A camera's lookAt − position", subtract(lookAt, position));
  const fov = check.between("A camera's fov, in radians,", options.fov ?? Math.PI / 4, 1e-4, 3.1);
  const width = check.whole("A camera's width", options.width ?? 640, 1, LARGEST_SIDE);
  const height = check.whole("A camera's height", options.height ?? 480, 1, LARGEST_SIDE);
  const heading = x === 0 && z === 0 ? Math.PI / 2 : Math.atan2(-z, x);
  const tilt = Math.atan2(y, Math.hypot(x, z));
  const rotation = multiply(axisAngle([0, 1, 0], heading), axisAngle([0, 0, 1], tilt));
  const depth = check.flag("A camera's depth", options.depth ?? false);
  const label = check.flag("A camera's label", options.label ?? false);
  return {
    pose: { position, rotation },
    fov,
    grid: fullGrid(width, height),
    home: 0,
    shadows: options.shadows ?? false,
    mipmaps: check.flag("A camera's mipmaps", options.mipmaps ?? false),
    wants: { color: true, depth, label },
  };
}

/**
 * A camera that belongs to no creature. Its reading is a picture.
 *
 * @throws If an option is unknown or out of range, or `lookAt` is `position`.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { box, camera, floor, run, world } from "@cortex/cortex";
 *
 * const scene = world([floor(), box([1, 1, 1], { position: [0, 0.5, 0], color: "red" })]);
 * const photo = camera({ position: [3, 2, 3], width: 160, height: 120, shadows: true });
 * const [{ senses }] = run(scene, { frames: 1, senses: { photo } });
 * assert.equal(senses.photo.data.length, 160 * 120 * 4);
 * ```
 */
export function camera(
  options: CameraOptions & { readonly depth: true; readonly label: true },
): Sense<Required<CameraReading>>;
/** A camera whose reading has `depth`. */
export function camera(
  options: CameraOptions & { readonly depth: true },
): Sense<Image & Required<Pick<CameraReading, "depth">>>;
/** A camera whose reading has `label` and `labels`. */
export function camera(
  options: CameraOptions & { readonly label: true },
): Sense<Image & Required<Pick<CameraReading, "label" | "labels">>>;
/** A camera whose reading is a picture, with whatever arrays its options ask for. */
export function camera(options?: CameraOptions): Sense<CameraReading>;
export function camera(options: CameraOptions = {}): Sense<CameraReading> {
  const fixed = cameraShot(options), { grid: { width, height }, wants } = fixed;
  const backend = checkBackend(options.backend ?? CPU), anchor = follower(options.follow);
  const smoothEdges = edgeSmoother(width, height);
  return (state: State): CameraReading => {
    const current = simulationState(state), { kinematics } = current, count = width * height;
    const position = add(anchor(current, kinematics), fixed.pose.position);
    const shot = { ...fixed, pose: { ...fixed.pose, position } };
    const { color, depth, label } = backend.render(state, shot), pixels = color.slice(0, count);
    const reading = {
      width,
      height,
      data: new Uint8Array(pixels.buffer),
      ...wants.depth && { depth: depth.slice(0, count) },
      ...wants.label && { label: label.slice(0, count), labels: labelsOf(kinematics.bodyIndex) },
    };
    if (options.antialias) {
      const render = (grid: SensorGrid): Int32Array =>
        backend.render(state, { ...shot, grid, wants: COLOR_ONLY }).color;
      smoothEdges(pixels, render);
    }
    return reading;
  };
}
