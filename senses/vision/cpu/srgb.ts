import { toLinear } from "../../../model/media/color.ts";

const STEPS = 16383;

/** The sRGB byte for each of so many even steps of linear light, from none to all. */
export const SRGB: Uint8Array = new Uint8Array(STEPS + 1);
for (let byte = 1; byte < 256; byte++) {
  SRGB.fill(byte, Math.ceil(STEPS * toLinear((byte - 0.5) / 255)));
}

/** Linear light as the four bytes of an opaque sRGB pixel. */
export function pack(red: number, green: number, blue: number): number {
  return SRGB[red < 1 ? red * STEPS + 0.5 | 0 : STEPS] |
    SRGB[green < 1 ? green * STEPS + 0.5 | 0 : STEPS] << 8 |
    SRGB[blue < 1 ? blue * STEPS + 0.5 | 0 : STEPS] << 16 | 255 << 24;
}
