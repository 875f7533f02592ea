import { THREE } from "../../deps.ts";
import {
  axisAngle,
  body,
  box,
  contact,
  creature,
  floor,
  fullRetina,
  loadCreature,
  rectRegion,
  rotate,
  run,
  simulate,
  sphere,
  touch,
  world,
} from "../../mod.ts";
import { topologyOf } from "../../senses/topology.ts";
import { assert, assertClose } from "../assert.ts";
import { distanceTo, shapesOf } from "./plain_rays.ts";
import { forAll, jumble, lump, meshOf, stateOf } from "./scenes.ts";

const cube = await loadCreature("fixtures/touch_cube/touch_cube.glb");
const BOTTOM = rectRegion([0, 0], [15, 15]), TOP = rectRegion([16, 0], [31, 15]);
const sheet = (side, cells) =>
  lump({
    name: "sheet",
    mass: 0,
    mesh: meshOf(new THREE.PlaneGeometry(side, side, cells, cells).rotateX(-Math.PI / 2)),
  });

Deno.test("a tilted cube's feelers measure the slant distance to the floor", () => {
  const [tilt, lift] = [0.15, 0.1];
  const tilted = body(cube, { position: [0, lift, 0], rotation: axisAngle([0, 0, 1], tilt) });
  for (const ground of [floor(), sheet(4, 7)]) {
    const [{ pixels, distance }] = touch(tilted)(stateOf([ground, tilted]));
    const bottom = [...distance].filter((_, i) => pixels[2 * i] < 16 && pixels[2 * i + 1] < 16);
    const expected = bottom.map((_, i) =>
      (lift + (((i >> 4) + 0.5) / 16 - 0.5) * Math.sin(tilt)) / Math.cos(tilt)
    );
    assertClose(bottom.sort((a, b) => a - b), expected, 1e-5);
  }
});

Deno.test("fast touch equals a plain ray for each feeler, on random scenes", async () => {
  const counts = { buried: 0, near: 0, free: 0 };
  await forAll(jumble(0.8, { touch: fullRetina(15, 10), scale: 0.4 }), 60, (bodies) => {
    const state = stateOf(bodies), shapes = shapesOf(state);
    shapes.forEach((own, slot) => {
      const { origins, normals, lengths } = own.part.skin;
      const expected = lengths.map((length, i) => {
        const ray = new THREE.Ray(
          new THREE.Vector3().fromArray(origins, 3 * i),
          new THREE.Vector3().fromArray(normals, 3 * i),
        ).applyMatrix4(own.matrix);
        const found = Math.min(
          length,
          ...shapes.filter((shape) => shape !== own).map((shape) => distanceTo(ray, shape)),
        );
        counts[found === 0 ? "buried" : found < length ? "near" : "free"]++;
        return found;
      });
      assertClose(touch(bodies[slot])(state)[0].distance, expected, 1e-4);
    });
  });
  assert.ok(Object.values(counts).every((count) => count > 1000), JSON.stringify(counts));
});

Deno.test("a cube resting on an open sheet of 100,000 triangles is pressed below and free above", () => {
  const resting = body(cube, { position: [0.013, 0.05, 0.021] });
  const [{ senses: { skin } }] = run(world([sheet(40, 224), resting]), {
    senses: { skin: touch(resting) },
  }).drop(60);
  assertClose([contact(BOTTOM, skin[0]), contact(TOP, skin[0])], [1, 0], 0.005);
});

Deno.test("contact is the mean of 1 − distance/length over a region, corners included", () => {
  const raised = body(cube, { position: [0, 0.05, 0] });
  const [skin] = touch(raised)(stateOf([floor(), raised]));
  assertClose(contact(BOTTOM, skin), 1 - 0.05 / 0.2, 1e-5);
  assertClose(contact(rectRegion([15, 0], [16, 0]), skin), 0.75 / 2, 1e-5);
});

