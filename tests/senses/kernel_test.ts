// The eye's WebAssembly loops.
import { THREE } from "../../deps.ts";
import { body, box, camera, creature, floor, vision } from "../../mod.ts";
import { compile } from "../../senses/vision/kernel/build.ts";
import { newKernel } from "../../senses/vision/kernel/kernel.ts";
import { assert, assertClose } from "../assert.ts";
import { ROOT } from "../tools.ts";
import { forAll, jumble, lump, meshOf, stateOf } from "./scenes.ts";

const AHEAD = { position: [0, 0, 0], lookAt: [1, 0, 0], fov: Math.PI / 2 };

/** A square 4 m ahead that faces the camera, cut into `cuts` by `cuts` pairs of triangles. */
function sheet(side, cuts, part) {
  const mesh = meshOf(new THREE.PlaneGeometry(side, side, cuts, cuts).rotateY(-Math.PI / 2));
  return lump({ mesh, mass: 0, physical: false, ...part }, { position: [4, 0, 0] });
}

const coloursIn = ({ data }) =>
  [...new Set(new Uint32Array(data.buffer))].map((pixel) => pixel & 0xffffff);

Deno.test("the kernel is what its source compiles to", async () => {
  const committed = await Deno.readTextFile(`${ROOT}/senses/vision/kernel/compiled.ts`);
  const isCurrent = committed.replaceAll("\r", "") === await compile();
  assert.ok(isCurrent, "Run `deno task build:kernel`.");
});

Deno.test("the kernel shades as the general shader does, on random scenes", async () => {
  const lights = [
    { type: "ambient", intensity: 0.1 },
    { type: "directional", direction: [1, -2, 0.5], color: "orange" },
    { type: "directional", direction: [-1, -0.2, -1], color: "skyblue", intensity: 2 },
  ];
  // Any lamp, though it reaches nothing, takes every surface out of the kernel's hands.
  const lamp = { type: "point", position: [0, 99, 0], range: 1 };
  const shoot = camera({ position: [2, 1, 2.5], width: 101, height: 67 });
  const shades = new Set();
  await forAll(jumble(1.5, { color: "tan", emissive: "#102000" }), 15, (shapes) => {
    const bodies = [floor({ position: [0, -1, 0] }), ...shapes];
    const [quick, general] = [lights, [...lights, lamp]]
      .map((lights) => shoot(stateOf(bodies, { lights, background: "teal" })));
    assertClose(quick.data, general.data, 1);
    for (const colour of coloursIn(quick)) shades.add(colour);
  });
  assert.ok(shades.size > 1000, `${shades.size} shades`);
});

Deno.test("a mesh whose edges run through the pixels' centres has no gaps or overlaps", () => {
  // At 4 m, 33 pixels span 8 m. A doubled pixel of the glass would be brighter than the rest.
  const shoot = camera({ ...AHEAD, width: 33, height: 33 });
  for (const [opacity, expected] of [[1, 0xff], [0.5, 0x80]]) {
    const state = stateOf([sheet(8 * 34 / 33, 34, { emissive: "red", opacity })], { lights: [] });
    assert.deepEqual(coloursIn(shoot(state)), [expected]);
  }
});

Deno.test("a picture is whole when its memory grows half way through", () => {
  const wall = box([1, 40, 40], { mass: 0, position: [6, 0, 0], emissive: "blue" });
  const state = stateOf([wall, sheet(9, 300, { emissive: "red", opacity: 0.5 })], { lights: [] });
  assert.deepEqual(coloursIn(camera({ ...AHEAD, width: 50, height: 50 })(state)), [0x800080]);
});

Deno.test("a picture that needs more memory than there is says what to do", () => {
  assert.throws(() => newKernel().reserve(5e9), /5000 MB.*fewer triangles/);
});

Deno.test("a triangle keeps its shape across column 32,768", () => {
  // With a vertical field of 90°, a pixel is 1 m across at a depth of 20 m.
  const [width, height] = [40_000, 40];
  const retina = { width, height, data: new Uint8Array(4 * width * height).fill(255) };
  const watcher = body(creature({
    parts: [{ name: "head", sphere: 0.001 }],
    eyes: [{ name: "eye", position: [0, 0, 0], fov: Math.PI / 2, retinas: { label: retina } }],
  }));
  const positions = Float32Array.of(20, -10, 12_000, 20, -10, 14_000, 20, 10, 14_000);
  const mesh = { positions, indices: Uint32Array.of(0, 1, 2) };
  const [{ values }] = vision(watcher)(
    stateOf([watcher, lump({ mesh, mass: 0, physical: false })]),
  );
  assert.equal(values.filter((label) => label > 0).length, 20 * 2000 / 2);
});

Deno.test("a surface without a normal has the ambient light alone, in either shader", () => {
  const flat = meshOf(new THREE.PlaneGeometry(9, 9).rotateY(-Math.PI / 2));
  const mesh = { ...flat, normals: flat.normals.map(() => 0) };
  const wall = lump({ mesh, mass: 0, physical: false, color: "red" }, { position: [4, 0, 0] });
  const lights = [{ type: "ambient" }, { type: "directional", direction: [1, 0, 0] }];
  for (const shadows of [false, true]) {
    const shoot = camera({ ...AHEAD, width: 5, height: 5, shadows });
    assert.deepEqual(coloursIn(shoot(stateOf([wall], { lights }))), [0xff]);
  }
});
