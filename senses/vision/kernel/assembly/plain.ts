// Shades plain surfaces: those of one colour under distant lights, where only the normal changes.

import {
  ACROSS,
  ALBEDO,
  COLOR,
  DOWN,
  FACE_BYTES,
  faces,
  FLAT,
  GLOW,
  NORMAL,
  VARIES,
} from "./face.ts";
import { color, owner, sensors, xs, ys } from "./grid.ts";
import { normals } from "./project.ts";

/** Five vectors for the draw being painted: its part's three axes, its albedo and its glow. */
let surface: usize = 0;
/** The ambient light as a vector, and after it, up to `lightsEnd`, each sun's way and colour. */
let lights: usize = 0, lightsEnd: usize = 0;
/** The sRGB byte for each of `steps + 1` linear values. */
let srgb: usize = 0, steps: f32 = 0;

export function useShading(surfaceAt: usize, srgbAt: usize, srgbSteps: f32): void {
  surface = surfaceAt, srgb = srgbAt, steps = srgbSteps;
}

export function useLights(at: usize, suns: i32): void {
  lights = at, lightsEnd = at + 16 + 32 * suns;
}

/** The sum of three vectors, weighted by the first three lanes of `by`. */
function mix(a: v128, b: v128, c: v128, by: v128): v128 {
  return f32x4.add(
    f32x4.add(
      f32x4.mul(a, f32x4.shuffle(by, by, 0, 0, 0, 0)),
      f32x4.mul(b, f32x4.shuffle(by, by, 1, 1, 1, 1)),
    ),
    f32x4.mul(c, f32x4.shuffle(by, by, 2, 2, 2, 2)),
  );
}

function toWorld(normal: v128, facing: f32): v128 {
  const turned = mix(v128.load(surface), v128.load(surface, 16), v128.load(surface, 32), normal);
  return f32x4.mul(turned, f32x4.splat(facing));
}

/**
 * Fills in the record of the triangle whose indices begin at `corner`. The three vectors hold how
 * its corners' shares change across and down, and what they are at the pixel in their last lanes.
 */
export function recordPlain(
  record: usize,
  corner: usize,
  facing: f32,
  across: v128,
  down: v128,
  shares: v128,
): void {
  const a = v128.load(normals + 12 * load<usize>(corner));
  const b = v128.load(normals + 12 * load<usize>(corner, 4));
  const c = v128.load(normals + 12 * load<usize>(corner, 8));
  const isFlat = (i32x4.bitmask(v128.and(f32x4.eq(a, b), f32x4.eq(a, c))) & 7) == 7;
  if (isFlat) across = down = f32x4.splat(0), shares = f32x4(1, 0, 0, 0);
  const perColumn = toWorld(mix(a, b, c, across), facing);
  const perRow = toWorld(mix(a, b, c, down), facing);
  store<i32>(record, isFlat ? FLAT : VARIES, COLOR);
  v128.store(record, f32x4.shuffle(perColumn, across, 0, 1, 2, 7), ACROSS);
  v128.store(record, f32x4.shuffle(perRow, down, 0, 1, 2, 7), DOWN);
  v128.store(record, toWorld(mix(a, b, c, shares), facing), NORMAL);
  v128.store(record, v128.load(surface, 48), ALBEDO);
  v128.store(record, v128.load(surface, 64), GLOW);
}

function normalAt(record: usize, sensor: i32): v128 {
  const x = f32(load<u16>(xs + 2 * sensor)) - load<f32>(record, ACROSS + 12);
  const y = f32(load<u16>(ys + 2 * sensor)) - load<f32>(record, DOWN + 12);
  return f32x4.add(
    f32x4.add(
      f32x4.mul(v128.load(record, ACROSS), f32x4.splat(x)),
      f32x4.mul(v128.load(record, DOWN), f32x4.splat(y)),
    ),
    v128.load(record, NORMAL),
  );
}

/** The four sRGB bytes of a face in some light. */
function pixelOf(record: usize, light: v128): i32 {
  const rgb = f32x4.add(f32x4.mul(v128.load(record, ALBEDO), light), v128.load(record, GLOW));
  const within = f32x4.pmin(f32x4.splat(1), f32x4.pmax(f32x4.splat(0), rgb));
  // Adding 2²³ leaves the nearest whole number in the low bits.
  const step = f32x4.add(f32x4.mul(within, f32x4.splat(steps)), f32x4.splat(8388608));
  return i32(load<u8>(srgb + i16x8.extract_lane_u(step, 0))) |
    i32(load<u8>(srgb + i16x8.extract_lane_u(step, 2))) << 8 |
    i32(load<u8>(srgb + i16x8.extract_lane_u(step, 4))) << 16 | 255 << 24;
}

function addSun(light: v128, sun: v128, share: f32): v128 {
  return f32x4.add(light, f32x4.mul(sun, f32x4.splat(share)));
}

/** Colours the four sensors from `s` on, which see the faces with these records. */
function shadeFour(s: i32, p: usize, q: usize, r: usize, t: usize): void {
  const a = normalAt(p, s), b = normalAt(q, s + 1), c = normalAt(r, s + 2), d = normalAt(t, s + 3);
  const ab = f32x4.shuffle(a, b, 0, 4, 1, 5), cd = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const x = f32x4.shuffle(ab, cd, 0, 1, 4, 5), y = f32x4.shuffle(ab, cd, 2, 3, 6, 7);
  const z = f32x4.shuffle(
    f32x4.shuffle(a, b, 2, 6, 3, 7),
    f32x4.shuffle(c, d, 2, 6, 3, 7),
    0,
    1,
    4,
    5,
  );
  const size = f32x4.sqrt(f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z)));
  let first = v128.load(lights), second = first, third = first, fourth = first;
  for (let sun = lights + 16; sun < lightsEnd; sun += 32) {
    const shares = f32x4.pmax(f32x4.splat(0), f32x4.div(mix(x, y, z, v128.load(sun)), size));
    const hue = v128.load(sun, 16);
    first = addSun(first, hue, f32x4.extract_lane(shares, 0));
    second = addSun(second, hue, f32x4.extract_lane(shares, 1));
    third = addSun(third, hue, f32x4.extract_lane(shares, 2));
    fourth = addSun(fourth, hue, f32x4.extract_lane(shares, 3));
  }
  const at = color + 4 * s;
  store<i32>(at, pixelOf(p, first));
  store<i32>(at, pixelOf(q, second), 4);
  store<i32>(at, pixelOf(r, third), 8);
  store<i32>(at, pixelOf(t, fourth), 12);
}

/** Colours every sensor that sees a plain face. The others get nonsense. */
export function shadePlain(): void {
  for (let s = 0; s < sensors; s += 4) {
    const at = owner + 4 * s, record = faces + FACE_BYTES * load<usize>(at);
    const isOneFace = i32x4.all_true(i32x4.eq(v128.load(at), v128.load32_splat(at)));
    const known = isOneFace ? load<i32>(record, COLOR) : VARIES;
    if (known < 0) {
      v128.store(color + 4 * s, i32x4.splat(known));
      continue;
    }
    shadeFour(
      s,
      record,
      faces + FACE_BYTES * load<usize>(at, 4),
      faces + FACE_BYTES * load<usize>(at, 8),
      faces + FACE_BYTES * load<usize>(at, 12),
    );
    if (known == FLAT) store<i32>(record, load<i32>(color + 4 * s), COLOR);
  }
}
