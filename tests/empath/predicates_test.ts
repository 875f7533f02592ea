import { dominantFrequency, isStill, lastFrames, learnTouchRegions } from "../../mod.ts";
import { assert } from "../assert.ts";
import { knee } from "./knee.ts";

Deno.test("lastFrames gives as many as there are, up to the count", () => {
  assert.deepEqual([0, 2, 5].map((n) => lastFrames([1, 2, 3], n)), [[], [2, 3], [1, 2, 3]]);
});

Deno.test("dominantFrequency finds the stronger sine at any phase and offset", () => {
  for (let phase = 0; phase < 7; phase += Math.PI / 8) {
    const wave = (cycles, i) => Math.sin(2 * Math.PI * cycles * i / 50 + phase);
    const signal = Array.from({ length: 50 }, (_, i) => 9 + wave(7, i) + 0.9 * wave(2, i));
    assert.equal(dominantFrequency(signal), 7);
    assert.equal(dominantFrequency(signal, 100), 14);
  }
});

Deno.test("dominantFrequency is 0 for a constant and the lowest for a spike", () => {
  assert.equal(dominantFrequency([], 60), 0);
  assert.equal(dominantFrequency(Array(64).fill(0.3)), 0);
  for (let i = 0; i < 64; i++) assert.equal(dominantFrequency(new Float32Array(64).with(i, 1)), 1);
  assert.throws(() => dominantFrequency([0, NaN]), /finite/);
});

Deno.test("isStill measures each turn the short way round", () => {
  assert.ok(isStill([3.13, -3.13].map(knee)));
  assert.ok(!isStill([0, 0.1, 0].map(knee)));
  assert.ok(isStill([0, 0.1, 0].map(knee), 0.2));
  assert.throws(() => isStill([{ senses: {} }]), /proprioception/);
});

Deno.test("touch regions are the steady, pure patches, without their near copies", () => {
  const held = (frames, ...distances) =>
    Array(frames).fill({
      name: "pad",
      pixels: Uint16Array.of(0, 0, 1, 0, 2, 0, 0, 1, 1, 1),
      length: new Float32Array(5).fill(2),
      distance: Float32Array.from(distances),
    });
  const regions = learnTouchRegions([
    ...held(9, 2, 2, 2, 2, 2), // Nothing.
    ...held(9, 0, 0, 0, 2, 2), // The next patch and a stray feeler.
    ...held(9, 0, 0, 2, 2, 2),
    ...held(1, 2, 2, 0, 2, 2), // Passing.
    ...held(9, 2, 2, 2, 1, 0), // Tilted.
    ...held(9, 2, 2, 2, 0, 0),
  ]);
  assert.deepEqual(regions, [[[0, 0], [1, 0]], [[0, 1], [1, 1]]]);
  assert.throws(() => learnTouchRegions([held(1, 0)]), /entry in a reading of touch/);
});
