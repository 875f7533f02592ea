// What our own work between MuJoCo's stages must get right.
import {
  body,
  box,
  contacts,
  contract,
  creature,
  drive,
  floor,
  jointState,
  loadCreature,
  move,
  push,
  simulate,
  snapshot,
  spawn,
  sphere,
  world,
} from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { after, engine, SPACE } from "./scenes.ts";

const G = 9.81, ANCHOR = { name: "anchor", box: [0.01, 0.01, 0.01], mass: 0, position: [0, 0, -1] };
const worm = await loadCreature("fixtures/worm/worm.glb");
const total = (felt, axis) => felt.reduce((sum, { force }) => sum + force[axis], 0);

Deno.test("a glancing blow between two balls sends them off at right angles, at any speed", () => {
  for (const speed of [1, 20]) {
    const cue = sphere(0.1, {
      position: [-0.5, 0.1, 0],
      velocity: [speed, 0, 0],
      restitution: 1,
      friction: 0,
    });
    const ball = sphere(0.1), { linear } = after(30, [cue, ball], SPACE).velocity(ball);
    assertClose(linear.map((x) => x / speed), [0.75, -Math.sqrt(3) / 4, 0], 0.015);
  }
});

Deno.test("a creature that thrashes in space gains no momentum", () => {
  const parts = [1, 2, 3].map((mass) => ({
    name: `${mass}`,
    box: [0.3, 0.1, 0.1],
    mass,
    position: [0.4 * mass, 0, 0],
  }));
  const it = body(creature({
    parts,
    joints: [1, 2].map((i) => ({
      name: `${i}`,
      type: "point",
      position: [0.4 * i + 0.2, 0, 0],
      damping: 0.1,
    })),
    muscles: [{ name: "a", part: "1", against: "2", axis: [0, 1, 1], strength: 3 }, {
      name: "b",
      part: "3",
      against: "2",
      axis: [1, 0, 1],
      strength: 3,
    }],
  }));
  const mean = (vectorOf) =>
    [0, 1, 2].map((axis) =>
      parts.reduce((sum, { name, mass }) => sum + mass / 6 * vectorOf(name)[axis], 0)
    );
  const state = after(60, [it], {
    ...SPACE,
    act: (i) => contract(it, { a: i % 20 < 10 ? 40 : 0, b: i % 14 < 7 ? 40 : 0 }),
  });
  assertClose(mean((name) => state.velocity(it, name).linear), [0, 0, 0], 1e-6);
  assertClose(mean((name) => state.pose(it, name).position), [0.4 * 14 / 6, 0, 0], 1e-6);
  assert.ok(Math.abs(state.pose(it, "1").position[1]) > 0.02, "it has moved");
});

Deno.test("a chain that falls from level cracks like a whip, and never gains energy", () => {
  const links = Array.from({ length: 12 }, (_, i) => (
    { name: `link ${i}`, box: [0.08, 0.04, 0.04], mass: 0.1, position: [0.05 + 0.1 * i, 0, 0] }
  ));
  const joints = links.map(({ name }, i) => (
    {
      name,
      type: "point",
      position: [0.1 * i, 0, 0],
      parts: [links[i - 1]?.name ?? "anchor", name],
    }
  ));
  const chain = body(creature({ parts: [ANCHOR, ...links], joints }));
  let fastest = 0;
  after(120, [chain], {
    watch(state) {
      const speeds = links.map(({ name }) => Math.hypot(...state.velocity(chain, name).linear));
      const energy = links.reduce(
        (sum, { name }, i) => sum + G * state.pose(chain, name).position[1] + speeds[i] ** 2 / 2,
        0,
      );
      fastest = Math.max(fastest, ...speeds);
      assert.ok(energy < 0.01 * 12 * G * 0.6, `it has gained ${energy} J/kg`);
    },
  });
  assert.ok(fastest > Math.sqrt(2 * G * 1.2), "the tip outruns free fall");
});

Deno.test("a parallelogram stays one, and stops at the limit of the joint that closes it", () => {
  const hinge = (name, parts, x, y, more) => (
    { name, type: "hinge", axis: [0, 0, 1], position: [x, y, 0], parts, collide: false, ...more }
  );
  for (const limited of ["3", "4"]) {
    const limit = (name) => name === limited ? { limit: [-1, 1.2] } : {};
    const linkage = body(creature({
      parts: [
        ANCHOR,
        { name: "low", box: [0.4, 0.02, 0.02], position: [0.25, 0, 0] },
        { name: "high", box: [0.4, 0.02, 0.02], position: [0.55, 0.3, 0] },
        { name: "end", box: [0.05, 0.05, 0.05], position: [0.65, 0.15, 0] },
      ],
      joints: [
        hinge("1", ["anchor", "low"], 0, 0),
        hinge("2", ["anchor", "high"], 0.3, 0.3),
        hinge("3", ["low", "end"], 0.5, 0, limit("3")),
        hinge("4", ["high", "end"], 0.8, 0.3, limit("4")),
      ],
    }));
    const watch = (state) => assertClose(state.pose(linkage, "end").rotation, [0, 0, 0, 1], 1e-3);
    const angles = jointState(linkage)(after(60, [linkage], { watch })).map(({ position }) =>
      position
    );
    assertClose(angles, [-1.2, -1.2, 1.2, 1.2], 1e-3);
  }
});

Deno.test("a frame's contact forces hold the whole impulse of a landing", () => {
  const cube = box([0.02, 0.02, 0.02], { name: "cube", position: [0, 0.3, 0], restitution: 0.5 });
  let impulse = 0;
  after(90, [floor(), cube], { watch: (state) => impulse += total(contacts(cube)(state), 1) / 60 });
  assertClose(impulse, 1.5 * G, 0.01);
});

