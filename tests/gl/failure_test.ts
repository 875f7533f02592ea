import { glBackend } from "../../gl.ts";
import { camera, simulate, world } from "../../mod.ts";
import { assert } from "../assert.ts";
import { launch, until } from "../batch/cluster.ts";
import { deno, exec, needs, ROOT, tempFolder, works } from "../tools.ts";
import { needsGl, openGl } from "./gl.ts";

const needsNode = needs(works("node"));
const onLinux = (options) => ({ ignore: options.ignore || Deno.build.os !== "linux" });

/** The arguments of a Deno that opens a back end and goes on with `rest`. */
async function program({ path }, rest = "", flags = ["--allow-run=node"]) {
  const source = `import { glBackend } from "${import.meta.resolve("../../gl.ts")}";
    glBackend(); ${rest}`;
  await Deno.writeTextFile(`${path}/main.ts`, source);
  return ["run", "--no-prompt", ...flags, `${path}/main.ts`];
}

/** The ids of the back ends' processes that a process has started. */
async function childrenOf(pid) {
  const { stdout } = await exec("pgrep", ["-P", String(pid), "-x", "cortex-gl"]);
  return stdout.split("\n").filter(Boolean).map(Number);
}

const isRunning = async (pid) =>
  /^[^Z]/.test((await exec("ps", ["-o", "stat=", "-p", String(pid)])).stdout);

function photograph(backend) {
  using simulation = simulate(world([], { background: "red" }));
  return [...camera({ backend, width: 1, height: 1 })(simulation.state).data];
}

Deno.test("wrong options, and a missing Node or folder, are named", () => {
  assert.throws(() => glBackend({ shadng: "standard" }), /no option "shadng".*"shading"/);
  assert.throws(() => glBackend({ shading: "phong" }), /Choose from "lambert", "standard"/);
  assert.throws(() => glBackend({ timeout: 0 }), /`timeout` must be/);
  assert.throws(() => glBackend({ node: `${ROOT}/no-node` }), /cannot start.*Install Node/);
  assert.throws(() => glBackend({ node: Deno.execPath(), folder: "nowhere" }), /as `folder`/);
});

Deno.test("a missing permission is named", async () => {
  await using folder = await tempFolder();
  const { stderr } = await deno(await program(folder, "", []));
  assert.match(stderr, /Run Deno with --allow-run=node\./);
});

Deno.test("a gl that is missing, broken or too old says how to install", needsNode, async () => {
  await using folder = await tempFolder();
  async function withPackage(name, source) {
    await Deno.mkdir(`${folder.path}/node_modules/${name}`, { recursive: true });
    await Deno.writeTextFile(`${folder.path}/node_modules/${name}/index.js`, source);
  }
  const open = () => glBackend({ folder: folder.path });
  assert.throws(open, /"gl", which is not installed\. Run `npm install gl@9/);
  await withPackage("gl", 'throw new Error("no bindings file")');
  assert.throws(open, /"gl", which fails \(no bindings file\)\. Run `npm install/);
  await withPackage("gl", 'console.log("a driver chatters"); module.exports = () => ({})');
  assert.throws(open, /"three", which is not installed/);
  await withPackage("three", "");
  assert.throws(open, /needs WebGL 2.*npm install/);
});

Deno.test("a driver that draws nothing is refused", needsGl, async () => {
  await using folder = await tempFolder();
  await Deno.mkdir(`${folder.path}/node_modules/gl`, { recursive: true });
  const three = "node_modules/three";
  await Deno.symlink(`${ROOT}/${three}`, `${folder.path}/${three}`, { type: "junction" });
  await Deno.writeTextFile(
    `${folder.path}/node_modules/gl/index.js`,
    `const create = require(${JSON.stringify(`${ROOT}/node_modules/gl`)});
    module.exports = (...args) => Object.assign(create(...args), { drawElements() {} });`,
  );
  assert.throws(() => glBackend({ folder: folder.path }), /got a trial picture wrong/);
});

Deno.test("without a display the error says to use xvfb-run", onLinux(needsGl), async () => {
  await using folder = await tempFolder();
  const { stderr } = await deno(await program(folder), { env: { DISPLAY: "" } });
  assert.match(stderr, /has no display\. Run under `xvfb-run -a`/);
});

/** Other test files have back ends in this process too, so these are known by their folder. */
const OWN_FOLDER = `${ROOT}/tests/gl`;
const openOwn = (options) => openGl({ folder: OWN_FOLDER, ...options });

async function ownChildren() {
  const { stdout } = await exec("pwdx", (await childrenOf(Deno.pid)).map(String));
  return stdout.split("\n").filter((line) => line.endsWith("/tests/gl")).map((line) =>
    parseInt(line)
  );
}

Deno.test("a process that dies is an error, then and ever after", onLinux(needsGl), async () => {
  using backend = openOwn();
  const [child] = await ownChildren();
  Deno.kill(child, "SIGINT");
  assert.deepEqual(photograph(backend), [255, 0, 0, 255], "Ctrl-C is for the parent to handle");
  Deno.kill(child, "SIGKILL");
  assert.throws(() => photograph(backend), /Node process, which died \(SIGKILL/);
  assert.throws(() => photograph(backend), /Node process, which died \(SIGKILL/);
});

Deno.test("a process that hangs is given up and ended", onLinux(needsGl), async () => {
  using backend = openOwn({ timeout: 4 });
  Deno.kill((await ownChildren())[0], "SIGSTOP");
  assert.throws(() => photograph(backend), /no answer in 4 s/);
  assert.deepEqual(await ownChildren(), []);
});

Deno.test("closing ends the process", onLinux(needsGl), async () => {
  using backend = openOwn();
  assert.equal((await ownChildren()).length, 1);
  backend.close();
  assert.deepEqual(await ownChildren(), []);
  assert.throws(() => photograph(backend), /is closed/);
});

for (const ending of ["ends without closing", "is killed"]) {
  Deno.test(`a program that ${ending} leaves no process`, onLinux(needsGl), async () => {
    await using folder = await tempFolder();
    const wait = `const wait = setInterval(() => {}, 1000);
      Deno.addSignalListener("SIGTERM", () => clearInterval(wait));
      console.log("ready");`;
    await using parent = launch(Deno.execPath(), await program(folder, wait));
    await parent.prints(/ready/);
    const [child] = await childrenOf(parent.pid);
    assert.ok(await isRunning(child));
    if (ending === "is killed") await parent.kill();
    else assert.equal(await parent.kill("SIGTERM"), 0);
    await until("the child has ended", async () => !await isRunning(child));
  });
}
