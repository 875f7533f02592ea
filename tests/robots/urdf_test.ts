import {
  body,
  drive,
  jointState,
  loadCreature,
  loadEngine,
  run,
  simulate,
  world,
} from "../../mod.ts";
import { rotate, toOuter } from "../../model/math/vector.ts";
import { assert, assertClose } from "../assert.ts";
import { png, writeAll } from "../loaders/models.ts";
import { tempFolder } from "../tools.ts";
import {
  ARM,
  boundsOfLook,
  inertial,
  joint,
  link,
  loadUrdf,
  named,
  ours,
  robot,
} from "./models.ts";
import { mujoco, openPlain } from "./plain_mujoco.ts";

const LIMIT = '<limit lower="-1" upper="2" effort="7" velocity="3"/>';
const pair = (type, inside = LIMIT) => link("a") + link("b") + joint("j", type, "a", "b", inside);
const shape = (use, geometry, more = "") =>
  `<${use}><geometry>${geometry}</geometry>${more}</${use}>`;

Deno.test("links lie, and weigh, as in MuJoCo's own reading of a crooked URDF", async () => {
  const crooked = (mass) =>
    `<inertial><origin xyz="0.1 -0.2 0.05"/><mass value="${mass}"/>
    <inertia ixx="0.3" iyy="0.4" izz="0.5" ixy="0.02" ixz="-0.03" iyz="0.05"/></inertial>`;
  const place = (xyz, rpy, axis) =>
    `<origin xyz="${xyz}" rpy="${rpy}"/><axis xyz="${axis}"/>${LIMIT}`;
  const text = robot(
    '<mujoco><compiler fusestatic="false"/></mujoco>' +
      link("a", crooked(1)) + link("b", crooked(2)) + link("c", crooked(3)) +
      link("d", crooked(4)) + link("tip", "") +
      joint("bend", "revolute", "a", "b", place("0.1 0.2 0.3", "0.3 -0.7 1.1", "0 0.6 0.8")) +
      joint("slide", "prismatic", "b", "c", place("0.4 0 -0.1", "-1.2 0.2 0.4", "1 2 -2")) +
      joint("spin", "continuous", "c", "d", place("0 0.3 0", "0 1.5 0", "0 0 -1")) +
      joint("end", "fixed", "d", "tip", place("0.1 0.1 0.2", "0.5 0.5 0.5", "1 0 0")),
  );
  await using folder = await tempFolder();
  await writeAll(folder.path, { "r.urdf": text });
  using plain = openPlain(`${folder.path}/r.urdf`);
  const { model, data, nameOf } = plain, posture = { bend: 0.8, slide: -0.4, spin: 2.5 };
  data.qpos.set(Object.values(posture));
  mujoco.mj_kinematics(model, data);
  const creature = await loadCreature(`${folder.path}/r.urdf`);
  using simulation = simulate(world([body(creature, { posture })]));
  assert.equal(model.nbody, 6);
  for (let id = 1; id < model.nbody; id++) {
    const part = named(creature.parts, nameOf("BODY", id)),
      pose = simulation.state.pose("r", part.name);
    assertClose(pose.position, ours(data.xpos.slice(3 * id)), 1e-6, part.name);
    assertClose(part.mass, model.body_mass[id], 1e-6);
    if (part.name === "tip") continue;
    assertClose(toOuter(pose, part.centreOfMass), ours(data.xipos.slice(3 * id)), 1e-6);
    // Each of MuJoCo's principal axes must be one of ours, with the same moment.
    const [xx, yy, zz, xy, xz, yz] = part.inertia, [qx, qy, qz, qw] = pose.rotation;
    for (const k of [0, 1, 2]) {
      const axis = ours([0, 3, 6].map((row) => data.ximat[9 * id + row + k]));
      const [x, y, z] = rotate([-qx, -qy, -qz, qw], axis);
      const momentum = [
        xx * x + xy * y + xz * z,
        xy * x + yy * y + yz * z,
        xz * x + yz * y + zz * z,
      ];
      assertClose(momentum, [x, y, z].map((v) => v * model.body_inertia[3 * id + k]), 1e-5);
    }
  }
});

