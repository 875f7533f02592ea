import { contact, rectRegion } from "../../mod.ts";
import { assert } from "../assert.ts";

Deno.test("a huge rectangle is a region like any other, in little memory", () => {
  const skin = {
    name: "skin",
    pixels: Uint16Array.of(0, 0, 9, 5000, 10, 5000, 65535, 65535),
    length: Float32Array.of(1, 1, 1, 1),
    distance: Float32Array.of(0, 0.5, 0.75, 1),
  };
  assert.equal(contact(rectRegion([0, 0], [65535, 65535]), skin), (1 + 0.5 + 0.25 + 0) / 4);
  const middle = structuredClone(rectRegion([65534, 65535], [10, 1]));
  assert.equal(contact(middle, skin), 0.25);
  assert.equal(contact([...middle, ...rectRegion([0, 0], [1, 1])], skin), (1 + 0.25) / 2);
});
