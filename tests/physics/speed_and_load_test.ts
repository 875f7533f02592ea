import { box, floor, run, sphere } from "../../mod.ts";
import { assertClose } from "../assert.ts";
import { testWorlds } from "./mechanisms.ts";

const statesOf = (world, bodies, frames, options) =>
  run(world(bodies, options), { frames, senses: { state: (state) => state } }).map(({ senses }) =>
    senses.state
  ).toArray();

testWorlds("a falling or fired ball never dips into the floor", (world) => {
  for (const [radius, height, speed] of [[0.1, 10, 0], [0.02, 3, 100]]) {
    const ball = sphere(radius, { position: [0, height, 0], velocity: [0, -speed, 0] });
    const lowest = Math.min(
      ...statesOf(world, [floor(), ball], 120).map((state) => state.pose(ball).position[1]),
    );
    assertClose(lowest, radius, 0.001);
  }
});

testWorlds("a ball bounces to the square of its restitution", (world) => {
  const ball = sphere(0.1, { position: [0, 2.1, 0], restitution: 0.8 });
  const heights = statesOf(world, [floor(), ball], 100).slice(45).map((state) =>
    state.pose(ball).position[1] - 0.1
  );
  assertClose(Math.max(...heights), 2 * 0.8 ** 2, 0.05);
});

testWorlds(
  "a fast ball hands its momentum to a moving block, and misses one that it only nears",
  (world) => {
    for (let start = 0; start < 10; start++) {
      for (const [offset, expected] of [[0, 40 / 11], [0.16, 0]]) {
        const ball = sphere(0.05, { position: [-2 - start / 15, offset, 0], velocity: [40, 0, 0] });
        const block = box([0.2, 0.2, 0.2], { mass: 10 });
        const last = statesOf(world, [ball, block], 20, { gravity: [0, 0, 0] }).at(-1);
        assertClose(last.velocity(block).linear, [expected, 0, 0], 0.05);
      }
    }
  },
);

testWorlds("a small ball that is slid along ends up rolling at 5/7 of its speed", (world) => {
  const ball = sphere(0.02, { position: [0, 0.02, 0], velocity: [3, 0, 0] });
  assertClose(
    statesOf(world, [floor(), ball], 120).at(-1).velocity(ball).linear[0],
    3 * 5 / 7,
    0.05,
  );
});

testWorlds(
  "with substeps, a block bears 300 times its own mass, and gives as two springs would",
  (world) => {
    const load = box([0.2, 0.2, 0.2], { mass: 300, position: [0, 0.3, 0] });
    const bodies = [floor(), box([0.2, 0.2, 0.2], { position: [0, 0.1, 0] }), load];
    const height = statesOf(world, bodies, 120, { substeps: 4 }).at(-1).pose(load).position[1];
    // Contacts ring at 30 Hz for each substep between moving parts, and at 60 Hz against fixed ones.
    const give = (ratio, hz) => 9.81 * ratio / (2 * Math.PI * hz) ** 2;
    assertClose(height, 0.3 - give(300, 120) - give(301, 60), 0.002);
  },
  ["default"],
);