for (const engine of ["default", "mujoco"]) {
  Deno.test(`on the ${engine} engine an arm takes a posture and stays still`, async () => {
    const scene = world([body(await loadCreature(ARM))], { engine: await loadEngine(engine) });
    const { senses: { joints, tool } } = [...run(scene, {
      frames: 120,
      senses: { joints: jointState("arm"), tool: (state) => state.pose("arm", "tool") },
      act: () => drive("arm", { shoulder: 0.5, elbow: 1, left_finger: 0.02, wrist: 0 }),
    })].at(-1);
    assertClose(joints.map(({ velocity }) => velocity), Array(5).fill(0), 1e-3);
    assertClose(named(joints, "right_finger").position, 0.02, 5e-4);
    const along = (part) => 0.3 * part(0.5) + 0.4 * part(1.5);
    assertClose(tool.position, [along(Math.sin), 0.1 + along(Math.cos), 0], 0.01);
  });
}

Deno.test("an inertia is turned by its origin, and replaced if no body could have it", async () => {
  const moments = (inertia, origin = "") =>
    loadUrdf(link("a", `<inertial>${origin}<mass value="1"/><inertia ${inertia}/></inertial>`));
  const turned = await moments('ixx="2" iyy="3" izz="4"', `<origin rpy="0 0 ${Math.PI / 2}"/>`);
  assertClose(turned.parts[0].inertia, [3, 4, 2, 0, 0, 0], 1e-9);
  const flat = await moments('ixx="1" iyy="1" izz="1" ixy="1" ixz="1" iyz="1"');
  assert.match(flat.warnings[0], /inertia of <link name="a"> on line 1 is not positive/);
});

Deno.test("each type of joint becomes ours, with its limits, damping and friction", async () => {
  const jointsOf = async (type, inside) => (await loadUrdf(pair(type, inside))).joints;
  const [hinge] = await jointsOf(
    "revolute",
    `${LIMIT}<axis xyz="0 2 0"/><dynamics damping="0.3" friction="0.2"/>`,
  );
  assert.partialDeepStrictEqual(hinge, {
    type: "hinge",
    limit: [-1, 2],
    damping: 0.3,
    friction: 0.2,
  });
  assertClose(hinge.axis, [0, 0, -1], 0);
  assert.partialDeepStrictEqual((await jointsOf("prismatic"))[0], {
    type: "slider",
    limit: [-1, 2],
  });
  assert.equal((await jointsOf("continuous"))[0].limit, undefined);
  assert.equal((await jointsOf("fixed"))[0].type, "weld");
  assert.equal((await jointsOf("spherical"))[0].type, "point");
  assert.deepEqual(await jointsOf("floating"), []);
  const { warnings: _, ...planar } = await loadUrdf(pair("planar", '<axis xyz="0 0 1"/>'));
  using simulation = simulate(
    world([body(planar, { posture: { "j-x": 1, "j-y": 2, j: Math.PI / 2 } })]),
  );
  assertClose(toOuter(simulation.state.pose("robot", "b"), [1, 0, 0]), ours([1, 3, 0]), 1e-6);
  await assert.rejects(jointsOf("screw"), /type "screw".*"revolute"/);
});

Deno.test("the root is free unless it is named world or has a mass of 0", async () => {
  const rootMass = async (name, inside) =>
    named(
      (await loadUrdf(link(name, inside) + link("b") + joint("j", "fixed", name, "b"))).parts,
      name,
    ).mass;
  assert.equal(await rootMass("world", ""), 0);
  assert.equal(await rootMass("base", inertial(0)), 0);
  assert.equal(await rootMass("base", inertial(2)), 2);
  const frame = await rootMass("footprint", "");
  assert.ok(frame > 0 && frame < 1e-6);
});

Deno.test("moving links without a mass get a little, with a warning", async () => {
  const { parts, warnings } = await loadUrdf(
    link("a", inertial(10)) + link("b", "") + joint("j", "revolute", "a", "b", LIMIT),
  );
  assertClose(named(parts, "b").mass, 0.05, 0.04);
  assert.match(warnings[0], /"b" move but have no mass/);
});

