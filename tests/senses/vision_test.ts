import { THREE } from "../../deps.ts";
import {
  axisAngle,
  body,
  box,
  camera,
  creature,
  floor,
  foveatedRetina,
  fullRetina,
  loadCreature,
  logPolarRetina,
  place,
  run,
  sphere,
  vision,
  world,
} from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { firstTriangle, shapesOf } from "./plain_rays.ts";
import { forAll, jumble, lump, meshOf, stateOf } from "./scenes.ts";

// Its eye is at [0, 1, 0] and looks along X, on a retina of 48 × 32.
const watcher = body(await loadCreature("fixtures/watcher/watcher.glb"));
const FOCAL = 16 / Math.tan(Math.PI / 8), AMBIENT = [{ type: "ambient" }];
const srgb = (linear) => new THREE.Color(linear, 0, 0).convertLinearToSRGB().r;
const wall = (options) =>
  box([1, 40, 40], { name: "wall", mass: 0, position: [4.5, 1, 0], color: "white", ...options });
const rayThrough = (x, y) => new THREE.Vector3(FOCAL, 15.5 - y, x - 23.5).normalize();
const perPixel = (value) =>
  Array.from({ length: 48 * 32 }, (_, i) => value(i % 48, Math.floor(i / 48)));
const onWall = (x, y) => rayThrough(x, y).multiplyScalar(4 / rayThrough(x, y).x);

function see(bodies, worldOptions, options) {
  const reading = vision(watcher, options)(stateOf([watcher, ...bodies], worldOptions));
  return Object.fromEntries(reading.map(({ channel, values }) => [channel, values]));
}

Deno.test("edges fall on the retina where perspective puts them, right on the right", () => {
  const card = box([0.1, 1, 1], { position: [5.05, 1.7, 0.8], color: "#ff8000" });
  const { red, green, blue, all, depth } = see([card], { lights: AMBIENT, background: "blue" });
  const isCard = (x, y) =>
    x + 0.5 > 24 + FOCAL * 0.3 / 5.1 && x + 0.5 < 24 + FOCAL * 1.3 / 5 &&
    y + 0.5 > 16 - FOCAL * 1.2 / 5 && y + 0.5 < 16 - FOCAL * 0.2 / 5.1;
  assertClose(red, perPixel((x, y) => isCard(x, y) ? 1 : 0), 0);
  assertClose(green, red.map((on) => on * 128 / 255), 1e-6);
  assertClose(blue, red.map((on) => 1 - on), 0);
  assertClose(all, red.map((on) => on ? (255 + 128) / 765 : 1 / 3), 1e-6);
  assertClose([depth[0], Math.min(...depth)], [Infinity, 5], 1e-5);
});

Deno.test("depth and label equal a plain ray for each sensor, on random scenes", async () => {
  let seen = 0;
  await forAll(jumble(1.5), 15, (bodies) => {
    const state = stateOf([watcher, floor({ position: [0, -1, 0] }), ...bodies]),
      shapes = shapesOf(state);
    const [depth, label] = vision(watcher, { channels: ["depth", "label"] })(state);
    perPixel((x, y) => {
      if ((x + y) % 3) return;
      const ray = new THREE.Ray(new THREE.Vector3(0, 1, 0), rayThrough(x, y)),
        along = ray.direction.x;
      const depths = shapes.map(({ triangles }) =>
        along * firstTriangle(ray, triangles, { frontOnly: true, near: 0.01 / along }).distance
      );
      const nearest = Math.min(...depths),
        expected = nearest < Infinity ? shapes[depths.indexOf(nearest)].label : 0;
      assertClose(depth.values[48 * y + x], nearest, 1e-4 * Math.min(nearest, 1e3));
      assert.equal(label.values[48 * y + x], expected);
      if (expected > 2) seen++;
    });
  });
  assert.ok(seen > 500, `${seen} sensors saw a shape`);
});

Deno.test("a label stands for a body and a part", () => {
  const [{ values, labels }] = vision(watcher, { channels: ["label"] })(stateOf([watcher, wall()]));
  assert.deepEqual(labels[values[0]], { body: "wall", part: "wall" });
});

