import { RAPIER } from "../../physics/rapier/builds.ts";
import {
  body,
  box,
  contract,
  creature,
  floor,
  loadCreature,
  loadEngine,
  motorProgram,
  play,
  pose,
  push,
  run,
  simulate,
  spawn,
  sphere,
  tone,
  touch,
  vision,
  world,
} from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { onEachEngine } from "./each_engine.ts";

const worm = body(await loadCreature("fixtures/worm/worm.glb"));
const ball = sphere(0.1, { name: "ball", position: [3, 1, 0] });
const scene = world([floor(), worm, ball]);
const landing = (scene) =>
  run(scene, { frames: 90, senses: { ball: pose(ball) } }).toArray().at(-1);

Deno.test("a run is lazy, counts its frames from 0 and keeps simulated time", () => {
  let acted = 0;
  const frames = run(world([], { fps: 50 }), { act: () => void acted++ }).take(3).toArray();
  assert.deepEqual(frames.map(({ index, time }) => [index, time]), [[0, 0], [1, 0.02], [2, 0.04]]);
  assert.equal(acted, 2);
  assert.deepEqual([0, 1, 5].map((frames) => run(scene, { frames }).toArray().length), [0, 1, 5]);
});

Deno.test("a run frees its world however it ends", () => {
  const { free } = RAPIER.World.prototype;
  let freed = 0;
  RAPIER.World.prototype.free = function () {
    freed++;
    free.call(this);
  };
  const fail = () => {
    throw new Error("mine");
  };
  const endings = [
    () => run(scene, { frames: 2 }).toArray(),
    () => run(scene).take(2).toArray(),
    () => run(scene).find(({ index }) => index === 1),
    () => assert.throws(() => run(scene, { act: fail }).toArray(), /mine/),
    () => assert.throws(() => run(scene, { senses: { fail } }).toArray(), /mine/),
    () => assert.throws(() => run(scene).forEach(fail), /mine/),
  ];
  try {
    endings.forEach((end, i) => {
      end();
      assert.equal(freed, i + 1);
    });
  } finally {
    RAPIER.World.prototype.free = free;
  }
});

onEachEngine("a throw in act leaves later runs sound", (world) => {
  const scene = world([floor(), worm, ball]);
  const before = landing(scene);
  const act = ({ index }) => index === 40 ? contract("worm", { nerve: 1 }) : undefined;
  assert.throws(() => run(scene, { act }).toArray(), /no muscle "nerve"/);
  assert.deepEqual(landing(scene), before);
  assertClose(before.senses.ball[0].position, [3, 0.1, 0], 0.002);
});

onEachEngine("a refused step changes nothing", (world) => {
  const scene = world([floor(), worm, ball]);
  using simulation = simulate(scene);
  const shove = push(ball, { force: [100, 0, 0] });
  assert.throws(() => simulation.step([shove, spawn(ball)]), /already has a body named "ball"/);
  assert.equal(simulation.step().index, 1);
  assert.equal(simulation.state.velocity(ball).linear[0], 0);
});

onEachEngine("runs that take turns do not disturb each other", (world) => {
  const scene = world([floor(), worm, ball]);
  const frames = () =>
    run(scene, { frames: 40, senses: { skin: touch(worm), sight: vision(worm) } });
  const alone = frames().toArray(), [a, b] = [frames(), frames().drop(7)];
  for (let i = 0; i < 33; i++) {
    assert.deepEqual([a.next().value, b.next().value], [alone[i], alone[i + 7]]);
  }
});

onEachEngine("a world survives structuredClone", (world) => {
  const scene = world([floor(), worm, ball]);
  const last = (start) =>
    run(start, { frames: 30, senses: { skin: touch(worm) } }).toArray().at(-1);
  assert.deepEqual(last(structuredClone(scene)), last(scene));
});

Deno.test("Rapier's other builds run once they are loaded", async () => {
  for (const engine of ["simd", "deterministic"]) {
    const other = world(scene.bodies, { engine });
    assert.throws(() => simulate(other), new RegExp(`await loadEngine\\("${engine}"\\)`));
    await loadEngine(engine);
    const [{ senses }] = run(other, { senses: { ball: pose(ball) } }).drop(90);
    assertClose(senses.ball[0].position, [3, 0.1, 0], 0.002);
  }
});

Deno.test("flat, thin and pointlike moving meshes land without a panic", () => {
  const meshes = [[0, 0, 0, 1, 0, 0, 0, 0, 1], [0, 0, 0, 1, 0, 0, 2, 0, 0], [
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
  ]];
  for (const corners of meshes) {
    const mesh = { positions: Float32Array.from(corners), indices: Uint32Array.of(0, 1, 2) };
    const leaf = body(creature({ parts: [{ name: "leaf", mesh }] }), { position: [0, 0.5, 0] });
    const [{ senses }] = run(world([floor(), leaf]), { senses: { leaf: pose(leaf) } }).drop(90);
    assertClose(senses.leaf[0].position[1], 0, 0.01);
  }
});

onEachEngine("absurd forces give numbers or a plain error, never a panic", (world) => {
  const scene = world([floor(), worm, ball]);
  const mote = sphere(1e-4, { mass: 1e-12 });
  const act = () => push(mote, { force: [1e15, -1e15, 0], torque: [1e15, 0, 0] });
  try {
    const frames = run(world([floor(), worm, mote]), {
      frames: 30,
      senses: { mote: pose(mote) },
      act,
    });
    assert.ok(frames.every(({ senses }) => senses.mote[0].position.every(Number.isFinite)));
  } catch (error) {
    assert.match(error.message, /blew up|physics engine failed/);
  }
  assertClose(landing(scene).senses.ball[0].position, [3, 0.1, 0], 0.002);
});

const MISTAKES = [
  [() => contract(worm, { "a-flux": 1 }), /no muscle "a-flux".*"a-ex", "a-flex"/],
  [() => contract(worm, { "a-ex": NaN }), /"a-ex" must be a finite number, but is NaN/],
  [() => push(worm, { force: [0, Infinity, 0] }), /force on "worm".*finite/],
  [() => push(worm, { part: "tail" }), /no part "tail".*"segment-1"/],
  [() => box([1, 0, 1]), /above 0/],
  [() => sphere(1, { colour: "red" }), /no option "colour".*"color"/],
  [() => sphere(1, { mass: -1 }), /mass/],
  [() => world([worm, worm]), /already has a body named "worm".*`name`/],
  [() => world([worm.creature]), /must be a body, from `body\(creature\)`/],
  [() => body(Promise.resolve(worm.creature)), /await loadCreature/],
  [() => world([], { lights: { type: "ambient" } }), /lights must be a list/],
  [() => motorProgram(worm, [0, "a-ex", 1]), /list of \[frame, muscle, neurons\] lists/],
  [() => run(scene, { frames: 1.5 }), /whole number/],
  [() => run(scene, { senses: { skin: worm } }), /sense "skin" must be a function/],
  [() => run(scene, { act: () => Promise.resolve() }).toArray(), /Use `simulate` to await/],
  [() => run(scene, { senses: { skin: touch("snake") } }).next(), /no body "snake".*"worm"/],
  [() => play(tone(440, 1), { from: [0, 0] }), /`from`/],
  [() => vision(worm, { channels: ["purple"] }), /no channel "purple".*"depth"/],
];
Deno.test("a mistake names its cause and its remedy", () => {
  for (const [mistake, message] of MISTAKES) assert.throws(mistake, message);
});
