import { animate, body, pose, run, world } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { ENGINES } from "../engines.ts";
import { answers, assertPose, RIGS } from "./blender_answers.ts";
import { CUBE, gltf, load, loadFrom, named } from "./models.ts";

const bodies = await load(`${RIGS}/bodies.blend`);
const part = (name) => named(bodies.parts, name);

Deno.test("rigid-body settings count where no property overrides them", () => {
  const settings = ["set", "overridden", "passive", "animated"].map(part)
    .map(({ mass, friction, restitution }) => [mass, friction, restitution]);
  assert.deepEqual(settings, [[25, 0.9, 0.8], [3, 0.9, 0], [0, 0.5, 0], [0, 0.5, 0]]);
  assert.equal(part("overridden").collider.shapes[0].type, "sphere");
  assert.equal(part("passive").collider.shapes[0].type, "hull");
});

Deno.test("a rigid body's shape is sized as Blender sizes it, and a compound has its children's", () => {
  // Each mesh is 0.2 × 0.4 × 0.5 in Blender's axes.
  const [box, sphere, capsule, cylinder, cone, mesh] = "BOX SPHERE CAPSULE CYLINDER CONE MESH"
    .split(" ").map((name) => part(name).collider.shapes[0]);
  assertClose([...box.size, sphere.radius], [0.2, 0.5, 0.4, 0.25], 1e-6);
  assertClose([capsule.radius, capsule.length, cylinder.radius, cylinder.length], [
    0.2,
    0.1,
    0.2,
    0.5,
  ], 1e-6);
  assert.deepEqual([capsule, cylinder, cone, mesh].map(({ type }) => type), [
    "capsule",
    "cylinder",
    "hull",
    "decomposition",
  ]);
  const { shapes } = part("dumbbell").collider;
  assertClose(
    shapes.flatMap(({ position, radius }) => [position[0], radius]),
    [-1, 0.1, 1, 0.1],
    1e-6,
  );
  assert.equal(part("weight 1"), undefined);
});

Deno.test("whatever else bears on Blender's simulation gets a warning", () => {
  const expected = [
    /gravity: \[0, -1.62, 0\]/,
    /"damped" are ignored: Damping, Collision Margin/,
    /"brittle" are ignored: Breakable/,
    /force field "Wind"/,
    /"unfinished" is ignored/,
    /does not simulate "bystander"/,
  ];
  assert.equal(bodies.warnings.length, expected.length, bodies.warnings.join("\n"));
  expected.forEach((pattern, i) => assert.match(bodies.warnings[i], pattern));
});

const { warnings, ...rig } = await load(`${RIGS}/constraints.blend`);

Deno.test("constraints become joints, and a Motor constraint a motor", () => {
  const types = ["fixed", "hinge", "slider", "piston-slide-1", "piston", "generic", "universal"]
    .map((name) => named(rig.joints, name).type);
  assert.deepEqual(types, ["weld", "hinge", "slider", "slider", "hinge", "hinge", "cone"]);
  assert.deepEqual(rig.motors.map(({ name, mode, strength }) => [name, mode, strength]), [[
    "wheel",
    "velocity",
    5,
  ]]);
  assert.match(warnings.join(), /"piston" moves in more ways.*"motor" is idle until it is driven/);
});

for (const engine of ENGINES) {
  Deno.test(`each constraint ends where it does in Blender's own simulation (${engine})`, () => {
    const it = body(rig);
    const frames = run(world([it], { engine }), {
      frames: 121,
      senses: { poses: pose(it) },
      act: ({ index }) => index === 0 && animate(it, { clip: "motors" }),
    });
    const { poses } = [...frames].at(-1).senses;
    for (const [name, expected] of Object.entries(answers("constraints"))) {
      assertPose(named(poses, `${name} arm`), expected, 0.015, name);
    }
  });
}

Deno.test("a physics extension of glTF gets a warning that names its nodes", async () => {
  const extensions = { KHR_physics_rigid_bodies: { motion: { mass: 5 } } };
  const model = gltf([{ name: "crate", mesh: CUBE, extensions }]);
  const { warnings } = await loadFrom({ ...model, extensionsUsed: Object.keys(extensions) });
  assert.match(warnings.join(), /KHR_physics_rigid_bodies on "crate" is ignored/);
});
