import * as check from "../../model/check.ts";
import { memo } from "../../model/memo.ts";
import type { TouchEntry } from "../../model/scene/readings.ts";

/**
 * A patch of skin: a list of `[x, y]` pixels of its painted image. An item of four numbers,
 * `[left, top, right, bottom]`, stands for all the pixels of that rectangle.
 *
 * @example
 * ```ts
 * import type { Region } from "@cortex/cortex";
 *
 * const whiskers: Region = [[3, 0], [4, 0]];
 * ```
 */
export type Region = readonly (
  & readonly [x: number, y: number]
  & { readonly 2?: number; readonly 3?: number }
)[];

/** A list of more pixels than this would take hundreds of megabytes. */
const MAX_LISTED_PIXELS = 2 ** 20;

/**
 * The pixels of the rectangle between two corners, both included. A rectangle of more than
 * 1024 × 1024 pixels is given as one item, `[left, top, right, bottom]`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { rectRegion } from "@cortex/cortex";
 *
 * assert.deepEqual(rectRegion([0, 0], [1, 1]), [[0, 0], [1, 0], [0, 1], [1, 1]]);
 * ```
 */
export function rectRegion(
  corner: readonly [number, number],
  opposite: readonly [number, number],
): Region {
  const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
    [corner, opposite].map((each) => check.whole("A region's x or y", each?.[axis], 0, 65535))
      .sort((a, b) => a - b)
  );
  if ((right - left + 1) * (bottom - top + 1) > MAX_LISTED_PIXELS) {
    return [[left, top, right, bottom]] as unknown as Region;
  }
  const pixels: [number, number][] = [];
  for (let y = top; y <= bottom; y++) for (let x = left; x <= right; x++) pixels.push([x, y]);
  return pixels;
}

const feelersIn = memo((region: Region) => {
  const keys = new Set(region.map(([x, y]) => y * 65536 + x));
  const rectangles = region.filter((item) => item[2] !== undefined);
  const holds = (x: number, y: number): boolean =>
    keys.has(y * 65536 + x) ||
    rectangles.some((edges) => x >= edges[0] && y >= edges[1] && x <= edges[2]! && y <= edges[3]!);
  return memo((pixels: Uint16Array) =>
    Array.from({ length: pixels.length / 2 }, (_, i) => i)
      .filter((i) => holds(pixels[2 * i], pixels[2 * i + 1]))
  );
});

/**
 * How firmly a region of one part's skin is touched: the mean of 1 − distance/length over its
 * feelers, so 0 for nothing and 1 for pressed flat.
 *
 * @param region Pixels of the skin's painted image.
 * @param entry One part's entry in a reading of `touch`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, contact, floor, loadCreature, rectRegion } from "@cortex/cortex";
 * import { run, touch, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const [{ senses }] = run(world([floor(), worm]), { frames: 1, senses: { skin: touch(worm) } });
 * assert.ok(contact(rectRegion([0, 0], [7, 7]), senses.skin[0]) > 0.9); // the belly
 * ```
 */
export function contact(
  region: Region,
  entry: Pick<TouchEntry, "name" | "pixels" | "distance" | "length">,
): number {
  if (!Array.isArray(region)) throw check.invalid("A region", "a list of [x, y] pixels", region);
  if (!entry?.distance) {
    const required = "one entry of a touch reading, such as `senses.skin[0]`";
    throw check.invalid("The second argument of contact", required, entry);
  }
  const feelers = feelersIn(region)(entry.pixels);
  if (feelers.length === 0) {
    throw new RangeError(
      `The region holds no feeler of "${entry.name}". Choose pixels that are in its \`pixels\`.`,
    );
  }
  let sum = 0;
  for (const i of feelers) sum += 1 - entry.distance[i] / entry.length[i];
  return sum / feelers.length;
}
