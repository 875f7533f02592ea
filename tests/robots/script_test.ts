import { assert, assertClose } from "../assert.ts";
import { writeAll } from "../loaders/models.ts";
import { runScript } from "../scripts/scripts.ts";
import { tempFolder } from "../tools.ts";
import { ARM, CRANE, inertial, link, robot } from "./models.ts";

Deno.test("the robot script stands a model on the floor, where its skin bears its weight", async () => {
  await using folder = await tempFolder();
  const solid = '<collision><geometry><box size="0.2 0.3 0.4"/></geometry></collision>';
  await writeAll(folder.path, { "brick.urdf": robot(link("brick", inertial(2) + solid)) });
  const { stdout, stderr } = await runScript(
    folder,
    "robot.ts",
    "brick.urdf",
    "--frames",
    "20",
    "--feelers",
    "1000",
  );
  const [, feelers, newtons] = /(\d+) feelers, 1 eye and 2 ears.* bear (\S+) N/.exec(stdout) ??
    assert.fail(stderr);
  assertClose(Number(feelers), 1000, 100);
  assertClose(Number(newtons), 2 * 9.81, 0.3);
});

Deno.test("the robot script records an MJCF model, and takes a Xacro file's arguments", async () => {
  await using folder = await tempFolder();
  const crane = await runScript(folder, "robot.ts", CRANE, "--frames", "2", "--record", "film");
  assert.match(crane.stdout, /crane has 4 motors, \d+ feelers, 2 eyes/, crane.stderr);
  assert.equal(
    [...Deno.readDirSync(`${folder.path}/film`)].filter(({ name }) => name.endsWith(".png")).length,
    2,
  );
  const { code, stderr } = await runScript(folder, "robot.ts", ARM, "--arg", "length=long");
  assert.equal(code, 1);
  assert.match(stderr, /'long' is not a number/);
});
