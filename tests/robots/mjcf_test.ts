// The creature that describes an MJCF model. `mjcf_physics_test.ts` runs it.

import { body, box, camera, loadCreature, run, vision, world } from "../../mod.ts";
import { rotate } from "../../model/math/vector.ts";
import { assert, assertClose } from "../assert.ts";
import { png } from "../loaders/models.ts";
import { BOUNDS, boundsOfLook, CRANE, loadMjcf, named, OBJ, ours } from "./models.ts";

const namesOf = (list) => list.map(({ name }) => name);
const crane = await loadCreature(CRANE);

/** Which of red, green and blue are lit in the 2 × 2 pixels of a close look at the origin. */
function colorsFrom(position, { warnings: _, ...model }) {
  const photo = camera({ position, width: 2, height: 2, fov: 0.4 });
  const scene = world([body(model)], { lights: [{ type: "ambient" }] });
  const [{ senses: { photo: { data } } }] = run(scene, { frames: 1, senses: { photo } });
  return [0, 4, 8, 12].map((at) => [..."rgb"].filter((_, i) => data[at + i] > 127).join(""));
}

Deno.test("bodies are parts, fixed geoms scenery, and actuators motors", () => {
  assert.deepEqual(namesOf(crane.parts), [
    "ball",
    "boom",
    "ground",
    "left",
    "post",
    "right",
    "trolley",
    "world",
  ]);
  assert.equal(crane.root, "trolley");
  assert.deepEqual([named(crane.parts, "ground").collider.type, named(crane.parts, "post").mass], [
    "ground",
    0,
  ]);
  assertClose(boundsOfLook(named(crane.parts, "post")), [0.95, 0, -0.55, 1.05, 0.4, -0.45], 1e-6);
  assertClose(boundsOfLook(named(crane.parts, "ball")), [0.14, 0, -0.08, 0.26, 0.14, 0.08], 1e-6);
  assertClose(named(crane.parts, "trolley").mass, 1000 * 0.2 * 0.16 * 0.08, 1e-9);
  assert.deepEqual(namesOf(crane.joints), ["left", "lift", "luff", "right", "slew", "travel"]);
  assertClose(named(crane.joints, "luff").limit, [-Math.PI / 3, Math.PI / 3], 1e-12);
  assert.deepEqual(crane.motors.map(({ name, joint, range }) => [name, joint, ...range]), [
    ["grip", undefined, -1, 1],
    ["slew", "slew", -2, 2],
    ["travel", "travel", -0.5, 0.5],
    ["winch", "luff", -1, 1],
  ]);
  assert.deepEqual(structuredClone(crane), crane);
});

Deno.test("a camera is an eye that looks the same way", () => {
  const [eye] = crane.eyes;
  assert.partialDeepStrictEqual(eye, { name: "cab", part: "trolley", width: 32, height: 24 });
  assertClose([...rotate(eye.rotation, [1, 0, 0]), ...rotate(eye.rotation, [0, 1, 0])], [
    1,
    0,
    0,
    0,
    1,
    0,
  ], 1e-9);
  // With a field of 90°, what is 1 m ahead and 0.5 m up and to the left is 6 pixels off centre.
  const lamp = box([0.01, 0.1, 0.1], { position: [1.11, 1.1, -0.5], mass: 0, emissive: "lime" });
  const [{ senses }] = run(world([body(crane), lamp]), {
    frames: 1,
    senses: { sight: vision("crane") },
  });
  const { values } = senses.sight.find(({ channel }) => channel === "green");
  assert.deepEqual([values[6 * 32 + 10] > 0.9, values[6 * 32 + 21]], [true, 0]);
});

Deno.test("a flat texture and a cube's faces lie as MuJoCo draws them", async () => {
  const [R, G, B, W] = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255, 255, 255, 255]];
  const files = { "t.png": await png(16, 16, (x, y) => [R, G, B, W][(x >> 3) + 2 * (y >> 3)]) };
  const textured = (texture, geom, material = "") =>
    loadMjcf(
      `<asset><texture name="t" ${texture}/><material name="m" texture="t" ${material}/></asset>
      <worldbody><geom ${geom} material="m"/></worldbody>`,
      files,
    );
  const upright = ["r", "g", "b", "rgb"], above = [0, 4, 0];
  assert.deepEqual(
    colorsFrom(above, await textured('type="2d" file="t.png"', 'type="plane" size="1 1 1"')),
    upright,
  );
  assert.deepEqual(
    colorsFrom(
      above,
      await textured('type="2d" file="t.png" hflip="true"', 'type="plane" size="1 1 1"'),
    ),
    ["g", "r", "rgb", "b"],
  );
  // MuJoCo's Front is +Z, and its Right is +X, whose image has +Y at the top.
  for (const geom of ['type="box" size="1 1 1"', 'size="1"']) {
    const cube = await textured('filefront="t.png" fileright="t.png" rgb1="1 1 0"', geom);
    assert.deepEqual(colorsFrom(above, cube), upright);
    assert.deepEqual(colorsFrom([4, 0, 0], cube), ["b", "r", "rgb", "g"]);
    assert.deepEqual(colorsFrom([-4, 0, 0], cube), Array(4).fill("rg"));
  }
  const grid = await textured('file="t.png" gridsize="2 2" gridlayout="LF.R"', 'size="1"');
  assert.deepEqual([above, [4, 0, 0], [-4, 0, 0]].map((from) => colorsFrom(from, grid)[0]), [
    "g",
    "rgb",
    "r",
  ]);
});

