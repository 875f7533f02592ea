import * as check from "../../model/check.ts";
import { memo } from "../../model/memo.ts";
import type { TouchEntry } from "../../model/scene/readings.ts";

/**
 * A patch of skin: a list of `[x, y]` pixels of its painted image.
 *
 * @example
 * ```ts
 * import type { Region } from "@cortex/cortex";
 *
 * const whiskers: Region = [[3, 0], [4, 0]];
 * ```
 */
export type Region = readonly (readonly [x: number, y: number])[];

/**
 * The pixels of the rectangle between two corners, both included.
 *
 * @example
 * ```ts
 * import { rectRegion } from "@cortex/cortex";
 *
 * const belly = rectRegion([0, 0], [7, 7]); // 64 pixels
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
  const pixels: [number, number][] = [];
  for (let y = top; y <= bottom; y++) for (let x = left; x <= right; x++) pixels.push([x, y]);
  return pixels;
}

const feelersIn = memo((region: Region) => {
  const keys = new Set(region.map(([x, y]) => y * 65536 + x));
  return memo((pixels: Uint16Array) =>
    Array.from({ length: pixels.length / 2 }, (_, i) => i)
      .filter((i) => keys.has(pixels[2 * i + 1] * 65536 + pixels[2 * i]))
  );
});

/**
 * How firmly a region of one part's skin is touched: the mean of 1 − distance/length over its
 * feelers, so 0 for nothing and 1 for pressed flat.
 *
 * @example
 * ```ts
 * import { body, contact, floor, loadCreature, rectRegion, run, touch, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const [{ senses }] = run(world([floor(), worm]), { frames: 1, senses: { skin: touch(worm) } });
 * console.log(contact(rectRegion([0, 0], [7, 7]), senses.skin[0])); // about 1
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
