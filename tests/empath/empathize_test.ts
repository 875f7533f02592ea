import { neighbourSearch } from "../../empath/memory/neighbours.ts";
import { empathize, phiSpace, seededRandom } from "../../mod.ts";
import { assert } from "../assert.ts";
import { knee, kneeFrames, kneeSpace } from "./knee.ts";

const ramp = (from, step, count) => Array.from({ length: count }, (_, i) => from + i * step);

function imaginedIndices(space, rolls, options) {
  return rolls.map(knee).map(empathize(space, options)).at(-1).map(({ index }) => index);
}

for (const matcher of ["path", "thread"]) {
  Deno.test(`the ${matcher} matcher tells a bend from an unbend through the same postures`, () => {
    const space = kneeSpace([...ramp(0, 0.05, 20), ...ramp(1, -0.05, 21)]);
    assert.deepEqual(imaginedIndices(space, ramp(0.25, 0.05, 10), { matcher }), ramp(5, 1, 10));
    assert.deepEqual(imaginedIndices(space, ramp(0.7, -0.05, 10), { matcher }), ramp(26, 1, 10));
  });

  Deno.test(`the ${matcher} matcher stretches a short rest over a long one`, () => {
    const space = kneeSpace([...Array(5).fill(0), ...ramp(0.1, 0.1, 5)]);
    const imagined = imaginedIndices(space, [...Array(99).fill(0), 0.1], { matcher, memory: 50 });
    assert.equal(imagined.length, 50);
    assert.equal(imagined.pop(), 5);
    assert.ok(imagined.every((index) => index < 5));
  });
}

Deno.test("the path matcher finds a posture just over a bin's border, where bins miss it", () => {
  // The sine of π/6 is 0.5: a border in the coarsest tier, and so, with no finer match, a miss.
  const space = kneeSpace([Math.PI / 6 + 0.07, 0]);
  assert.deepEqual(imaginedIndices(space, [Math.PI / 6 - 0.01], { matcher: "thread" }), [1]);
  assert.deepEqual(imaginedIndices(space, [Math.PI / 6 - 0.01]), [0]);
});

Deno.test("the path matcher follows a motion at another speed, and across ±π", () => {
  const wrapped = (rolls) => rolls.map((roll) => roll > Math.PI ? roll - 2 * Math.PI : roll);
  const space = kneeSpace(wrapped(ramp(2, 0.02, 120)));
  for (const speed of [0.7, 1.5]) {
    const imagined = imaginedIndices(space, wrapped(ramp(2.4, 0.02 * speed, 60)));
    // The speed cannot be known from the first few frames.
    const errors = imagined.map((index, i) => Math.abs(index - 20 - speed * i)).slice(5);
    assert.ok(Math.max(...errors) <= 2, `${imagined}`);
  }
});

Deno.test("observers of one Φ-space, or of its clone, do not disturb each other", () => {
  const space = kneeSpace(ramp(0, 0.05, 20));
  const other = empathize(space);
  const first = other(knee(0.9));
  const asReturned = [...first];
  const rolls = ramp(0, 0.05, 5);
  assert.deepEqual(imaginedIndices(space, rolls), imaginedIndices(structuredClone(space), rolls));
  other(knee(0));
  assert.deepEqual(first, asReturned);
});

Deno.test("the neighbour search equals a search of every point", () => {
  const random = seededRandom(1);
  const points = Float32Array.from({ length: 3 * 5000 }, random);
  const all = ramp(0, 1, 5000);
  const nearest = neighbourSearch(points, 3, all);
  for (let trial = 0; trial < 20; trial++) {
    const point = Float32Array.from({ length: 3 }, random);
    const distances = all.map((i) => Math.hypot(...point.map((x, k) => x - points[3 * i + k])));
    const expected = all.toSorted((a, b) => distances[a] - distances[b]).slice(0, 8);
    assert.deepEqual(nearest(point, 8), expected);
  }
});

Deno.test("experience from another body plan is refused, with both sets of joints", () => {
  const elbow = [{ ...knee(0)[0], name: "elbow" }];
  assert.throws(() => empathize(kneeSpace([0]))(elbow), /"elbow".*another body plan.*"knee"/);
  const mixed = [...kneeFrames([0]), { index: 1, time: 0, senses: { joints: elbow } }];
  assert.throws(() => phiSpace(mixed), /frame 1.*another body plan/);
});

Deno.test("bad experience, options and observations name the remedy", () => {
  const two = [{ index: 0, time: 0, senses: { mine: knee(0), yours: knee(1) } }];
  assert.throws(() => phiSpace([]), /one or more frames/);
  assert.throws(() => phiSpace([{ index: 0, time: 0, senses: {} }]), /proprioception\(body\)/);
  assert.throws(() => phiSpace(two), /"mine", "yours".*option `sense`/);
  assert.throws(() => phiSpace(two, { sense: "ours" }), /Choose from "mine", "yours"/);
  const space = phiSpace(two, { sense: "yours" });
  assert.equal(space.postures[4], Math.fround(Math.sin(1)));
  assert.throws(() => empathize(two), /what `phiSpace\(frames\)` gives/);
  assert.throws(() => empathize(space, { matcher: "bins" }), /Choose from "path", "thread"/);
  assert.throws(() => empathize(space, { memory: 0 }), /1 or more/);
  assert.throws(() => empathize(space)(knee(NaN)), /finite in every angle/);
  assert.throws(() => empathize(space)(two[0]), /a reading of proprioception/);
});