Deno.test("a rolling ball's contact is under its centre", () => {
  const ball = sphere(0.1, { name: "ball", position: [0, 0.1, 0], velocity: [3, 0, 0] });
  const state = after(40, [floor(), ball]), [{ point }] = contacts(ball)(state);
  assertClose(point, [state.pose(ball).position[0], 0, 0], 1e-4);
});

Deno.test("a gripper that is moved holds its load with a steady force", () => {
  const sides = [["left", -1], ["right", 1]];
  const gripper = body(creature({
    parts: [
      ANCHOR,
      ...sides.map(([name, x]) => ({
        name,
        box: [0.01, 0.06, 0.03],
        position: [0.025 * x, 0.04, 0],
        mass: 0.05,
      })),
    ],
    joints: sides.map(([name, x]) => ({
      name,
      type: "slider",
      parts: ["anchor", name],
      position: [0, 0.075, 0],
      axis: [-x, 0, 0],
      ...x > 0 && { mimic: { joint: "left" } },
    })),
    motors: [{ joint: "left", mode: "force", strength: 12 }],
  }));
  const cube = box([0.04, 0.04, 0.04], { name: "cube", mass: 0.2, position: [0, 0.02, 0] });
  const squeeze = (state) => total(contacts(cube)(state).filter(({ part }) => part === "left"), 0);
  const state = after(60, [floor(), gripper, cube], {
    act: (
      i,
    ) => [
      drive(gripper, { left: 1 }),
      move(gripper, { position: [0, ((i + 1) / 60) ** 2 / 10, 0] }),
    ],
    watch: (state, i) => i > 5 && assertClose(squeeze(state), 6, 0.12),
  });
  assertClose(state.pose(cube).position, [0, 0.12, 0], 1e-3);
});

Deno.test("the step shortens for something small that is spawned", () => {
  // Sliding to a stop falls short by half of what the first step travels, which shows that step.
  const shortfall = (effects) => {
    const block = box([1, 1, 1], { position: [0, 0.5, 0], velocity: [3, 0, 0] });
    const state = after(60, [floor(), block], { act: (i) => i === 0 && effects });
    return 9 / G - state.pose(block).position[0];
  };
  assertClose(shortfall(false), 3 / 60 / 2, 1e-3);
  assertClose(
    shortfall(spawn(box([0.01, 0.01, 0.01], { position: [0, 0.005, 5] }))),
    3 / 240 / 2,
    1e-3,
  );
});

Deno.test("in a crowd, bodies that meet collide, the others move as alone, and forks are exact", () => {
  const worms = Array.from(
    { length: 6 },
    (_, i) => body(worm, { name: `worm ${i}`, position: [4 * i, 0, 0] }),
  );
  const ball = sphere(0.2, { position: [2, 0.2, 0], velocity: [6, 0, 0], mass: 5 });
  const act = (i) => contract(worms[5], { "d-flex": i % 20 < 10 ? 40 : 0 });
  const crowd = after(40, [floor(), ...worms, ball], { act, substeps: 4 });
  const alone = after(40, [floor(), worms[5]], { act, substeps: 4 });
  assert.deepEqual(crowd.pose(worms[5], "segment-5"), alone.pose(worms[5], "segment-5"));
  assert.ok(crowd.pose(worms[1], "segment-3").position[0] > 4.02, "the ball has shoved a worm");

  using original = simulate(world([floor(), ...worms, ball], { engine }));
  for (let i = 0; i < 10; i++) original.step(push(ball, { force: [9, 0, 0] }));
  using fork = simulate(structuredClone(snapshot(original.state)));
  for (let i = 0; i < 20; i++) assert.deepEqual(fork.step().pose(ball), original.step().pose(ball));
});

Deno.test("a wall of 40 bricks, which is solved as a heap, stands and bears its weight", () => {
  const bricks = Array.from({ length: 40 }, (_, i) => {
    const row = Math.floor(i / 10),
      position = [0.41 * (i % 10) + 0.1 * (row % 2), 0.1 + 0.2 * row, 0];
    return box([0.4, 0.2, 0.2], { name: `brick ${i}`, position });
  });
  const ground = floor({ name: "ground" }), state = after(30, [ground, ...bricks]);
  for (const brick of bricks) assertClose(state.pose(brick).position, brick.position, 3e-3);
  assertClose(total(contacts(ground)(state), 1), -40 * G, 0.02 * 40 * G);
});

Deno.test("a ball that rubs on both the floor and a thin paddle stays ahead of the paddle", () => {
  for (const [speed, friction] of [[1, 0.5], [3, 0.5], [1, 0.9], [0.3, 1.5]]) {
    // Above a friction of 1 the ball jams, and something must give.
    const give = friction > 1 ? 0.003 : 0.001;
    const paddle = box([0.02, 0.3, 0.3], {
      name: "paddle",
      mass: 0,
      position: [0, 0.15, 0],
      friction,
    });
    const ball = sphere(0.03, { position: [0.1, 0.03, 0], friction });
    after(60, [floor({ friction }), paddle, ball], {
      act: (i) => move(paddle, { position: [speed * (i + 1) / 60, 0.15, 0] }),
      watch(state) {
        const [x, y] = state.pose(ball).position, lead = x - state.pose(paddle).position[0];
        assert.ok(
          lead > 0.04 - give && y > 0.03 - give,
          `at ${speed} m/s it leads by ${lead}, at a height of ${y}`,
        );
      },
    });
  }
});
