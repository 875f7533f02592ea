/** How much one model may hold. Each is far above what authors bring, and is stated in the docs. */
export const LIMITS = {
  fileBytes: 2 ** 30,
  unpackedBytes: 2 ** 30,
  imagePixels: 8192 * 8192,
  /** Of a touch map, retina or muscle profile, whose sensors can be counted only once decoded. */
  sensorImagePixels: 4096 * 4096,
  /** Sensors keep their pixel's coordinates in 16 bits. */
  imageSide: 65_535,
  /** Of all the images of one model. */
  modelPixels: 2 ** 29,
  /** Feelers and retina sensors together. */
  sensors: 2 ** 22,
  /** The pixels that a skin's triangles cover, counting each repeat of the image. */
  skinPixels: 2 ** 27,
  neurons: 65_535,
  /** Of all parts together, and as many vertices again three times over. */
  triangles: 10_000_000,
  /** Cutting up a face that crosses itself takes quadratic time. */
  faceCorners: 5_000,
  blendBlocks: 2 ** 23,
  /** For an installed Blender to apply modifiers. */
  blenderSeconds: 300,
  nodes: 100_000,
  nodeDepth: 1_000,
  propertyDepth: 64,
  propertyCharacters: 100_000,
  pathCharacters: 1024,
} as const;

/** The error for input that is past a limit. Unlike a texture that is missing, it is never let by. */
export class LimitError extends Error {}

/** Refuses an amount that is past its limit. Call it before allocating for that amount. */
export function checkLimit(what: string, amount: number, limit: number, remedy: string): void {
  if (amount <= limit) return;
  const [found, most] = [Math.ceil(amount), limit].map((n) => n.toLocaleString("en"));
  throw new LimitError(`${what} reaches ${found}, past the limit of ${most}. ${remedy}`);
}

/** A check on a running total: each call adds to it, and may say for whom. */
export function budget(
  what: string,
  limit: number,
  remedy: string,
): (amount: number, owner?: string) => void {
  let total = 0;
  return (amount: number, owner?: string): void =>
    checkLimit(owner ? `${what}, with ${owner},` : what, total += amount, limit, remedy);
}