Deno.test("a smooth ball is lit by Lambert's law", () => {
  const lights = [{ type: "ambient", intensity: 0.2 }, {
    type: "directional",
    direction: [1, -1, 0],
    intensity: 0.7,
  }];
  const { red } = see([sphere(3, { position: [4.5, 1, 0], color: "white" })], { lights });
  const ball = new THREE.Sphere(new THREE.Vector3(4.5, 0, 0), 3);
  assertClose(
    red,
    perPixel((x, y) => {
      const normal = new THREE.Ray(new THREE.Vector3(), rayThrough(x, y)).intersectSphere(
        ball,
        new THREE.Vector3(),
      ).sub(ball.center).normalize();
      return srgb(0.2 + 0.7 * Math.max(0, (normal.y - normal.x) * Math.SQRT1_2));
    }),
    0.01,
  );
});

Deno.test("a point light fades with the square of distance, and a spot keeps to its cone", () => {
  const lamp = { type: "point", position: [2, 1, 0], intensity: 3 };
  const lit = (x, y) => srgb(3 * 2 / onWall(x, y).distanceTo(new THREE.Vector3(2, 0, 0)) ** 3);
  assertClose(see([wall()], { lights: [lamp] }).red, perPixel(lit), 0.003);
  const spot = { ...lamp, type: "spot", direction: [1, 0, 0], angle: 0.5 };
  const isInCone = (x, y) => Math.hypot(onWall(x, y).y, onWall(x, y).z) < 2 * Math.tan(0.5);
  assertClose(
    see([wall()], { lights: [spot] }).red,
    perPixel((x, y) => isInCone(x, y) ? lit(x, y) : 0),
    0.003,
  );
});

Deno.test("a model's own light moves with it", () => {
  const torch = body(
    creature({
      parts: [{ name: "torch", sphere: 0.01, physical: false }],
      lights: [{ type: "spot", direction: [0, 0, 1], angle: 0.3, intensity: 9, part: "torch" }],
    }),
    { position: [0, 1, 0.5], rotation: axisAngle([0, 1, 0], Math.PI / 2) },
  );
  const { red } = see([wall(), torch], { lights: [] });
  assert.deepEqual(
    [...red].map((value) => value > 0),
    perPixel((x, y) => Math.hypot(onWall(x, y).y, onWall(x, y).z - 0.5) < 4 * Math.tan(0.3)),
  );
});

Deno.test("a shadow falls where geometry puts it, and only on request", () => {
  const blocker = box([0.001, 1, 1], { position: [-2, 1, 0] });
  const options = { lights: [{ type: "directional", direction: [1, 0, 0] }] };
  const isShaded = (x, y) => Math.max(Math.abs(onWall(x, y).y), Math.abs(onWall(x, y).z)) < 0.5;
  assertClose(
    see([wall(), blocker], options, { shadows: true }).red,
    perPixel((x, y) => isShaded(x, y) ? 0 : 1),
    0,
  );
  assertClose(see([wall(), blocker], options).red, perPixel(() => 1), 0);
});

Deno.test("a texture is upright and mixed in linear light; vertex colours multiply", () => {
  const data = Uint8Array.of(255, 255, 0, 255, 0, 255, 0, 255, 255, 0, 0, 255, 0, 0, 0, 255);
  const mesh = meshOf(new THREE.PlaneGeometry(12, 12).rotateY(-Math.PI / 2));
  mesh.uvs = mesh.uvs.map((value, i) => i % 2 ? 1 - value : value);
  const poster = (part) =>
    see([lump({ mass: 0, color: "white", ...part }, { position: [4, 1, 0] })], { lights: AMBIENT });
  const { red, green } = poster({ mesh, texture: { width: 2, height: 2, data } });
  assertClose(red, perPixel((x, y) => srgb(0.5 - onWall(x, y).z / 6)), 0.003);
  assertClose(green, perPixel((x, y) => srgb(0.5 + onWall(x, y).y / 6)), 0.003);
  const colors = Float32Array.from({ length: 16 }, (_, i) => i % 4 ? 1 : mesh.uvs[i / 2]);
  assertClose(
    poster({ mesh: { ...mesh, colors } }).red,
    perPixel((x, y) => srgb(0.5 + onWall(x, y).z / 12)),
    0.003,
  );
});

