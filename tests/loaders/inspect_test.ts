import { loadImage } from "../../mod.ts";
import { INKS } from "../../scripts/inspect/organs.ts";
import { assert, assertClose } from "../assert.ts";
import { deno, tempFolder } from "../tools.ts";
import { FILES, named, pairWith, writeAll } from "./models.ts";

const inspect = (...args) =>
  deno(["run", "--allow-read", "--allow-write", "scripts/inspect.ts", ...args]);

Deno.test("--json gives parts in world space, bindings and warnings", async () => {
  await using folder = await tempFolder();
  await writeAll(folder.path, {
    "pair.gltf": pairWith("joints", { joint: "{:type :hinge :limit [0 90]}" }),
  });
  const { stdout, stderr } = await inspect(`${folder.path}/pair.gltf`, "--json");
  const { parts, joints, muscles, eyes, ears, warnings } = JSON.parse(stdout);
  const { mass, triangles, feelers, min, max } = named(parts, "left");
  assertClose([mass, triangles, feelers, ...min, ...max], [
    2,
    12,
    0,
    -1.1,
    -0.5,
    -0.5,
    -0.1,
    0.5,
    0.5,
  ], 1e-6);
  assert.deepEqual([joints[0].parts, muscles, eyes, ears, stderr], [
    ["left", "right"],
    [],
    [],
    [],
    "",
  ]);
  assert.match(warnings[0], /degrees/);
});

Deno.test("it lists the worm, and --png draws each kind of organ", async () => {
  await using folder = await tempFolder();
  const { stdout } = await inspect("fixtures/worm/worm.blend", "--png", `${folder.path}/worm.png`);
  assert.match(stdout, /^worm: 5 parts, 4 joints, 8 muscles, 1 eye, 2 ears, 1,920 feelers/);
  assert.match(stdout, /^b +hinge +segment-2 +segment-3/m);
  const { width, data } = await loadImage(`${folder.path}/worm.png`);
  for (const [kind, ink] of Object.entries(INKS)) {
    const color = Uint8Array.fromHex(ink.slice(1));
    let count = 0;
    // The legend above has every colour anyway.
    for (let at = 4 * 40 * width; at < data.length; at += 4) {
      if (color.every((value, k) => Math.abs(value - data[at + k]) < 20)) count++;
    }
    assert.ok(count > 50, `${count} pixels show the ${kind}`);
  }
});

Deno.test("a bad file gives one line, with no stack trace, and fails", async () => {
  const { code, stdout, stderr } = await inspect(
    `${FILES}/exported-without-properties.glb`,
    "--json",
  );
  assert.deepEqual([code, stdout], [1, ""]);
  assert.match(stderr, /^error: [^\n]*Custom Properties[^\n]*\n$/);
});

Deno.test("--rig and --scale list a rig's motors and clips", async () => {
  const { stdout } = await inspect("fixtures/rigs/limb.glb", "--rig", "--scale", "0.5");
  assert.match(stdout, /^limb: 5 parts, 4 joints, 0 muscles, 7 motors/);
  assert.match(stdout, /^tip +1.5 /m);
  assert.match(stdout, /^tip-pitch +tip +position +40 /m);
  assert.match(stdout, /^wave +1.0417 +\d +\d/m);
});

Deno.test("it lists a robot's sliders, given its packages", async () => {
  const file = "fixtures/robots/arm_description/urdf/arm.xacro";
  const { stdout } = await inspect(
    file,
    "--packages",
    "arm_description=fixtures/robots/arm_description",
  );
  assert.match(stdout, /^left_finger +slider .* m along \[/m);
  const { code, stderr } = await inspect(file, "--xacro", "gripper");
  assert.ok(code !== 0 && /NAME=VALUE/.test(stderr), stderr);
});