Deno.test("a skin is drawn, and bends with its bodies", async () => {
  // A square whose far edge goes with "b", which is 1 m further out than where it was bound.
  const { warnings: _, ...model } = await loadMjcf(`<worldbody>
    <body name="a"/><body name="b" pos="2 0 0"><joint name="out" type="slide" axis="1 0 0"/><geom size="0.01"/></body>
    </worldbody><deformable><skin rgba="1 0 0 1" vertex="0 -1 0  1 -1 0  1 1 0  0 1 0" face="0 1 2  0 2 3">
      <bone body="a" bindpos="0 0 0" bindquat="1 0 0 0" vertid="0 3" vertweight="1 1"/>
      <bone body="b" bindpos="1 0 0" bindquat="1 0 0 0" vertid="1 2" vertweight="1 1"/>
    </skin></deformable>`);
  assertClose(boundsOfLook(named(model.parts, "a")), [0, 0, -1, 2, 0, 1], 1e-6);
  const photo = camera({
    position: [2.5, 1, 0.5],
    lookAt: [2.5, 0, 0.5],
    width: 1,
    height: 1,
    depth: true,
  });
  const depthAt = (out) =>
    [...run(world([body(model, { posture: { out } })]), { frames: 1, senses: { photo } })][0].senses
      .photo.depth[0];
  assertClose([depthAt(0), depthAt(1)], [Infinity, 1], 1e-5);
});

Deno.test("what is only seen stays out of the physics, unless it has weight", async () => {
  const model = (geom) =>
    loadMjcf(
      `<compiler meshdir="m"/><asset><mesh file="look.obj"/></asset><worldbody><body name="it"><freejoint/>
      <geom size="0.1" group="3"/><geom type="mesh" mesh="look" contype="0" conaffinity="0" ${geom}/>
      </body></worldbody>`,
      { "m/look.obj": OBJ },
    );
  const [light, heavy] = [await model('mass="0"'), await model('mass="5"')];
  assert.deepEqual([light, heavy].map(({ mjcf }) => Object.keys(mjcf.files).length), [0, 1]);
  assertClose(boundsOfLook(light.parts[0]), BOUNDS, 1e-6);
  assert.deepEqual(light.parts[0].collider.shapes.map(({ type }) => type), ["sphere"]);
});

Deno.test("attached models, copies and height fields are described too", async () => {
  const { parts, motors } = await loadMjcf(
    `<asset><model name="leg" file="parts/leg.xml"/><hfield name="h" nrow="2" ncol="2" size="1 2 3 1" elevation="0 1 0 0"/></asset>
    <worldbody><geom name="hill" type="hfield" hfield="h"/>
      <replicate count="2" offset="0 5 0"><body name="hip"><attach model="leg" body="shin" prefix="my-"/></body></replicate>
    </worldbody>`,
    {
      "parts/leg.xml":
        `<mujoco><asset><mesh file="shin.obj"/><texture type="2d" file="t.png"/><material name="m" texture="t"/></asset>
        <worldbody><body name="shin"><joint name="knee"/><geom type="mesh" mesh="shin" material="m"/></body></worldbody>
        <actuator><motor joint="knee"/></actuator></mujoco>`,
      "parts/shin.obj": OBJ,
      "parts/t.png": await png(3, 1, (x) => 100 * x),
    },
  );
  assert.deepEqual(namesOf(motors), ["my-knee0", "my-knee1"]);
  assertClose(named(parts, "my-shin1").position, ours([0, 5, 0]), 1e-9);
  assert.equal(named(parts, "my-shin1").mesh.groups[0].material.texture.image.width, 3);
  const { positions } = named(parts, "hill").mesh, top = positions.indexOf(3);
  assertClose(positions.slice(top - 1, top + 2), ours([1, 2, 3]), 0);
});

Deno.test("MuJoCo's complaints name the user's own file and line, and what we drop is told", async () => {
  const files = {
    "more.xml": '<mujoco>\n<worldbody>\n<geom size="1" colour="red"/></worldbody></mujoco>',
  };
  await assert.rejects(
    loadMjcf('<include file="more.xml"/>', files),
    /MuJoCo refuses.*colour.*line 3 of \S+more.xml/,
  );
  await assert.rejects(
    loadMjcf('<asset><mesh file="m.stl"/></asset>', { "m.stl": "nonsense" }),
    /MuJoCo refuses.*m\.stl/,
  );
  await assert.rejects(loadMjcf("", {}, { scale: 2 }), /cannot be scaled/);
  const { warnings } = await loadMjcf("<sensor><clock/></sensor>", {}, { motors: "force" });
  assert.match(warnings.join(), /"motors" does nothing for MJCF.*sensors are left out/);
});
