import { toLinear } from "../../../model/media/color.ts";
import type { Texture, Wrap } from "../../../model/scene/mesh.ts";

const LINEAR = Float32Array.from({ length: 256 }, (_, byte) => toLinear(byte / 255));

function wrapped(texel: number, size: number, wrap: Wrap): number {
  if (texel >= 0 && texel < size) return texel;
  if (wrap === "clamp") return texel < 0 ? 0 : size - 1;
  if (wrap === "repeat") return texel - size * Math.floor(texel / size);
  const folded = texel - 2 * size * Math.floor(texel / (2 * size));
  return folded < size ? folded : 2 * size - 1 - folded;
}

/** Multiplies linear `rgba` by a texture at `uv`. */
export function applyTexture(rgba: Float64Array, texture: Texture, uv: Float64Array): void {
  const { image: { width, height, data }, wrap, nearest } = texture;
  const x = uv[0] * width - (nearest ? 0 : 0.5), y = uv[1] * height - (nearest ? 0 : 0.5);
  const column = Math.floor(x), row = Math.floor(y);
  const across = nearest ? 0 : x - column, down = nearest ? 0 : y - row;
  const left = wrapped(column, width, wrap[0]) << 2;
  const right = wrapped(column + 1, width, wrap[0]) << 2;
  const top = wrapped(row, height, wrap[1]) * width << 2;
  const bottom = wrapped(row + 1, height, wrap[1]) * width << 2;
  const a = top + left, b = top + right, c = bottom + left, d = bottom + right;
  const wd = across * down, wc = down - wd, wb = across - wd, wa = 1 - across - wc;
  for (let i = 0; i < 3; i++) {
    rgba[i] *= wa * LINEAR[data[a + i]] + wb * LINEAR[data[b + i]] + wc * LINEAR[data[c + i]] +
      wd * LINEAR[data[d + i]];
  }
  rgba[3] *= (wa * data[a + 3] + wb * data[b + 3] + wc * data[c + 3] + wd * data[d + 3]) / 255;
}
