import { rotate } from "../../model/math/vector.ts";
import { assert, assertClose } from "../assert.ts";
import { CUBE, dataUrl, gltf, load, loadFrom, pairWith } from "./models.ts";

const loadJson = (model, options) =>
  load(dataUrl(new TextEncoder().encode(JSON.stringify(model))), options);
const partWith = async (node, options) =>
  (await loadJson(gltf([{ name: "it", mesh: CUBE, ...node }]), options)).parts[0];

Deno.test("a capsule is fitted along a mesh, and a cylinder across its round sides", async () => {
  const [capsule, wheel] = await Promise.all(
    [["capsule", [1, 0.2, 0.2]], ["Cylinder", [0.6, 0.6, 0.1]]]
      .map(async ([shape, scale]) =>
        (await partWith({ scale, extras: { shape } })).collider.shapes[0]
      ),
  );
  assert.deepEqual([capsule.type, wheel.type], ["capsule", "cylinder"]);
  assertClose(
    [capsule.radius, capsule.length, wheel.radius, wheel.length],
    [0.1, 0.8, 0.3, 0.1],
    1e-6,
  );
  assertClose([capsule, wheel].flatMap(({ rotation }) => rotate(rotation, [0, 1, 0])), [
    1,
    0,
    0,
    0,
    0,
    1,
  ], 1e-6);
  assert.deepEqual((await partWith({ extras: { shape: "none" } })).collider.shapes, []);
});

Deno.test("children with the property collider are a part's shapes, and its mesh is its look", async () => {
  const { parts, warnings } = await loadFrom(gltf([{
    name: "cart",
    mesh: CUBE,
    translation: [5, 0, 0],
    children: [
      {
        name: "ball",
        translation: [0, 1, 0],
        scale: [0.3, 0.3, 0.3],
        extras: { collider: "sphere" },
      },
      {
        name: "bar",
        mesh: CUBE,
        translation: [0, 0, 2],
        scale: [2, 1, 3],
        extras: { collider: "box" },
      },
    ],
  }]));
  assert.deepEqual([parts.length, parts[0].mesh.indices.length, warnings], [1, 36, []]);
  const [ball, bar] = parts[0].collider.shapes;
  assertClose([...ball.position, ball.radius, ...bar.position, ...bar.size], [
    0,
    1,
    0,
    0.3,
    0,
    0,
    2,
    2,
    1,
    3,
  ], 1e-6);
});

Deno.test("a centre of mass and an inertia are in Blender's axes, and follow scale", async () => {
  const extras = { center_of_mass: [0.1, 0.2, 0.3], inertia: "[4 5 6 0.1 0.2 0.3]" };
  const { centreOfMass, inertia } = await partWith({ extras }, { scale: 2 });
  assertClose([...centreOfMass, ...inertia], [0.2, 0.6, -0.4, 16, 24, 20, 0.8, -0.4, -1.2], 1e-6);
});

Deno.test("a slider's limits are lengths, and a weld has no settings", async () => {
  const joint = "{:type :slider :axis [0 0 1] :limit [-1 2] :friction 3}";
  const { joints: [slider] } = await loadJson(pairWith("joints", { joint }), { scale: 0.5 });
  assert.equal(slider.type, "slider");
  assertClose([...slider.axis, ...slider.limit, slider.friction], [0, 1, 0, -0.5, 1, 3], 1e-9);
  const { joints, warnings } = await loadFrom(pairWith("joints", { joint: "weld", motor: 5 }));
  assert.equal(joints[0].type, "weld");
  assert.match(warnings.join(), /weld joint "it" has no setting :motor/);
});

Deno.test("a motor is one more key on the joint", async () => {
  const cases = [
    [{ joint: "{:type :hinge :motor 20}" }, "it position 20"],
    [{ joint: "hinge", motor: "2,5" }, "it position 2.5"],
    [{ joint: "{:type :slider :motor {:mode :force :strength 9 :name push}}" }, "push force 9"],
    [{ joint: "hinge", motor: { mode: "Velocity", strength: 4 } }, "it velocity 4"],
    [
      { joint: "{:type :cone :pitch [-0.1 0.5] :twist 0 :motor 3}" },
      "it-heading position 3, it-pitch position 3",
    ],
    [{ joint: "hinge", motor: "none" }, ""],
  ];
  for (const [extras, expected] of cases) {
    const { motors, warnings } = await loadFrom(pairWith("joints", extras));
    assert.deepEqual([
      motors.map(({ name, mode, strength }) => `${name} ${mode} ${strength}`).join(", "),
      warnings,
    ], [expected, []]);
  }
  const faults = [["velocity", /no strength. Write it as {:mode :velocity/], [
    "{:torque 3}",
    /no setting .torque./,
  ], [-1, /above 0/]];
  for (const [motor, expected] of faults) {
    await assert.rejects(loadFrom(pairWith("joints", { joint: "hinge", motor })), expected);
  }
});

Deno.test("a muscle needs no image", async () => {
  const cases = [[{ strength: 5 }, Array(40).fill(1)], [{ muscle: 3 }, [1, 1, 1]], [{
    muscle: "[1 2 4]",
  }, [1, 2, 4]]];
  for (const [extras, pool] of cases) {
    const { muscles, warnings } = await loadFrom(pairWith("muscles", { ...extras, part: "left" }));
    assert.deepEqual([muscles[0].pool, warnings], [pool, []]);
  }
});

Deno.test("an empty group and a misplaced property get warnings", async () => {
  const { warnings } = await loadFrom(gltf([
    { name: "body", mesh: CUBE, extras: { shape: "pear", motor: 4 } },
    { name: "joints" },
    { name: "stray", extras: { collider: "box" } },
  ]));
  const expected = [
    /"motor" of "body".*on a joint/,
    /"joints" is empty/,
    /"collider" of "stray".*child of the part/,
    /"shape" of "body".*"capsule"/,
  ];
  assert.equal(warnings.length, expected.length);
  expected.forEach((pattern, i) => assert.match(warnings[i], pattern));
});
