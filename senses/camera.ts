import * as check from "../model/check.ts";
import type { Image } from "../model/media/media.ts";
import type { Body } from "../model/scene/scene.ts";
import { add, axisAngle, multiply, subtract, type Vec3, ZERO } from "../model/math/vector.ts";
import { simulationState } from "../physics/simulation_state.ts";
import type { Sense, State } from "../physics/state.ts";
import { follower } from "./follow.ts";
import { smoothEdges } from "./vision/antialias.ts";
import { type Backend, checkBackend } from "./vision/backend.ts";
import { CPU } from "./vision/cpu/render.ts";
import { type SensorGrid, sensorGrid } from "./vision/grid.ts";
import { LARGEST_SIDE } from "./vision/retinas.ts";

/**
 * Options of `camera`.
 *
 * @example
 * ```ts
 * import type { CameraOptions } from "@cortex/cortex";
 *
 * const chase: CameraOptions = { follow: "worm", position: [6, 3, 0], shadows: true };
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
  /** Default 640 by 480. */
  readonly width?: number;
  readonly height?: number;
  /** Default false. */
  readonly shadows?: boolean;
  /** Smooths edges. Default false. */
  readonly antialias?: boolean;
  /** Default the CPU renderer. */
  readonly backend?: Backend;
}

const OPTIONS = "position lookAt follow fov width height shadows antialias backend".split(" ");
const COLOR_ONLY = { color: true, depth: false, label: false };

/**
 * A camera that belongs to no creature. Its reading is a picture.
 *
 * @example
 * ```ts
 * import { box, camera, floor, run, world } from "@cortex/cortex";
 *
 * const scene = world([floor(), box([1, 1, 1], { position: [0, 0.5, 0], color: "red" })]);
 * const photo = camera({ position: [3, 2, 3], width: 160, height: 120, shadows: true });
 * const [{ senses }] = run(scene, { frames: 1, senses: { photo } });
 * console.log(senses.photo.data.length); // 160 × 120 × 4
 * ```
 */
export function camera(options: CameraOptions = {}): Sense<Image> {
  check.knownOptions("camera", options, OPTIONS);
  const position = check.vec3("A camera's position", options.position ?? [5, 3, 5]);
  const lookAt = check.vec3("A camera's lookAt", options.lookAt ?? ZERO);
  const [x, y, z] = check.direction("A camera's lookAt − position", subtract(lookAt, position));
  const fov = check.between("A camera's fov, in radians,", options.fov ?? Math.PI / 4, 1e-4, 3.1);
  const width = check.whole("A camera's width", options.width ?? 640, 1, LARGEST_SIDE);
  const height = check.whole("A camera's height", options.height ?? 480, 1, LARGEST_SIDE);
  const backend = checkBackend(options.backend ?? CPU), shadows = options.shadows ?? false;
  const anchor = follower(options.follow);
  const heading = x === 0 && z === 0 ? Math.PI / 2 : Math.atan2(-z, x);
  const tilt = Math.atan2(y, Math.hypot(x, z));
  const rotation = multiply(axisAngle([0, 1, 0], heading), axisAngle([0, 0, 1], tilt));
  const full = sensorGrid(width, height, new Uint8Array(width * height).fill(1));
  return (state: State): Image => {
    const current = simulationState(state);
    const pose = { position: add(anchor(current, current.kinematics), position), rotation };
    const render = (grid: SensorGrid): Int32Array =>
      backend.render(state, { pose, fov, grid, home: 0, shadows, wants: COLOR_ONLY }).color;
    const pixels = render(full).slice(0, width * height);
    if (options.antialias) smoothEdges(pixels, width, render);
    return { width, height, data: new Uint8Array(pixels.buffer) };
  };
}
