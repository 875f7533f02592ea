import * as fc from "npm:fast-check@5.0.1";
import { axisAngle, creature } from "../../mod.ts";
import { assert } from "../assert.ts";
import { painted, SQUARE } from "../loaders/models.ts";

const cube = (name, position) => ({ name, box: [1, 1, 1], position });
const PAIR = [cube("b", [1, 0, 0]), cube("a", [-1, 0, 0])];
const PIN = { name: "pin", type: "point", position: [0, 0, 0] };

function build(spec) {
  const warnings = [];
  return { ...creature(spec, { onWarning: (message) => warnings.push(message) }), warnings };
}

Deno.test("a creature is plain data, sorted by code units, with its defaults filled in", () => {
  const made = creature({
    parts: ["b", "ä", "B", "a"].map((name) => cube(name)),
    muscles: [{ name: "m", part: "a", axis: [0, 0, 2] }],
  });
  assert.deepEqual(structuredClone(made), made);
  assert.deepEqual(made.parts.map(({ name, mass }) => name + mass), ["B1", "a1", "b1", "ä1"]);
  const { axis, strength, pool } = made.muscles[0];
  assert.deepEqual([axis, strength, pool], [[0, 0, 1], 1, Array(40).fill(1)]);
});

Deno.test("a moving mesh collides as its hull, and a fixed one as its triangles", () => {
  const mesh = { positions: SQUARE.POSITION, indices: SQUARE.indices };
  const { parts } = creature({ parts: [{ name: "a", mesh }, { name: "b", mesh, mass: 0 }] });
  assert.deepEqual(parts.map(({ collider }) => collider.type), ["hull", "triangles"]);
});

Deno.test("a joint's parts are in order along its own axes", () => {
  const order = (turn) =>
    build({ parts: PAIR, joints: [{ ...PIN, rotation: axisAngle([0, 1, 0], turn) }] }).joints[0]
      .parts;
  assert.deepEqual([order(0), order(Math.PI)], [["a", "b"], ["b", "a"]]);
});

Deno.test("an organ binds the nearest surface, not the nearest centre", () => {
  const parts = [{ name: "plank", box: [10, 0.1, 0.1] }, {
    name: "bead",
    sphere: 0.1,
    position: [4.5, 1, 0],
  }];
  assert.equal(
    build({ parts, ears: [{ name: "ear", position: [4.5, 0.2, 0] }] }).ears[0].part,
    "plank",
  );
});

Deno.test("the search for the nearest part agrees with measuring to every one", async () => {
  const point = fc.array(fc.integer({ min: -999, max: 999 }).map((n) => n / 100), {
    minLength: 3,
    maxLength: 3,
  });
  const property = fc.property(
    fc.array(point, { minLength: 1, maxLength: 30 }),
    point,
    (centres, position) => {
      const parts = centres.map((centre, i) => ({
        name: `${i}`,
        sphere: 0.5 + i / 10,
        position: centre,
      }));
      const gaps = parts.map((part) =>
        Math.abs(Math.hypot(...part.position.map((x, k) => x - position[k])) - part.sphere)
      );
      const [{ part }] = build({ parts, ears: [{ name: "ear", position }] }).ears;
      assert.ok(gaps[part] <= Math.min(...gaps) + 1e-5);
    },
  );
  await fc.assert(property, { seed: 2014, numRuns: 100 });
});

Deno.test("a joint equally near three parts gets a warning, unless it names two", () => {
  const parts = [...PAIR, cube("c", [0, 1, 0])];
  assert.match(build({ parts, joints: [PIN] }).warnings[0], /"pin" is equally near "a", "b", "c"/);
  assert.deepEqual(build({ parts, joints: [{ ...PIN, parts: ["c", "a"] }] }).warnings, []);
});

Deno.test("a retina's sensors are its pixels brighter than half", () => {
  const row = [127, 128, [255, 255, 255, 0], 255];
  const eye = { name: "eye", position: [1, 0, 0], retinas: { all: painted(4, 1, (x) => row[x]) } };
  assert.deepEqual([...build({ parts: PAIR, eyes: [eye] }).eyes[0].retinas[0].pixels], [
    1,
    0,
    3,
    0,
  ]);
});

Deno.test("a bad description says what is wrong and what would be right", () => {
  const eye = {
    name: "eye",
    position: [1, 0, 0],
    retinas: { red: painted(2, 2), blue: painted(3, 2) },
  };
  const faults = [
    [{ parts: [] }, /parts must be one or more/],
    [{ parts: [cube("a"), cube("a")] }, /Two parts are named "a". Rename one/],
    [{ parts: [{ ...cube("a"), sphere: 1 }] }, /one of box, sphere, capsule, cylinder and mesh/],
    [{ parts: [{ ...cube("a"), weight: 1 }] }, /part "a" has no option .weight.. Choose from/],
    [{ parts: [cube("a", [0, NaN, 0])] }, /position of part "a" must be/],
    [
      { parts: [{ name: "a", mesh: { positions: SQUARE.POSITION, indices: [0, 1, 4] } }] },
      /from 0 to 3, but is 4/,
    ],
    [{ parts: [cube("a")], joints: [PIN] }, /"pin" needs two physical parts/],
    [
      { parts: PAIR, joints: [{ ...PIN, limit: [0, 1] }] },
      /point joint "pin" has no option .limit/,
    ],
    [
      { parts: PAIR, muscles: [{ name: "m", part: "c", axis: [1, 0, 0] }] },
      /no part .c.. Choose from "a", "b"/,
    ],
    [{ parts: PAIR, eyes: [eye] }, /Make them one size/],
  ];
  for (const [spec, expected] of faults) assert.throws(() => creature(spec), expected);
});
