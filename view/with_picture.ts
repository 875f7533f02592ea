import * as check from "../model/check.ts";
import type { Image } from "../model/media/media.ts";
import type { Sense, State } from "../physics/state.ts";

/** Draws one reading, `width` pixels wide. */
export type Drawing = (width: number) => Image;

const drawings = new WeakMap<object, Drawing>();

/** How to draw a reading, if its sense came with a picture. */
export function drawingOf(reading: unknown): Drawing | undefined {
  return drawings.get(reading as object);
}

/**
 * A sense of your own with a picture of its own, which `view`, `dashboard` and the live viewer then
 * show. The readings are the same; each must be a list or an object.
 *
 * @param draw Gives the picture of a reading, about `width` pixels wide. It is called only when a
 * reading is shown. For video, keep its height the same in every frame.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { drawPicture, simulate, sphere, view, withPicture, world } from "@cortex/cortex";
 *
 * const ball = sphere(0.1, { position: [0, 0.5, 0] });
 * const altitude = withPicture(
 *   (state) => ({ metres: state.pose(ball).position[1] }),
 *   ({ metres }, width) => drawPicture(width, 20, [{ type: "rect", x: 0, y: 0, width: metres * width, height: 20 }]),
 * );
 * using simulation = simulate(world([ball]));
 * assert.equal(view(altitude(simulation.state)).height, 20 + 2 * 12); // with its margins
 * ```
 */
export function withPicture<Reading extends object>(
  sense: Sense<Reading>,
  draw: (reading: Reading, width: number) => Image,
): Sense<Reading> {
  if (typeof sense !== "function") {
    throw check.invalid("The first argument of withPicture", "a sense", sense);
  }
  if (typeof draw !== "function") {
    throw check.invalid(
      "The second argument of withPicture",
      "a function from a reading to an image",
      draw,
    );
  }
  return (state: State): Reading => {
    const reading = sense(state);
    if (typeof reading !== "object" || reading === null) {
      throw check.invalid(
        "A reading with a picture",
        "a list or an object, such as { value }",
        reading,
      );
    }
    drawings.set(reading, (width) => draw(reading, width));
    return reading;
  };
}
