import {
  body,
  box,
  camera,
  contract,
  despawn,
  floor,
  hearing,
  loadCreature,
  loadEngine,
  movement,
  play,
  pose,
  proprioception,
  push,
  recolor,
  run,
  setGravity,
  setSubsteps,
  silence,
  simulate,
  snapshot,
  spawn,
  sphere,
  tone,
  touch,
  vestibular,
  vision,
  world,
} from "../../mod.ts";
import { assert } from "../assert.ts";
import { deno } from "../tools.ts";
import { onEachEngine } from "./each_engine.ts";

const worm = body(await loadCreature("fixtures/worm/worm.glb"));
const arm = body(await loadCreature("fixtures/arm/arm.glb"), { position: [3, 0, 0] });
const ball = sphere(0.2, { name: "ball", position: [0, 1.5, 0], restitution: 0.5 });
const brick = box([0.4, 0.3, 0.2], { name: "brick", position: [0, 0.6, 4], color: "red" });
const hum = tone(300, 0.1);
const senses = {
  skin: touch(worm),
  sight: vision(worm, { channels: ["all", "depth", "label"] }),
  ears: hearing(worm, { muffle: true }),
  joints: proprioception(worm),
  armJoints: proprioception(arm),
  muscles: movement(worm),
  parts: pose(worm),
  ball: pose(ball),
  balance: vestibular(worm, "segment-3"),
  photo: camera({ width: 16, height: 12 }),
};
const EVENTS = {
  0: [
    play(hum, { from: [60, 0, 0], gain: 30 }),
    play(hum, { from: ball, name: "hum", loop: true }),
  ],
  5: [contract(worm, { "d-flex": 30, "b-ex": 10 }), contract(arm, { raise: 40, twist: 9 })],
  35: [spawn(brick), push(ball, { force: [5, 0, 0] })],
  40: [recolor(brick, "blue"), setGravity([0, -5, 1]), setSubsteps(2), silence("hum")],
  50: despawn(ball),
  60: spawn(sphere(0.3, { position: [0, 1, -1] })),
};
const act = ({ index }) => EVENTS[index];
const FRAMES = 90;

for (const engine of ["default", "simd", "mujoco"]) {
  Deno.test(`a run from a snapshot at any frame equals the original (${engine} engine)`, async () => {
    const start = world([floor(), worm, arm, ball], {
      impactSounds: true,
      engine: await loadEngine(engine),
    });
    const plain = run(start, { frames: FRAMES, senses, act }).toArray();
    const forks = run(start, { frames: FRAMES, senses: { snapshot }, act }).toArray();
    // A bounce may be over within a frame, so it shows only in how the ball moves.
    const height = (i) => plain[i].senses.ball[0].position[1];
    const impact = plain.findIndex((_, i) => i > 5 && height(i + 1) > height(i));
    assert.ok(impact > 20 && impact < 35, `the ball lands on the worm at frame ${impact}`);
    for (const at of [0, 1, 6, 9, impact - 1, impact, impact + 1, 36, 41, 51, 61]) {
      const fork = forks[at].senses.snapshot;
      for (const copy of [fork, structuredClone(fork)]) {
        assert.deepEqual(
          run(copy, { frames: FRAMES - at, senses, act }).toArray(),
          plain.slice(at),
          `from ${at}`,
        );
      }
    }
  });
}

onEachEngine(
  "forks of one snapshot part ways without touching each other or the original",
  (world) => {
    const start = world([floor(), worm, arm, ball]);
    const plain = run(start, { frames: 30, senses, act }).toArray();
    const meddle = (state) => {
      using fork = simulate(snapshot(state));
      for (let i = 0; i < 5; i++) {
        fork.step([push(ball, { force: [90, 0, 0] }), contract(worm, { "a-ex": 40 })]);
      }
      return fork.state.pose(ball).position[0];
    };
    run(start, { frames: 30, senses: { meddle, ...senses }, act }).forEach(
      ({ index, senses: { meddle, ...rest } }) => {
        assert.ok(meddle > 0.1);
        assert.deepEqual(rest, plain[index].senses);
      },
    );
  },
);

Deno.test("a snapshot of a frame that the run has left, or with edited bodies, is refused", () => {
  using simulation = simulate(world([ball]));
  const { state } = simulation, fork = snapshot(state);
  simulation.step();
  assert.throws(() => snapshot(state), /moved on from frame 0/);
  assert.throws(() => simulate({ ...fork, bodies: [ball, brick] }), /Use `spawn`/);
});

Deno.test("thousands of forks in one loop take no more of Rapier's memory", async () => {
  // In a process of its own, where no other test's world makes the memory grow.
  const program = `const { instantiate } = WebAssembly;
    let memory;
    WebAssembly.instantiate = async (...args) => {
      const made = await instantiate(...args);
      memory ??= made.instance.exports.memory;
      return made;
    };
    const { floor, simulate, snapshot, sphere, world } = await import("./mod.ts");
    const fork = snapshot(simulate(world([floor(), sphere(0.1)])).step());
    const memoryAfter = (forks) => {
      for (let i = 0; i < forks; i++) simulate(fork)[Symbol.dispose]();
      return memory.buffer.byteLength;
    };
    const before = memoryAfter(100);
    console.log(String(memoryAfter(2000) - before));`;
  const { stdout, stderr } = await deno(["eval", program]);
  assert.equal(stdout.trim(), "0", stderr);
});
