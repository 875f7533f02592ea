import { body, floor, loadCreature, pose, rotate, run, world } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { CUBE, FILES, gltf, load, loadFrom, pairWith, png, SQUARE } from "./models.ts";

const IMAGES = {
  "white.png": await png(4, 2),
  "pool.png": await png(3, 2, (x, y) => y === 0 ? [255, 0, 250 - 100 * x, 255] : 0),
};
const organ = (...args) => loadFrom(pairWith(...args), IMAGES);
const QUARTER_ABOUT_Y = [0, Math.SQRT1_2, 0, Math.SQRT1_2];

Deno.test("a hinge reads the same however it is typed", async () => {
  const typed = [
    { joint: "{:type :hinge :limit [(- (/ Math/PI 6)) 0.5] :axis (Vector3f. 0 0 1)}" },
    { joint: '{"type": "hinge", "limit": [-0.5235987756, 0.5], "axis": [0,0,1]}' },
    { joint: "{'type': 'hinge', 'limit': (-pi/6, 0.5), 'axis': (0, 0, 2)}" },
    { " Joint ": " { :TYPE “Hinge”, :Limit [−30° 0,5] :axis [0 0 1] } " },
    { joint: ":type :hinge :limit [-30 deg 1/2] :axis Vector3f/UNIT_Z" },
    { joint: { type: "hinge", limit: ["-30deg", 0.5], axis: [0, 0, 1] } },
    { joint: "hinge", limit: "-30deg, 0.5", axis: "0 0 1" },
  ];
  for (const extras of typed) {
    const { joints: [joint], warnings } = await organ("Joints.001", extras);
    assert.deepEqual([joint.type, joint.parts, warnings], ["hinge", ["left", "right"], []]);
    assertClose([...joint.limit, ...joint.axis], [-Math.PI / 6, 0.5, 0, 1, 0], 1e-9);
  }
});

Deno.test("a cone has three limits, and any joint a spring and named parts", async () => {
  const joint = '{:type :cone :limit-xz 0.1 :limit_XY 0.2 :twist 0.3 :parts ["right" "left"] ' +
    ":stiffness 4 :damping 5 :collide false}";
  const { limitXZ, limitXY, twist, parts, stiffness, damping, collide } =
    (await organ("joints", { joint })).joints[0];
  assert.deepEqual(
    [limitXZ, limitXY, twist, parts, stiffness, damping, collide],
    [0.1, 0.2, 0.3, ["right", "left"], 4, 5, false],
  );
});

Deno.test("a part's properties may be text", async () => {
  const extras = {
    Mass: " 2,5 ",
    friction: "1e-1",
    restitution: "(/ 1 4)",
    physical: "No",
    tags: "food, red",
  };
  const [part] = (await loadFrom(gltf([{ mesh: CUBE, extras: { ...extras, concave: 1 } }]))).parts;
  assert.deepEqual(
    [part.mass, part.friction, part.restitution, part.physical, part.tags, part.collider.type],
    [2.5, 0.1, 0.25, false, ["food", "red"], "decomposition"],
  );
});

Deno.test("a muscle turns about its node's Blender Z, with the first row as its neurons", async () => {
  const extras = { muscle: "pool.png", strength: "7", against: "left" };
  const { muscles: [muscle] } = await organ("muscles", extras, {
    rotation: [Math.SQRT1_2, 0, 0, Math.SQRT1_2],
  });
  assert.deepEqual([muscle.part, muscle.against, muscle.strength, muscle.pool], [
    "right",
    "left",
    7,
    [5, 105, 205],
  ]);
  assertClose(muscle.axis, [0, 0, 1], 1e-6);
});

Deno.test("an eye has a retina for each channel, and a hex key may be a preset", async () => {
  const eye = '(let [r "white.png"] {0xFF0000 r :depth r 0xffff00 r :label r})';
  const { eyes: [found] } = await organ("eyes", { eye, fov: "90deg", part: "left" });
  assert.deepEqual(found.retinas.map(({ channel }) => channel), [
    "red",
    "0xFFFF00",
    "depth",
    "label",
  ]);
  assert.deepEqual([found.part, found.width, found.height, found.fov], ["left", 4, 2, Math.PI / 2]);
});

Deno.test("a mirrored eye or muscle points as its arrows do", async () => {
  const { eyes: [eye] } = await organ("eyes", { eye: "white.png" }, {
    scale: [-2, 1, 1],
    rotation: QUARTER_ABOUT_Y,
  });
  assertClose([...rotate(eye.rotation, [1, 0, 0]), ...rotate(eye.rotation, [0, 1, 0])], [
    0,
    0,
    1,
    0,
    1,
    0,
  ], 1e-6);
  const { muscles: [muscle] } = await organ("muscles", { muscle: "pool.png" }, {
    scale: [1, -3, 1],
  });
  assertClose(muscle.axis, [0, -1, 0], 1e-6);
});

Deno.test("a touch map may use the second UV set", async () => {
  const mesh = { ...SQUARE, TEXCOORD_1: SQUARE.TEXCOORD_0.map((value) => value / 2) };
  const feelers = async (uv) =>
    (await loadFrom(gltf([{ mesh, extras: { touch: "white.png", uv } }]), IMAGES)).parts[0].skin
      .pixels;
  assert.equal((await feelers()).length, 16);
  assert.deepEqual([...await feelers(1)], [0, 0, 1, 0]);
  await assert.rejects(feelers(2), /no UV set .2.\. Give "uv" a number below 2/);
});

