import { THREE } from "../../deps.ts";
import {
  axisAngle,
  body,
  creature,
  floor,
  fullRetina,
  hearing,
  touch,
  vision,
  withSenses,
} from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { meshOf, stateOf } from "./scenes.ts";

const skinned = (part, skin = { spacing: 0.02 }) =>
  withSenses(creature({ parts: [{ name: "p", ...part }] }), { skin });
const pointsOf = (flat, size) =>
  Array.from(
    { length: flat.length / size },
    (_, i) => [...flat.subarray(size * i, size * i + size)],
  );
const apart = (a, b) => Math.hypot(...a.map((x, i) => x - b[i]));
const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

const SHAPES = {
  box: [{ box: [0.4, 0.1, 0.2] }, 0.28],
  ball: [{ sphere: 0.15 }, 4 * Math.PI * 0.15 ** 2],
  capsule: [{ capsule: [0.06, 0.4] }, 2 * Math.PI * 0.06 * 0.52],
  "slanted cylinder": [
    { shapes: [{ cylinder: [0.1, 0.3], rotation: axisAngle([1, 1, 0], 1) }] },
    2 * Math.PI * 0.1 * 0.4,
  ],
  ring: [
    { mesh: meshOf(new THREE.TorusGeometry(0.15, 0.05, 24, 48)) },
    4 * Math.PI ** 2 * 0.15 * 0.05,
  ],
};

for (const [name, [part, area]] of Object.entries(SHAPES)) {
  Deno.test(`skin covers a ${name} evenly, and its maps keep neighbours together`, () => {
    const made = body(skinned(part)),
      { origins } = made.creature.parts[0].skin,
      roots = pointsOf(origins, 3);
    assertClose(roots.length * 0.02 ** 2 / area, 1, 0.12);
    const nearest = roots.map((root) =>
      Math.min(...roots.map((other) => other === root ? 1 : apart(root, other)))
    );
    assertClose(quantile(nearest, 0.5), 0.02, 0.003);
    assert.ok(quantile(nearest, 1) < 0.03);
    if (name === "ring") return; // Its inside and outside share their places.
    const [entry] = touch(made)(stateOf([made]));
    for (const map of [entry.pixels, entry.topology]) {
      const at = new Map(pointsOf(map, 2).map((place, i) => [String(place), roots[i]]));
      assert.equal(at.size, roots.length);
      const steps = pointsOf(map, 2).flatMap(([x, y], i) =>
        [[x + 1, y], [x, y + 1]].flatMap((next) =>
          at.has(String(next)) ? [apart(roots[i], at.get(String(next)))] : []
        )
      );
      assert.ok(
        quantile(steps, 0.5) < 0.03 && quantile(steps, 0.8) < 0.07,
        `${quantile(steps, 0.5)} ${quantile(steps, 0.8)}`,
      );
    }
  });
}

Deno.test("a ball's feelers stand on its true surface and point straight out", () => {
  const { origins, normals, lengths } =
    skinned({ sphere: 0.15 }, { spacing: 0.05, length: 0.3 }).parts[0].skin;
  assertClose(origins, normals.map((x) => 0.15 * x), 1e-6);
  assert.deepEqual(new Set(lengths), new Set([Math.fround(0.3)]));
});

Deno.test("skin leaves out what is inside another shape, inside a joined part, or scenery", () => {
  const cube = (x) => ({ box: [0.2, 0.2, 0.2], position: [x, 0, 0] });
  const made = withSenses(
    creature({
      parts: [{ name: "bar", shapes: [cube(0), cube(0.1)] }, { name: "tip", ...cube(0.3) }, {
        name: "wall",
        mass: 0,
        ...cube(5),
      }],
      joints: [{ name: "j", type: "hinge", position: [0.2, 0, 0], parts: ["bar", "tip"] }],
    }),
    { skin: { spacing: 0.02 } },
  );
  assert.deepEqual(made.parts.map(({ skin }) => skin?.lengths.length), [
    4 * 150 + 100,
    500,
    undefined,
  ]);
});

Deno.test("added skin, eyes and ears work, survive a copy, and leave the creature as it was", () => {
  const plain = creature({ parts: [{ name: "p", box: [0.2, 0.2, 0.2], position: [0, 0.11, 0] }] }),
    before = structuredClone(plain);
  const made = body(structuredClone(withSenses(plain, {
    skin: { spacing: 0.02 },
    eyes: [{
      name: "eye",
      position: [0, 0.11, 0],
      rotation: axisAngle([0, 0, 1], -Math.PI / 2),
      retinas: { depth: fullRetina(1, 1) },
    }],
    ears: [{ name: "right", position: [0, 0.1, 0.1] }, { name: "left", position: [0, 0.1, -0.1] }],
  })));
  const state = stateOf([floor(), made]);
  assertClose(
    touch(made)(state)[0].distance.filter((each) => each < 0.019),
    Array(100).fill(0.01),
    1e-6,
  );
  assertClose(vision(made)(state)[0].values, [0.11], 1e-4);
  assert.deepEqual(hearing(made)(state).map(({ name }) => name), ["left", "right"]);
  assert.deepEqual(plain, before);
});

Deno.test("a mistake in withSenses names its cause", () => {
  const ball = creature({
    parts: [{ name: "p", sphere: 1 }],
    ears: [{ name: "ear", position: [0, 0, 0] }],
  });
  for (
    const [spec, expected] of [
      [{ skin: { spacing: 1e-5 } }, /past the limit.*wider spacing/],
      [{ skin: { spacing: 0 } }, /spacing of the skin must be/],
      [{ skin: { spacing: 1, parts: ["q"] } }, /no part "q"/],
      [{ ears: [{ name: "ear", position: [1, 0, 0] }] }, /already has an ear named "ear"/],
      [{ nose: [] }, /no option "nose"/],
    ]
  ) assert.throws(() => withSenses(ball, spec), expected);
  assert.throws(() => withSenses(body(ball), {}), /must be a creature/);
});

Deno.test("a part two joints away covers the skin that it overlaps, but not what it only touches", () => {
  const feelersBeside = (x) => {
    const jaw = (name, x) => ({ name, box: [0.2, 0.2, 0.2], position: [x, 0, 0] });
    const joints = ["a", "b"].map((name) => ({
      name,
      type: "slider",
      position: [0, 0, 0],
      parts: ["hub", name],
    }));
    const made = creature({
      parts: [jaw("a", 0), jaw("b", x), { name: "hub", shapes: [] }],
      joints,
    });
    return withSenses(made, { skin: { spacing: 0.02 } }).parts[0].skin.lengths.length;
  };
  assert.deepEqual([0.2, 0.195].map(feelersBeside), [600, 500]);
});
