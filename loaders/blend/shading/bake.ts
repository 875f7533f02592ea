// Turns a colour's and an alpha's patterns into the one image that a material has for both.

import { toLinear, toSrgb } from "../../../model/media/color.ts";
import type { Image } from "../../../model/media/media.ts";
import type { ShaderNode } from "./graph.ts";
import type { Pattern, Sampler } from "./paint.ts";

/** The decoded image of each Image Texture node. */
export type Sources = ReadonlyMap<ShaderNode, Image>;

const AS_STORED = new Float64Array(256).map((_, byte) => byte / 255);
const FROM_SRGB = AS_STORED.map(toLinear);

/** Whether a node's image holds plain values, as a mask does, rather than sRGB. */
function isLinear({ struct }: ShaderNode): boolean {
  const space = struct.follow("id")?.inner("colorspace_settings")?.text("name") ?? "";
  return /^(Non-Color|Raw|Linear)/.test(space);
}

/** The image whose colours a pattern shows unchanged, if there is one. */
function unchanged(pattern: Pattern | undefined, sources: Sources): Image | undefined {
  const isPlain = pattern?.output === "Color" && !isLinear(pattern.images[0]);
  return isPlain ? sources.get(pattern.images[0]) : undefined;
}

function isOpaque({ data }: Image): boolean {
  for (let i = 3; i < data.length; i += 4) if (data[i] !== 255) return false;
  return true;
}

/** The image that shows these patterns as it is, if there is one. `alpha` is null if it is ignored. */
export function readyImage(
  color: Pattern | undefined,
  alpha: Pattern | undefined | null,
  sources: Sources,
): Image | undefined {
  const image = unchanged(color, sources);
  if (!image || alpha === null) return image;
  const fits = alpha
    ? alpha.output === "Alpha" && sources.get(alpha.images[0]) === image
    : isOpaque(image);
  return fits ? image : undefined;
}

/** The patterns at each pixel of an image as fine as the finest of their own. */
export function bakedImage(
  color: Pattern | undefined,
  alpha: Pattern | undefined | null,
  sources: Sources,
  spend: (pixels: number) => void,
): Image {
  const images = [...sources.values()];
  const width = Math.max(...images.map((image) => image.width));
  const height = Math.max(...images.map((image) => image.height));
  spend(width * height);
  const tables = new Map(
    [...sources.keys()].map((node) => [node, isLinear(node) ? AS_STORED : FROM_SRGB]),
  );
  const [data, texel] = [new Uint8ClampedArray(4 * width * height).fill(255), new Float64Array(4)];
  let [x, y] = [0, 0];
  const offsetIn = (image: Image): number => {
    const row = Math.floor((y + 0.5) * image.height / height);
    return 4 * (row * image.width + Math.floor((x + 0.5) * image.width / width));
  };
  const sample: Sampler = (node) => {
    const [image, table] = [sources.get(node)!, tables.get(node)!];
    const at = offsetIn(image);
    for (let k = 0; k < 3; k++) texel[k] = table[image.data[at + k]];
    texel[3] = image.data[at + 3] / 255;
    return texel;
  };
  const plain = unchanged(color, sources);
  for (y = 0; y < height; y++) {
    for (x = 0; x < width; x++) {
      const to = 4 * (y * width + x);
      if (plain) {
        const from = offsetIn(plain);
        for (let k = 0; k < 3; k++) data[to + k] = plain.data[from + k];
      } else if (color) {
        const linear = color.at(sample);
        for (let k = 0; k < 3; k++) data[to + k] = 255 * toSrgb(Math.max(0, linear[k]));
      }
      if (alpha) data[to + 3] = 255 * alpha.at(sample)[0];
    }
  }
  return { width, height, data: new Uint8Array(data.buffer) };
}
