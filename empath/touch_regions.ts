import * as check from "../model/check.ts";
import type { TouchEntry } from "../model/scene/readings.ts";

/** A feeler is pressed, or free, when it is within this share of its length of being so. */
const SLACK = 0.1;
/** A region is a blur of another if it holds this share of that one's feelers. */
const SIMILAR = 0.9;
/** A touch that lasts for fewer frames than this is only passing. */
const STEADY_FRAMES = 5;

/**
 * Finds the patches of a skin that are pressed together, such as the faces of a box that rolls
 * about, from that skin's entry in consecutive frames. It makes no use of where feelers lie in the
 * image. Each region is a list of `[x, y]` pixels, as `contact` takes; the smallest come first.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, floor, learnTouchRegions, loadCreature, run, touch, world } from "@cortex/cortex";
 *
 * const segment = body(await loadCreature("fixtures/segment/segment.glb"));
 * const frames = run(world([floor(), segment]), { frames: 60, senses: { skin: touch(segment) } });
 * const [underside] = learnTouchRegions(frames.map(({ senses }) => senses.skin[0]));
 * assert.equal(underside.length, 8 * 8);
 * ```
 */
export function learnTouchRegions(feelings: Iterable<TouchEntry>): [x: number, y: number][][] {
  const patches = new Map<string, number[]>();
  let first: TouchEntry | undefined;
  let held = { key: "", frames: 0 };
  for (const feeling of feelings) {
    first ??= feeling;
    if (!feeling?.distance || feeling.name !== first.name) {
      throw check.invalid("Each feeling", "the same part's entry in a reading of touch", feeling);
    }
    const pressed = purelyPressed(feeling);
    const key = pressed.join();
    held = { key, frames: key === held.key ? held.frames + 1 : 1 };
    if (pressed.length > 0 && held.frames === STEADY_FRAMES) patches.set(key, pressed);
  }
  return distinct([...patches.values()]).map((feelers) =>
    feelers.map((i) => [first!.pixels[2 * i], first!.pixels[2 * i + 1]])
  );
}

/** The pressed feelers, provided that all the others feel nothing. */
function purelyPressed({ distance, length }: TouchEntry): number[] {
  const pressed: number[] = [];
  for (let i = 0; i < distance.length; i++) {
    if (distance[i] <= SLACK * length[i]) pressed.push(i);
    else if (distance[i] < (1 - SLACK) * length[i]) return [];
  }
  return pressed;
}

/** Drops each patch that nearly contains a smaller one. */
function distinct(patches: readonly number[][]): number[][] {
  const kept: number[][] = [];
  for (const patch of patches.toSorted((a, b) => a.length - b.length)) {
    const feelers = new Set(patch);
    const isInside = (other: number[]) =>
      other.filter((feeler) => feelers.has(feeler)).length >= SIMILAR * other.length;
    if (!kept.some(isInside)) kept.push(patch);
  }
  return kept;
}