Deno.test("a flat mesh loads, falls and lands", async () => {
  const { warnings: _, ...sheet } = await loadFrom(
    gltf([{ mesh: SQUARE, rotation: [Math.SQRT1_2, 0, 0, Math.SQRT1_2] }]),
  );
  const card = body(sheet, { position: [0, 1, 0] });
  const last = [...run(world([floor(), card]), { frames: 120, senses: { pose: pose(card) } })].at(
    -1,
  );
  assertClose(last.senses.pose[0].position[1], 0, 0.02);
});

Deno.test("likely slips get a warning that names the file and the node", async () => {
  const slips = [
    [
      "joints",
      { joint: "{:type :hinge :limit [-30 45]}" },
      /joint "it" is 45, which only makes sense in degrees/,
    ],
    ["joints", { joint: "{:type :hinge :limit [-5 5]}" }, /only makes sense in degrees/],
    ["joints", { joint: "{:type :cone :twist 5}" }, /twist of joint "it" is 5, which only/],
    [
      "joints",
      { joint: "{:type :hinge :limits [0 1]}" },
      /"it" has no setting :limits.*mean :limit\?/,
    ],
    [
      "muscles",
      { muscle: "pool.png", strenght: 3 },
      /"strenght" of "it" is ignored. Did you mean "strength"/,
    ],
    ["jionts", {}, /"jionts" is no group. Did you mean "joints"/],
    ["things", { joint: "point" }, /make the node a child of an empty named "joints"/],
  ];
  for (const [group, extras, expected] of slips) {
    const { warnings } = await organ(group, extras);
    assert.equal(warnings.length, 1, warnings.join());
    assert.match(warnings[0], /model\.gltf: /);
    assert.match(warnings[0], expected);
  }
});

Deno.test("a handler that throws makes a warning an error", async () => {
  const source = `data:,${
    encodeURIComponent(JSON.stringify(pairWith("things", { joint: "point" })))
  }`;
  const onWarning = (message) => assert.fail(message);
  await assert.rejects(loadCreature(source, { onWarning }), assert.AssertionError);
});

Deno.test("an export without properties says what to tick", async () => {
  await assert.rejects(
    load(`${FILES}/exported-without-properties.glb`),
    /exported-without-properties.glb: joint "pin": .*tick "Custom Properties"/,
  );
});

Deno.test("a bad organ is an error that names the file, the node and the remedy", async () => {
  const faults = [
    [
      "joints",
      { joint: "{:type :ball}" },
      /has no type .ball.. Choose from "point", "hinge", "cone"/,
    ],
    ["joints", { jiont: "point" }, /Rename "jiont"/],
    ["joints", { joint: "{:type :hinge :limit [0 (/ 1 0)]}" }, /must be a finite number.*Infinity/],
    ["joints", { joint: "{:type :hinge :limit [1 0]}" }, /the lower first/],
    ["joints", { joint: "{:type :hinge" }, /never closed. Add a }/],
    ["joints", { joint: "{:type :point :parts [left rigth]}" }, /Choose from "left", "right"/],
    ["joints", { joint: '(slurp "notes.txt")' }, /never run as code/],
    ["muscles", { muscle: "pool.png", strength: "NaN" }, /"strength": It must be a finite number/],
    ["muscles", { muscle: "pool.png", strength: "1,500" }, /could mean 1.500 or 1500/],
    ["muscles", { muscle: "white.png" }, /paint the first row red/],
    ["muscles", { muscle: "gone.png" }, /no file "gone.png". Looked for \S+gone.png/],
    ["eyes", { eye: '{:purple "white.png"}' }, /no channel .purple.. Choose from "red"/],
    ["eyes", { eye: "white.png", fov: 90 }, /degrees are written 90deg/],
  ];
  for (const [group, extras, expected] of faults) {
    await assert.rejects(organ(group, extras), ({ message }) => {
      assert.match(message, /model\.gltf: .*(joint|muscle|eye) "it"/);
      assert.match(message, expected);
      return true;
    });
  }
});

Deno.test("a bad part is an error that names it and the remedy", async () => {
  const faults = [
    [
      { mesh: { ...CUBE, TEXCOORD_0: undefined }, extras: { touch: "white.png" } },
      /"it" has a touch map, but its mesh has no UVs. Unwrap/,
    ],
    [{ mesh: CUBE, extras: { mass: -1 } }, /mass of part "it" must be a finite number, 0 or more/],
    [{ mesh: CUBE, extras: { mass: 1, MASS: 2 } }, /part "it": .*one property, with two values/],
    [
      { mesh: { ...SQUARE, POSITION: SQUARE.POSITION.with(0, NaN) } },
      /positions of part "it" must be a finite/,
    ],
    [{ mesh: { ...SQUARE, mode: 1 } }, /no mesh with faces/],
  ];
  for (const [node, expected] of faults) {
    await assert.rejects(loadFrom(gltf([{ name: "it", ...node }]), IMAGES), expected);
  }
});
