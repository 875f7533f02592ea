// Linear blend skinning.

import {
  BONE_BYTES,
  SKIN_BONES,
  SKIN_COUNT,
  SKIN_INDICES,
  SKIN_NORMALS,
  SKIN_POSITIONS,
  SKIN_REST_NORMALS,
  SKIN_REST_POSITIONS,
  SKIN_WEIGHTS,
} from "../layout.ts";
import { dot3, loadThree, mix, plus, splat, storeThree, times } from "./vector.ts";

/** Fills a skin's positions and normals from those at rest, as its bones now lie. */
export function bend(skin: usize): void {
  const bones = load<usize>(skin, SKIN_BONES);
  const indices = load<usize>(skin, SKIN_INDICES), weights = load<usize>(skin, SKIN_WEIGHTS);
  const restPositions = load<usize>(skin, SKIN_REST_POSITIONS),
    restNormals = load<usize>(skin, SKIN_REST_NORMALS);
  const positions = load<usize>(skin, SKIN_POSITIONS), normals = load<usize>(skin, SKIN_NORMALS);
  for (let vertex = 0, count = load<i32>(skin, SKIN_COUNT); vertex < count; vertex++) {
    let x = splat(0), y = x, z = x, origin = x;
    for (let i = 4 * vertex; i < 4 * vertex + 4; i++) {
      const weight = load<f32>(weights + 4 * i);
      if (weight == 0) continue;
      const bone = bones + BONE_BYTES * i32(load<u16>(indices + 2 * i));
      x = plus(x, times(v128.load(bone), splat(weight)));
      y = plus(y, times(v128.load(bone, 16), splat(weight)));
      z = plus(z, times(v128.load(bone, 32), splat(weight)));
      origin = plus(origin, times(v128.load(bone, 48), splat(weight)));
    }
    const at = 12 * vertex, normal = mix(x, y, z, loadThree(restNormals + at));
    storeThree(positions + at, plus(origin, mix(x, y, z, loadThree(restPositions + at))));
    storeThree(normals + at, f32x4.div(normal, splat(sqrt<f32>(dot3(normal, normal)))));
  }
}
