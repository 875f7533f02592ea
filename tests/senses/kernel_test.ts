// The eye's WebAssembly loops.
import { THREE } from "../../deps.ts";
import {
  axisAngle,
  body,
  box,
  camera,
  creature,
  floor,
  seededRandom,
  simulate,
  vision,
} from "../../mod.ts";
import { PLAIN_MATERIAL } from "../../model/scene/mesh.ts";
import { memoryOf } from "../../senses/vision/cpu/memory.ts";
import { compile } from "../../senses/vision/kernel/build.ts";
import { newKernel } from "../../senses/vision/kernel/kernel.ts";
import { assert, assertClose } from "../assert.ts";
import { SCENES, VIEWPOINT } from "../gl/scenes.ts";
import { ROOT } from "../tools.ts";
import { forAll, jumble, lump, meshOf, stateOf } from "./scenes.ts";
import { differences, plainPicture } from "./vision_reference.ts";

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

/** Checks a small picture against the plain renderer's, and returns it. */
function checked(state, options) {
  // With an odd side, the middle pixels would lie right on the borders of texels.
  const all = { width: 46, height: 30, depth: true, label: true, ...options };
  const picture = camera(all)(state);
  assert.deepEqual(differences(picture, plainPicture(state, all)), []);
  return picture;
}

Deno.test("the kernel draws every kind of light and surface as a plain renderer does", async (test) => {
  for (const [name, scene] of Object.entries(SCENES)) {
    await test.step(name, () => {
      using simulation = simulate(scene);
      const { position, lookAt } = VIEWPOINT;
      for (const isOn of [false, true]) {
        // The kernel has a quicker way for rows of whole quads.
        for (const width of [46, 20]) {
          checked(simulation.state, { position, lookAt, width, shadows: isOn, mipmaps: isOn });
        }
      }
    });
  }
});

Deno.test("the kernel draws random scenes as a plain renderer does", async () => {
  const lights = [
    { type: "ambient", intensity: 0.1 },
    { type: "point", position: [0.3, 0.2, 0.1], range: 4 },
    { type: "directional", direction: [1, -2, 0.5], color: "orange" },
    { type: "directional", direction: [-1, -0.2, -1], color: "skyblue" },
    { type: "directional", direction: [0, 1, -1], intensity: 0.3 },
  ];
  const random = seededRandom(1), shades = new Set();
  const texture = {
    width: 5,
    height: 3,
    data: new Uint8Array(60).map((_, i) => i % 4 < 3 ? 256 * random() : 255),
  };
  let runs = 0;
  await forAll(jumble(1.5, { texture, emissive: "#102000" }), 8, (shapes) => {
    const state = stateOf([floor({ position: [0, -1, 0] }), ...shapes], {
      lights,
      background: "teal",
    });
    const picture = checked(state, {
      position: [2, 1, 2.5],
      lookAt: [0, 0, 0],
      shadows: runs++ % 2 === 0,
    });
    for (const colour of coloursIn(picture)) shades.add(colour);
  });
  assert.ok(shades.size > 1000, `${shades.size} shades`);
});

Deno.test("a dense mesh with flat faces is culled and drawn as a plain renderer does", () => {
  const { positions, indices } = meshOf(new THREE.TorusKnotGeometry(1, 0.35, 120, 12));
  const state = stateOf([lump({ mesh: { positions, indices }, mass: 0, physical: false })]);
  for (const position of [[0.2, 0.5, 7], [0.3, 0.1, 1.5]]) {
    const { label } = checked(state, { position, lookAt: [0, 0.1, 0], width: 24, height: 24 });
    assert.ok(label.filter(Boolean).length > 100);
  }
});

Deno.test("a sheet that faces the sun shades the rest of its own mesh", () => {
  const square = (side, y) =>
    new THREE.PlaneGeometry(side, side).rotateX(-Math.PI / 2).translate(0, y, 0);
  const [ground, roof] = [square(20, 0), square(2, 3)].map(meshOf);
  const positions = [...ground.positions, ...roof.positions];
  const indices = [...ground.indices, ...roof.indices.map((i) => i + 4)];
  const shed = lump({ mesh: { positions, indices }, mass: 0, physical: false, color: "red" });
  const state = stateOf([shed], { lights: [{ type: "directional" }] });
  const seenAt = (x) =>
    coloursIn(
      camera({ position: [0, 1, 0], lookAt: [x, 0, 0], width: 1, height: 1, shadows: true })(state),
    );
  assert.deepEqual([0.9, 1.1].map(seenAt), [[0], [0xff]]);
});

Deno.test("mipmaps turn a distant checkerboard to its mean, whatever its size", () => {
  for (const [width, height] of [[64, 64], [30, 18]]) {
    const data = new Uint8Array(4 * width * height).map((_, i) =>
      i % 4 === 3 || ((i >> 2) + Math.floor(i / 4 / width)) % 2 ? 255 : 0
    );
    const state = stateOf([sheet(9, 1, { texture: { width, height, data }, color: "white" })], {
      lights: [{ type: "ambient" }],
    });
    const [aliased, smooth] = [false, true].map((mipmaps) =>
      coloursIn(camera({ ...AHEAD, width: 7, height: 7, mipmaps })(state))
    );
    // Half the light is 187.5 in sRGB.
    assertClose(smooth.map((pixel) => pixel & 255), smooth.map(() => 187.5), 0.5);
    assert.ok(aliased.length > 2);
  }
});

