import { synergiesOf } from "../../empath/imitation/synergies.ts";
import { assert, assertClose } from "../assert.ts";

const wave = (phase) => Array.from({ length: 600 }, (_, i) => Math.sin(Math.PI * i / 15 + phase));
const together = (...pulls) => pulls[0].map((_, i) => pulls.map((each) => each[i]));

Deno.test("synergies whiten the lived covariance, blended with 30% of independence", () => {
  // Sines that are a phase apart have its cosine as their correlation.
  const phases = [0, 0.5, 2.5], rows = synergiesOf(3, together(...phases.map(wave)));
  const covariance = (i, j) => 0.7 * Math.cos(phases[i] - phases[j]) + 0.3 * (i === j);
  rows.forEach((a, m) =>
    rows.forEach((b, n) => {
      const terms = a.flatMap((x, i) => b.map((y, j) => x * covariance(i, j) * y));
      assertClose(terms.reduce((sum, term) => sum + term), Number(m === n), 1e-9);
    })
  );
});

Deno.test("motors, and muscles with no experience or only rest, are independent", () => {
  assert.deepEqual(synergiesOf(2, []), [[1, 0], [0, 1]]);
  assert.deepEqual(synergiesOf(2, [[0, 0], [0, 0]]), [[1, 0], [0, 1]]);
  assert.deepEqual(synergiesOf(2, [[], []]), [[1, 0], [0, 1]]);
  assert.deepEqual(synergiesOf(3, together(wave(0), wave(0)))[2], [0, 0, 1]);
});
