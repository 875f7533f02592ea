// MuJoCo's memory, permissions and errors, and what we assume of its data.
import {
  batch,
  body,
  box,
  creature,
  floor,
  pose,
  push,
  run,
  snapshot,
  sphere,
  world,
} from "../../mod.ts";
import {
  ContactBuffer,
  DIM,
  FRICTION,
  SOLIMP,
  SOLREF,
} from "../../physics/mujoco/contacts/buffer.ts";
import { compile, memory, mujoco } from "../../physics/mujoco/library.ts";
import { rowAddresses, viewsOf } from "../../physics/mujoco/views.ts";
import { assert, assertClose } from "../assert.ts";
import { deno } from "../tools.ts";
import { after, engine, mjcf } from "./scenes.ts";

Deno.test("it loads only when asked for, and needs no permission", async () => {
  const program = `
    import { floor, loadEngine, pose, run, sphere, world } from "${
    import.meta.resolve("../../mod.ts")
  }";
    const { Instance } = WebAssembly;
    let made = 0;
    WebAssembly.Instance = function (...given) { return made++, new Instance(...given); };
    const ball = sphere(0.5, { position: [0, 1, 0] }), engine = await loadEngine("mujoco");
    const [{ senses }] = run(world([floor(), ball], { engine }), { senses: { at: pose(ball) } }).drop(60);
    console.log(made, senses.at[0].position[1].toFixed(3));`;
  const { stdout, stderr } = await deno([
    "run",
    "--no-prompt",
    `data:text/javascript,${encodeURIComponent(program)}`,
  ]);
  assert.equal(stdout, "1 0.500\n", stderr);
});

Deno.test("its memory stays flat over 10,000 runs, ended or not, and over ever new worlds", () => {
  const start = (size) =>
    run(world([floor(), box([size, 1, 1], { position: [0, 0.5, 0] })], { engine }));
  const churn = (from, count) => {
    for (let i = from; i < from + count; i++) start(1 + i / 1000).take(2).toArray();
  };
  churn(0, 100);
  const before = memory.buffer.byteLength;
  churn(100, 150);
  const scene = world([floor(), sphere(1, { position: [0, 1, 0] })], { engine });
  for (let i = 0; i < 10_000; i++) run(scene).drop(1).next();
  assert.equal(memory.buffer.byteLength, before);
});

Deno.test("an MJCF model that is compiled again and again leaves nothing behind", async () => {
  const geoms = Array.from({ length: 100 }, (_, i) => `<geom size=".1" pos="${i} 0 0"/>`).join("");
  const made = await mjcf("row", `<worldbody><body name="row">${geoms}</body></worldbody>`);
  const churn = (from, count) => {
    for (let i = from; i < from + count; i++) after(1, [body(made, { position: [i, 0, 0] })]);
  };
  churn(0, 80);
  const before = memory.buffer.byteLength;
  churn(80, 100);
  assert.equal(memory.buffer.byteLength, before);
});

Deno.test("more contacts than were made room for are all found", () => {
  // Each shape of one body touches all those of the other.
  const shapes = Array.from(
    { length: 24 },
    (_, i) => ({ box: [1, 1, 1], position: [i / 100, 0, 0] }),
  );
  const [low, high] = [[0, 0], [1, 1]].map(([mass, y]) =>
    body(creature({ name: `at ${y}`, parts: [{ name: "it", shapes, mass }] }), {
      position: [0, y, 0],
    })
  );
  assertClose(after(3, [low, high]).pose(high).position, [0, 1, 0], 1e-4);
});

Deno.test("what it cannot run is refused by name", () => {
  const parts = Array.from(
    { length: 300 },
    (_, i) => ({ name: `${i}`, sphere: 0.1, position: [i, 0, 0] }),
  );
  const joints = parts.slice(1).map(({ name }, i) => (
    { name, type: "point", position: [i, 0, 0], parts: [`${i}`, name] }
  ));
  const snake = body(creature({ name: "snake", parts, joints }));
  assert.throws(
    () => world([snake], { engine }),
    /"snake" has a chain of over 200 joints.*default engine/,
  );
  const mote = sphere(1, { name: "mote" });
  assert.throws(
    () => after(3, [mote], { act: () => push(mote, { force: [1e15, 0, 0] }) }),
    /of "mote" blew up at frame 1\./,
  );
});

Deno.test("a snapshot goes on in a batch's worker as it does here", async () => {
  const ball = sphere(0.1, {
    name: "ball",
    position: [0, 1, 0],
    velocity: [1, 0, 0],
    restitution: 0.7,
  });
  const frames = run(world([floor(), ball], { engine }), {
    frames: 60,
    senses: { snapshot, at: pose(ball) },
  }).toArray();
  const [result] = await batch(import.meta.resolve("./resume.ts"), [frames[20].senses.snapshot], {
    workers: 1,
  });
  assert.deepEqual(result.value, frames[59].senses.at);
});

Deno.test("contacts and rows lie where the bindings say that they do", () => {
  const model = compile(`<mujoco><option jacobian="sparse"/><worldbody>
    <geom type="plane" size="0 0 1"/><body pos="1 2 .9"><freejoint/><geom size="1"/></body>
    <body pos="5 0 .8"><freejoint/><geom size="1" priority="1" friction=".3" condim="4" solref=".05 2" solimp=".7 .8 .1"/></body>
  </worldbody></mujoco>`);
  const data = new mujoco.MjData(model);
  mujoco.mj_forward(model, data);
  const buffer = new ContactBuffer(data.arena), theirs = data.contact.get(1), at = 40;
  assert.deepEqual(
    [buffer.distance(1), buffer.point(1), buffer.normal(1), buffer.geom(1, 1), buffer.row(1)],
    [theirs.dist, [...theirs.pos], [...theirs.frame.slice(0, 3)], theirs.geom2, theirs.efc_address],
  );
  assert.deepEqual([FRICTION, SOLREF, SOLIMP].map((field) => buffer.doubles[at + field]), [
    0.3,
    0.05,
    0.7,
  ]);
  assert.equal(buffer.ints[2 * at + DIM], 4);
  for (const [name, address] of Object.entries(rowAddresses(viewsOf(model, data)))) {
    assert.equal(address * data[name].BYTES_PER_ELEMENT, data[name].byteOffset, name);
  }
  data.delete();
  model.delete();
});