Deno.test("a texture keeps every sRGB byte, and an opaque one passes a cutoff of 1", () => {
  const data = new Uint8Array(4 * 256).map((_, i) =>
    [i >> 2, 255 - (i >> 2), 7 * (i >> 2), 255][i % 4]
  );
  const shoot = camera({ ...AHEAD, width: 256, height: 256 });
  for (const nearest of [true, false]) {
    const texture = { image: { width: 256, height: 1, data }, wrap: ["clamp", "clamp"], nearest };
    const material = {
      ...PLAIN_MATERIAL,
      color: [1, 1, 1],
      unlit: true,
      texture,
      alphaMode: "mask",
      alphaCutoff: 1,
    };
    const mesh = {
      ...meshOf(new THREE.PlaneGeometry(8, 8).rotateY(-Math.PI / 2)),
      groups: [{ start: 0, count: 2, material }],
    };
    const picture = shoot(
      stateOf([lump({ mesh, mass: 0, physical: false }, { position: [4, 0, 0] })]),
    );
    for (const row of [0, 99, 255]) {
      assert.deepEqual(picture.data.slice(1024 * row, 1024 * (row + 1)), data);
    }
  }
});

Deno.test("textures that are no longer used make room for others", () => {
  const shoot = camera({ ...AHEAD, width: 3, height: 3, shadows: true });
  const poster = (red) => {
    const data = new Uint8Array(new Uint32Array(512 * 512).fill(0xff000000 + red).buffer);
    const part = { texture: { width: 512, height: 512, data }, color: "white" };
    return stateOf([sheet(9, 1, part)], { lights: [{ type: "ambient" }] });
  };
  const kept = poster(255), before = memoryOf().buffer.byteLength;
  // Each takes 1 MB, and 120 MB pass through.
  for (let red = 0; red < 120; red++) {
    assert.deepEqual([poster(red), kept].map((state) => coloursIn(shoot(state))), [[red], [255]]);
  }
  assert.ok(memoryOf().buffer.byteLength - before < 50e6);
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

Deno.test("a surface without a normal has the ambient light alone, with or without shadows", () => {
  const flat = meshOf(new THREE.PlaneGeometry(9, 9).rotateY(-Math.PI / 2));
  const mesh = { ...flat, normals: flat.normals.map(() => 0) };
  const wall = lump({ mesh, mass: 0, physical: false, color: "red" }, { position: [4, 0, 0] });
  const lights = [{ type: "ambient" }, { type: "directional", direction: [1, 0, 0] }];
  for (const shadows of [false, true]) {
    const shoot = camera({ ...AHEAD, width: 5, height: 5, shadows });
    assert.deepEqual(coloursIn(shoot(stateOf([wall], { lights }))), [0xff]);
  }
});

Deno.test("no surface shadows itself, however large, tilted, far off or slantingly lit", () => {
  const rotation = axisAngle([1, 2, 3], 0.4),
    turned = (vector) =>
      new THREE.Vector3(...vector).applyQuaternion(new THREE.Quaternion(...rotation));
  for (const [distance, offset] of [[0.05, 0], [300, 0], [3, 5000]]) {
    const placed = (vector) => turned(vector).multiplyScalar(distance).addScalar(offset).toArray();
    const lights = [
      { type: "directional", direction: turned([1, -0.03, 0]).toArray(), intensity: 9 },
      { type: "point", position: placed([0, 0.1, 0]), intensity: distance ** 2 },
    ];
    const state = stateOf([floor({ position: placed([0, 0, 0]), rotation })], { lights });
    const aim = {
      position: placed([1, 0.3, 0.5]),
      lookAt: placed([0, 0, 0]),
      width: 64,
      height: 48,
    };
    const [plain, shadowy] = [false, true].map((shadows) => camera({ ...aim, shadows })(state));
    assertClose(shadowy.data, plain.data, 1);
    assert.ok(coloursIn(plain).length > 20);
  }
});

Deno.test("a picture with no edges, or of a part with no triangles, is only the sky", () => {
  const frame = lump({ shapes: [], mass: 0 }, { position: [2, 0, 0] });
  const shoot = camera({ ...AHEAD, width: 7, height: 5, antialias: true, shadows: true });
  for (const bodies of [[], [frame]]) {
    assert.deepEqual(coloursIn(shoot(stateOf(bodies, { background: "blue" }))), [0xff0000]);
  }
});

Deno.test("a convex room is dark inside, though it casts no shadow on its outside", () => {
  const material = { ...PLAIN_MATERIAL, color: [1, 0, 0], doubleSided: true };
  const mesh = {
    ...meshOf(new THREE.BoxGeometry(4, 4, 4)),
    groups: [{ start: 0, count: 12, material }],
  };
  const lights = [{ type: "directional", direction: [1, 0, 0] }];
  const state = stateOf([lump({ mesh, mass: 0, physical: false })], { lights });
  const seen = (x, shadows) =>
    coloursIn(
      camera({ position: [x, 0, 0], lookAt: [9, 0, 0], width: 4, height: 4, shadows })(state),
    );
  assert.deepEqual([seen(0, false), seen(0, true), seen(-4, true)], [[0xff], [0], [0xff]]);
});
