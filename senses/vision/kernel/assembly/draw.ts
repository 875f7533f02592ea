// The draw being painted or shaded. Deno checks the bounds of every address that is not a constant,
// so what the inner loops read most is copied to a fixed place.

import { DRAW_BYTES } from "../layout.ts";

export const DRAW = memory.data(DRAW_BYTES, 16);

/** Makes the draw at an address the one at `DRAW`. */
export function useDraw(draw: usize): void {
  for (let at = 0; at < DRAW_BYTES; at += 16) v128.store(DRAW + at, v128.load(draw + at));
}
