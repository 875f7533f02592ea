// A pinhole camera's geometry. Pixel (x, y) covers x to x + 1 and y to y + 1, from the top left.

import { add, dot, rotate, scale, subtract, type Vec3 } from "../../model/math/vector.ts";
import { type CameraOptions, cameraShot } from "../../senses/camera.ts";
import type { Shot } from "../../senses/vision/backend.ts";

/** A camera at one resolution. */
export interface Lens {
  readonly width: number;
  readonly height: number;
  /** The focal length in pixels. */
  readonly focal: number;
  readonly position: Vec3;
  readonly forward: Vec3;
  readonly right: Vec3;
  readonly down: Vec3;
  /** What renders depth and labels through it. */
  readonly shot: Shot;
}

/** The camera, with each square of `shrink` pixels a side made one and any left over cut off. */
export function lensOf(camera: CameraOptions, shrink = 1): Lens {
  const whole = cameraShot(camera);
  const width = Math.max(1, Math.floor(whole.grid.width / shrink));
  const height = Math.max(1, Math.floor(whole.grid.height / shrink));
  const focal = whole.grid.height / 2 / Math.tan(whole.fov / 2) / shrink;
  const shot = cameraShot({ ...camera, width, height, fov: 2 * Math.atan(height / 2 / focal) });
  const { position, rotation } = shot.pose;
  return {
    width,
    height,
    focal,
    position,
    forward: rotate(rotation, [1, 0, 0]),
    right: rotate(rotation, [0, 0, 1]),
    down: rotate(rotation, [0, -1, 0]),
    shot: { ...shot, shadows: false, wants: { color: false, depth: true, label: true } },
  };
}

/** A point's x and y in the picture, and its depth along the camera's axis. */
export function project(lens: Lens, point: Vec3): Vec3 {
  const offset = subtract(point, lens.position), depth = dot(offset, lens.forward);
  return [
    lens.width / 2 + lens.focal * dot(offset, lens.right) / depth,
    lens.height / 2 + lens.focal * dot(offset, lens.down) / depth,
    depth,
  ];
}

/** The way from the camera through a place in the picture, one unit deep. */
export function rayThrough(lens: Lens, x: number, y: number): Vec3 {
  const across = scale(lens.right, (x - lens.width / 2) / lens.focal);
  return add(add(lens.forward, across), scale(lens.down, (y - lens.height / 2) / lens.focal));
}

/** A rectangle of pixels. `right` and `bottom` are just outside it. */
export interface Window {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** The pixels that may show any of these spheres. */
export function windowAround(
  lens: Lens,
  spheres: readonly { readonly centre: Vec3; readonly radius: number }[],
): Window {
  let [left, top, right, bottom] = [lens.width, lens.height, 0, 0];
  for (const { centre, radius } of spheres) {
    const [x, y, depth] = project(lens, centre);
    if (depth <= radius) return { left: 0, top: 0, right: lens.width, bottom: lens.height };
    // Away from the picture's middle a sphere is drawn stretched.
    const stretch = Math.hypot(lens.focal, x - lens.width / 2, y - lens.height / 2);
    const reach = stretch * radius / (depth - radius) + 1;
    left = Math.min(left, Math.max(0, Math.floor(x - reach)));
    top = Math.min(top, Math.max(0, Math.floor(y - reach)));
    right = Math.max(right, Math.min(lens.width, Math.ceil(x + reach)));
    bottom = Math.max(bottom, Math.min(lens.height, Math.ceil(y + reach)));
  }
  return { left, top, right, bottom };
}
