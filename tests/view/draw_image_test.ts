import { drawPicture } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { pixelAt } from "./pixels.ts";

Deno.test("an image that hangs over the border keeps its pixels, opaque or not", () => {
  for (const alpha of [255, 51]) {
    // Its bytes begin at an odd offset.
    const data = new Uint8Array(1 + 4 * 16).subarray(1);
    for (let i = 0; i < 16; i++) data.set([50 * (i % 4), 50 * (i >> 2), 0, alpha], 4 * i);
    for (const zoom of [1, 3]) {
      const place = { x: -zoom, y: -2 * zoom, width: 4 * zoom, height: 4 * zoom };
      const picture = drawPicture(2 * zoom, 2 * zoom, [{
        type: "image",
        image: { width: 4, height: 4, data },
        ...place,
      }], "black");
      for (let i = 0; i < 4 * zoom ** 2; i++) {
        const [x, y] = [i % (2 * zoom), Math.floor(i / (2 * zoom))];
        const texel = [Math.floor(x / zoom) + 1, Math.floor(y / zoom) + 2, 0];
        assert.deepEqual(pixelAt(picture, x, y), texel.map((step) => 50 * step * alpha / 255));
      }
    }
  }
});

Deno.test("a large rectangle, whose inside is filled at once, is as its outline covers it", () => {
  for (const radius of [0, 3, 25, 900]) {
    const mark = {
      type: "rect",
      x: -4.3,
      y: 7.6,
      width: 80.5,
      height: 70.2,
      radius,
      color: "white",
    };
    const [filled, covered] = [1, 0.9999].map((opacity) =>
      drawPicture(90, 90, [{ ...mark, opacity }], "black")
    );
    assertClose(filled.data, covered.data, 1);
  }
});
