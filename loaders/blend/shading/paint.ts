// What a socket puts out, in the form that a material can draw: a colour × a pattern × a colour layer.

import type { Vec3 } from "../../../model/math/vector.ts";
import type { ShaderNode } from "./graph.ts";

/** The linear red, green, blue and alpha of each Image Texture node, at one point of a surface. */
export type Sampler = (image: ShaderNode) => ArrayLike<number>;

/** A function of one or more images. */
export interface Pattern {
  /** Image Texture nodes. */
  readonly images: readonly ShaderNode[];
  /** Set if this is just one output of its one image. */
  readonly output?: "Color" | "Alpha";
  at(sample: Sampler): Vec3;
}

/** One of a mesh's colour layers. Without a name it is the mesh's default. */
export interface Layer {
  readonly name: string;
  readonly output: "Color" | "Alpha";
}

/** The product of its fields. A number is the same in all three channels. */
export interface Paint {
  readonly color: Vec3;
  readonly pattern?: Pattern;
  readonly layer?: Layer;
}

/** A number as a colour. */
export const grey = (value: number): Vec3 => [value, value, value];

/** A number as a paint. */
export const constant = (value: number): Paint => ({ color: grey(value) });

/** Whether a paint is the same everywhere. */
export const isConstant = ({ pattern, layer }: Paint): boolean => !pattern && !layer;

/** Whether a paint is this number everywhere. */
export function isEqual(paint: Paint, value: number): boolean {
  return (value === 0 || isConstant(paint)) && paint.color.every((channel) => channel === value);
}

const times = (a: Vec3, b: Vec3): Vec3 => [a[0] * b[0], a[1] * b[1], a[2] * b[2]];

/** One output of an Image Texture node. */
export function imagePaint(image: ShaderNode, output: "Color" | "Alpha"): Paint {
  const at = (sample: Sampler): Vec3 => {
    const texel = sample(image);
    return output === "Alpha" ? grey(texel[3]) : [texel[0], texel[1], texel[2]];
  };
  return { color: grey(1), pattern: { images: [image], output, at } };
}

const MIXED_LAYER = "a colour attribute that does more than multiply";

function valueOf({ color, pattern }: Paint, sample: Sampler): Vec3 {
  return pattern ? times(color, pattern.at(sample)) : color;
}

/** The paint that is `formula` of up to three others at each point. `node` is where it is. */
export function combined(
  node: ShaderNode,
  paints: readonly Paint[],
  formula: (a: Vec3, b: Vec3, c: Vec3) => Vec3,
): Paint {
  const layer = paints.find((paint) => paint.layer)?.layer;
  if (layer) node.graph.omit(MIXED_LAYER);
  const images = paints.flatMap(({ pattern }) => pattern?.images ?? []);
  const [a, b = constant(0), c = constant(0)] = paints;
  if (images.length === 0) return { color: formula(a.color, b.color, c.color), layer };
  // This runs for every pixel, where spreading a list of arguments is several times slower.
  const at = (sample: Sampler): Vec3 =>
    formula(valueOf(a, sample), valueOf(b, sample), valueOf(c, sample));
  return { color: grey(1), pattern: { images, at }, layer };
}

/** As `combined`, with one formula for each channel. */
export function perChannel(
  node: ShaderNode,
  paints: readonly Paint[],
  formula: (a: number, b: number, c: number) => number,
): Paint {
  return combined(node, paints, (a, b, c) => [
    formula(a[0], b[0], c[0]),
    formula(a[1], b[1], c[1]),
    formula(a[2], b[2], c[2]),
  ]);
}

/** Two paints multiplied. An image stays as it is unless both have one. */
export function product(node: ShaderNode, a: Paint, b: Paint): Paint {
  if (a.layer && b.layer) node.graph.omit(MIXED_LAYER);
  const patterns = [a, b].map(({ pattern }) => ({ color: grey(1), pattern }));
  return {
    color: times(a.color, b.color),
    pattern: a.pattern && b.pattern
      ? combined(node, patterns, times).pattern
      : a.pattern ?? b.pattern,
    layer: a.layer ?? b.layer,
  };
}

/** `a` where `share` is 0, and `b` where it is 1. */
export function mixed(node: ShaderNode, a: Paint, b: Paint, share: Paint): Paint {
  if (isEqual(share, 0)) return a;
  if (isEqual(share, 1)) return b;
  if (isEqual(a, 0)) return product(node, b, share);
  if (isEqual(b, 0) && isConstant(share)) return product(node, a, complement(node, share));
  if (isEqual(a, 1) && isEqual(b, 1)) return a;
  return perChannel(node, [a, b, share], (from, to, t) => from + t * (to - from));
}

/** 1 minus a paint. */
export function complement(node: ShaderNode, paint: Paint): Paint {
  return perChannel(node, [paint], (value) => 1 - value);
}

/** A paint held between 0 and 1. Images and layers are there already. */
export function clamped(node: ShaderNode, paint: Paint): Paint {
  const isPlain = !paint.pattern || paint.pattern.output;
  if (isPlain && paint.color.every((value) => value >= 0 && value <= 1)) return paint;
  return perChannel(node, [paint], (value) => Math.min(1, Math.max(0, value)));
}