Deno.test("each joint gets a motor with its effort, as the option asks", async () => {
  const motorsOf = async (motors) =>
    (await loadCreature(ARM, { motors })).motors.map(({ name, mode, strength }) =>
      `${name} ${mode} ${strength}`
    );
  assert.deepEqual(await motorsOf(), [
    "elbow position 30",
    "left_finger position 20",
    "shoulder position 30",
    "wrist velocity 5",
  ]);
  assert.deepEqual(
    (await motorsOf("force")).map((each) => each.split(" ")[1]),
    Array(4).fill("force"),
  );
  assert.deepEqual(await motorsOf("none"), []);
  assert.equal((await motorsOf({ elbow: "none", wrist: "position" })).at(-1), "wrist position 5");
  await assert.rejects(motorsOf({ knee: "force" }), /moving joint "knee".*"elbow"/);
  await assert.rejects(motorsOf("torque"), /"motors".*"force"/);
  const { motors, warnings } = await loadUrdf(pair("continuous", ""));
  assert.ok(motors[0].strength > 0);
  assert.match(warnings[0], /"j" give no effort/);
});

Deno.test("scale multiplies lengths, and a mimic keeps its meaning", async () => {
  const mimic = `${LIMIT}<origin xyz="1 0 0"/><mimic joint="j" multiplier="0.5" offset="0.1"/>`;
  const box = shape("visual", '<box size="1 2 3"/>');
  const { parts, joints } = await loadUrdf(
    pair("revolute") + link("c", inertial(3) + box) + joint("k", "prismatic", "b", "c", mimic),
    {},
    { scale: 2 },
  );
  assert.partialDeepStrictEqual(joints[1], {
    limit: [-2, 4],
    mimic: { joint: "j", multiplier: 1, offset: 0.2 },
  });
  assertClose(boundsOfLook(parts[2]), [1, -3, -2, 3, 3, 2], 1e-6);
  assertClose([parts[2].mass, parts[2].inertia[0]], [3, 0.04], 1e-12);
});

Deno.test("looks and collision shapes are apart, and each look has its material", async () => {
  const { parts: [a, b] } = await loadUrdf(
    '<material name="red"><color rgba="1 0.5 0 0.25"/></material>' +
      link(
        "a",
        inertial() +
          shape("visual", '<cylinder radius="1" length="6"/>', '<material name="red"/>') +
          shape(
            "visual",
            '<sphere radius="1"/>',
            '<origin xyz="0 4 0"/><material name="t"><texture filename="t.png"/></material>',
          ) +
          shape("collision", '<box size="1 2 3"/>', '<origin xyz="0 0 1"/>'),
      ) +
      link(
        "b",
        `${
          shape("collision", '<sphere radius="1"/>')
        }<contact><lateral_friction value="0.9"/></contact>`,
      ) +
      joint("j", "fixed", "a", "b") + '<gazebo reference="a"><mu1>0.2</mu1></gazebo>',
    { "t.png": await png(4, 2) },
  );
  assertClose(boundsOfLook(a), [-1, -3, -5, 1, 3, 1], 1e-6);
  const [red, textured] = a.mesh.groups.map(({ material }) => material);
  assertClose([...red.color, red.opacity], [1, 0.214, 0, 0.25], 1e-3);
  assert.equal(textured.texture.image.width, 4);
  assert.partialDeepStrictEqual(a.collider.shapes, [{
    type: "box",
    size: [1, 3, 2],
    position: [0, 1, 0],
  }]);
  assert.deepEqual([b.mesh.indices.length, b.collider.shapes.length], [0, 1]);
  assert.deepEqual([a.friction, b.friction], [0.2, 0.9]);
});

Deno.test("a faulty URDF is refused with the place of its fault", async () => {
  const faults = [
    [link("a") + link("b"), /"a", "b" have no parent/],
    [link("a") + link("a"), /another link's name/],
    [link("a") + joint("j", "fixed", "a", "x"), /<joint name="j"> on line 1.*link "x"/],
    [pair("fixed") + joint("k", "fixed", "b", "a"), /form a loop/],
    [pair("fixed") + joint("k", "fixed", "a", "b"), /child of both/],
    [
      pair("fixed", '\n<origin xyz="0,5 0 0"/>'),
      /<origin> on line 2: "xyz".*decimals with a point/,
    ],
    [pair("revolute", '<axis xyz="0 0 0"/>'), /axis of <joint name="j">/],
    [link("a", inertial(-1)), /mass of <link name="a">/],
    ["\n\n<link name='a'>", /XML file is damaged: on line 3/],
  ];
  for (const [inside, message] of faults) await assert.rejects(loadUrdf(inside), message);
});