Deno.test("the parts of one creature feel each other", () => {
  const part = (name, x) => ({
    name,
    box: [1, 1, 1],
    position: [x, 0, 0],
    touch: fullRetina(3, 2),
  });
  const pair = body(creature({ parts: [part("left", 0), part("right", 1.04)] }));
  const [left, right] = touch(pair)(stateOf([pair]));
  assertClose([...left.distance, ...right.distance], [
    0.04,
    0.1,
    0.1,
    0.1,
    0.1,
    0.1,
    0.1,
    0.04,
    0.1,
    0.1,
    0.1,
    0.1,
  ], 1e-6);
});

Deno.test("a concave cup holds a ball that its hull would keep out, and is felt inside", () => {
  const profile = [[0, 0], [0.5, 0], [0.5, 0.6], [0.4, 0.6], [0.4, 0.1], [0, 0.1]].map(([x, y]) =>
    new THREE.Vector2(x, y)
  );
  const mesh = meshOf(new THREE.LatheGeometry(profile, 16));
  const ball = sphere(0.1, { position: [0, 1, 0] });
  for (const [concave, surface] of [[false, 0.6], [true, 0.1]]) {
    using simulation = simulate(world([floor(), lump({ mesh, concave, mass: 5 }), ball]));
    while (simulation.state.time < 1.5) simulation.step();
    assertClose(simulation.state.pose(ball).position[1], surface + 0.1, 0.04);
    assertClose(
      simulation.state.castRay([0.1, 2, 0.1], [0, -1, 0], { ignore: ball }).point[1],
      surface,
      0.04,
    );
  }
});

Deno.test("a ray reports the body, tags, point and normal that it meets", () => {
  const rotation = axisAngle([0, 0, 1], 0.3);
  const state = stateOf([
    floor(),
    box([1, 1, 1], { name: "crate", position: [0, 2, 0], rotation, tags: ["wood"] }),
  ]);
  const hit = state.castRay([0, 5, 0], [0, -2, 0]);
  assert.deepEqual([hit.body.name, hit.tags, state.tags("crate")], ["crate", ["wood"], ["wood"]]);
  assertClose([hit.distance, ...hit.normal], [
    3 - 0.5 / Math.cos(0.3),
    ...rotate(rotation, [0, 1, 0]),
  ], 1e-5);
  assertClose(state.castRay([0, 5, 0], [0, -1, 0], { ignore: "crate" }).point, [0, 0, 0], 1e-6);
  assert.equal(state.castRay([0, 5, 0], [0, -1, 0], { maxDistance: 2 }), undefined);
});

Deno.test("topology packs scattered sensors without gaps and keeps their order", () => {
  const spaced = Uint16Array.from(
    { length: 48 },
    (_, i) => i % 2 ? 5 * Math.floor(i / 12) : 3 * (i / 2 % 6),
  );
  assert.deepEqual(topologyOf(spaced), spaced.map((value, i) => value / (i % 2 ? 5 : 3)));
});

Deno.test("a part is buried in a mesh of overlapping shells, and not beside ones that touch", () => {
  const shells = (...boxes) => {
    const positions = Float32Array.from(
      boxes.flatMap((
        [size, x],
      ) => [
        ...new THREE.BoxGeometry(size, size, size).translate(x, 0, 0).toNonIndexed().attributes
          .position.array,
      ]),
    );
    return lump({
      name: "rock",
      mass: 0,
      mesh: { positions, indices: new Uint32Array(positions.length / 3).map((_, i) => i) },
    });
  };
  const probe = lump({ box: [0.2, 0.2, 0.2], touch: fullRetina(3, 2), scale: 1 });
  assertClose(touch(probe)(stateOf([shells([10, 0], [1, 1]), probe]))[0].distance, [
    0,
    0,
    0,
    0,
    0,
    0,
  ], 0);
  assertClose(touch(probe)(stateOf([shells([1, 1], [1, 2]), probe]))[0].distance, [
    0.4,
    1,
    1,
    1,
    1,
    1,
  ], 1e-6);
});