Deno.test("glass mixes with what is behind it, the nearest on top, and glow needs no light", () => {
  const pane = (x, emissive) => box([0.1, 9, 9], { position: [x, 1, 0], emissive, opacity: 0.5 });
  const { red, green, blue, depth } = see([
    pane(2, "lime"),
    wall({ emissive: "blue" }),
    pane(3, "red"),
  ], { lights: [] });
  assertClose([red[100], green[100], blue[100], depth[100]], [0.25, 0.5, 0.25, 1.95], 0.005);
});

Deno.test("an eye sees from 0.01 to 1000, and its field is a property", () => {
  const depthOf = (x) =>
    see([box([0.001, 3000, 3000], { mass: 0, position: [x, 1, 0] })]).depth[700];
  assertClose([0.009, 0.0115, 999, 1001].map(depthOf), [Infinity, 0.011, 999, Infinity], 0.001);
  const wide = body(creature({
    parts: [{ name: "head", sphere: 0.1, position: [0, 1, 0] }],
    eyes: [{
      name: "eye",
      position: [0, 1, 0],
      fov: Math.PI / 2,
      retinas: { depth: fullRetina(1, 4) },
    }],
  }));
  assertClose(
    vision(wide)(stateOf([wide, floor()]))[0].values,
    [Infinity, Infinity, 4, 4 / 3],
    1e-4,
  );
});

Deno.test("a sparse retina reports just what a full one sees at its pixels", () => {
  const state = stateOf([
    watcher,
    floor(),
    sphere(1, { position: [4, 1, 0] }),
    box([1, 1, 1], { position: [2, 1, 1], opacity: 0.5 }),
  ]);
  const full = vision(watcher, { retina: fullRetina(64) })(state);
  for (const retina of [foveatedRetina(64), logPolarRetina(64)]) {
    vision(watcher, { retina })(state).forEach(({ pixels, values }, channel) => {
      assert.deepEqual(
        values,
        values.map((_, i) => full[channel].values[64 * pixels[2 * i + 1] + pixels[2 * i]]),
      );
      const within = (low, high) =>
        values.filter((_, i) => {
          const radius = Math.hypot(pixels[2 * i] - 31.5, pixels[2 * i + 1] - 31.5);
          return radius >= low && radius < high;
        }).length / (Math.PI * (high ** 2 - low ** 2));
      assert.ok(within(0, 6) > 0.95 && within(24, 32) < 0.2);
    });
  }
});

Deno.test("an eye reports this frame, and with `every` only each nth", () => {
  const screen = wall();
  const depths = (options) =>
    run(world([watcher, screen]), {
      frames: 5,
      senses: { sight: vision(watcher, { channels: ["depth"], ...options }) },
      act: ({ index }) => place(screen, { position: [5.5 + index, 1, 0] }),
    }).map(({ senses }) => senses.sight[0]?.values[0].toFixed(3)).toArray();
  assert.deepEqual(depths({}), ["4.000", "5.000", "6.000", "7.000", "8.000"]);
  assert.deepEqual(depths({ every: 3 }), ["4.000", undefined, undefined, "7.000", undefined]);
});

Deno.test("a camera sees as an eye in its place does, also when it follows a body", () => {
  const bodies = [floor(), sphere(1, { name: "ball", position: [4, 1, 1], color: "red" })];
  const state = stateOf(bodies), values = see(bodies).red, size = { width: 48, height: 32 };
  for (
    const aim of [{ position: [0, 1, 0], lookAt: [1, 1, 0] }, {
      follow: "ball",
      position: [-4, 0, -1],
      lookAt: [0, 0, -1],
    }]
  ) {
    assertClose(
      camera({ ...aim, ...size })(state).data.filter((_, i) => i % 4 === 0),
      values.map((red) => 255 * red),
      1e-3,
    );
  }
});

Deno.test("antialiasing gives a pixel that an edge halves half the colour", () => {
  const state = stateOf([box([0.001, 9, 9], { position: [4, 0, 4.5], color: "white" })], {
    lights: AMBIENT,
  });
  const { data } = camera({
    position: [0, 0, 0],
    lookAt: [1, 0, 0],
    width: 5,
    height: 5,
    antialias: true,
  })(state);
  assert.deepEqual([...data.filter((_, i) => i % 4 === 0).subarray(10, 15)], [0, 0, 128, 255, 255]);
});
