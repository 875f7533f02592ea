// Round and compound shapes, and the forces of contacts, against closed forms on every engine.
import {
  axisAngle,
  body,
  box,
  capsule,
  contacts,
  creature,
  cylinder,
  floor,
  loadEngine,
  push,
  rotate,
  sphere,
} from "../../mod.ts";
import { THREE } from "../../deps.ts";
import { assert, assertClose } from "../assert.ts";
import { lump, meshOf } from "../senses/scenes.ts";
import { after, G, testEngines } from "./mechanisms.ts";

const LYING = axisAngle([1, 0, 0], Math.PI / 2);
const sheet = lump({
  name: "sheet",
  mass: 0,
  mesh: meshOf(new THREE.PlaneGeometry(20, 20, 3, 3).rotateX(-Math.PI / 2)),
});
const slab = box([20, 1, 20], { mass: 0, position: [0, -0.5, 0] });

const sum = (vectors) => [0, 1, 2].map((i) => vectors.reduce((total, each) => total + each[i], 0));
const forceOn = (of, state) => sum(contacts(of)(state).map(({ force }) => force));

testEngines(
  "balls, cylinders and capsules of any size roll down a slope by their inertia",
  (start) => {
    const slope = 0.2, gravity = [G * Math.sin(slope), -G * Math.cos(slope), 0];
    for (const r of [0.01, 0.3]) {
      const at = { position: [0, r, 0], rotation: LYING };
      // A capsule whose straight part is 4/3 r long has half its mass in its ends.
      const rollers = [[sphere(r, at), 0.4], [cylinder(r, r, at), 0.5], [
        capsule(r, 4 / 3 * r, at),
        0.45,
      ]];
      for (const [roller, spread] of rollers) {
        using simulation = start([floor(), roller], { gravity });
        const state = after(simulation, 1), speed = gravity[0] / (1 + spread);
        assertClose(state.velocity(roller).linear, [speed, 0, 0], 0.02, `${roller.name} of ${r} m`);
        assertClose(
          state.pose(roller).position[1] / r,
          1,
          0.03,
          `height of ${roller.name} of ${r} m`,
        );
      }
    }
  },
);

testEngines(
  "shapes come to rest at their own height on any ground, which bears their weight",
  (start) => {
    const tilted = axisAngle([1, 0, 1], 0.2), mass = 3;
    const shapes = [
      [cylinder(0.2, 0.2, { mass, position: [1, 0.2, 1], rotation: tilted }), 0.1],
      [cylinder(0.05, 0.3, { mass, position: [1, 0.06, 1], rotation: LYING }), 0.05],
      [capsule(0.05, 0.3, { mass, position: [1, 0.06, 1], rotation: LYING }), 0.05],
    ];
    for (const ground of [floor(), slab, sheet]) {
      for (const [shape, height] of shapes) {
        using simulation = start([ground, shape]);
        const state = after(simulation, 1.5), what = `${shape.name} on ${ground.name}`;
        assertClose(state.pose(shape).position[1], height, 0.001, what);
        assertClose(forceOn(shape, state), [0, mass * G, 0], 0.02 * mass * G, what);
      }
    }
  },
);

testEngines(
  "a table of several shapes stands over a ball, and its legs share an offset weight",
  (start) => {
    const legs = [-0.5, 0.5].map((x) => ({ box: [0.02, 0.5, 0.5], position: [x, 0.25, 0] }));
    const shapes = [{ box: [1, 0.05, 0.5], position: [0, 0.5, 0] }, ...legs];
    const table = body(
      creature({ parts: [{ name: "table", shapes, mass: 8, centreOfMass: [0.25, 0.4, 0] }] }),
    );
    const ball = sphere(0.1, { position: [0, 0.1, 0] });
    using simulation = start([floor(), table, ball]);
    const state = after(simulation, 1), touches = contacts(table)(state);
    assertClose(state.pose(ball).position, [0, 0.1, 0], 0.001);
    const borne = (side) =>
      sum(touches.filter(({ point }) => side * point[0] > 0).map(({ force }) => force))[1];
    assertClose([borne(-1), borne(1)], [2 * G, 6 * G], 0.02 * 8 * G);
  },
);

testEngines("friction reads as the push until the block slips, and as its limit after", (start) => {
  for (const ground of [floor(), sheet]) {
    for (const [share, isHeld] of [[0.9, true], [1.3, false]]) {
      const block = box([0.4, 0.1, 0.4], { mass: 2, position: [1, 0.05, 0] }), limit = 0.5 * 2 * G;
      const along = (size) => [0.6 * size, 0, -0.8 * size];
      using simulation = start([ground, block]);
      after(simulation, 0.2);
      for (let i = 0; i < 30; i++) simulation.step(push(block, { force: along(share * limit) }));
      const { state } = simulation, resisted = Math.min(1, share) * limit;
      assertClose(
        forceOn(block, state),
        along(-resisted).with(1, 2 * G),
        0.03 * 2 * G,
        ground.name,
      );
      assertClose(
        state.velocity(block).linear,
        along(isHeld ? 0 : 0.3 * limit / 4),
        0.03,
        ground.name,
      );
    }
  }
});

testEngines("the friction under a block that is twisted balances the torque", (start) => {
  const block = box([0.4, 0.1, 0.4], { position: [0, 0.05, 0] });
  using simulation = start([floor(), block]);
  for (let i = 0; i < 30; i++) simulation.step(push(block, { torque: [0, 0.5, 0] }));
  const torques = contacts(block)(simulation.state).map(({ point, force }) =>
    point[2] * force[0] - point[0] * force[2]
  );
  assertClose(torques.reduce((a, b) => a + b), -0.5, 0.02);
});

testEngines("a rolling ball touches the floor right under its centre", (start) => {
  const ball = sphere(0.1, { position: [0, 0.1, 0], velocity: [2, 0, 0] });
  using simulation = start([floor(), ball]);
  const state = after(simulation, 1), [{ point, force }] = contacts(ball)(state);
  assertClose(point, state.pose(ball).position.with(1, 0), 0.005);
  assertClose(force, [0, G, 0], 0.02 * G);
});

testEngines(
  "links that overlap at rest pass through each other only if the creature says so",
  (start) => {
    for (const ignoreOverlaps of [true, false]) {
      const parts = [0, 0.1].map((x, i) => ({
        name: `ball-${i}`,
        sphere: 0.1,
        position: [x, 0.1, 0],
      }));
      const pair = body(creature({ parts, ignoreOverlaps }));
      using simulation = start([floor(), pair]);
      const state = after(simulation, 0.5);
      const gap = state.pose(pair, "ball-1").position[0] - state.pose(pair, "ball-0").position[0];
      assert.ok(ignoreOverlaps ? Math.abs(gap - 0.1) < 1e-4 : gap > 0.195, `they are ${gap} apart`);
    }
  },
);

testEngines("a heavy cart stands still on light wheels, and coasts on them", (start) => {
  const wheels = [[-1, -1], [-1, 1], [1, -1], [1, 1]].map(([x, z], i) => ({
    name: `wheel-${i}`,
    cylinder: [0.1, 0.05],
    mass: 0.5,
    position: [0.3 * x, 0.1, 0.25 * z],
    rotation: LYING,
  }));
  const cart = body(creature({
    parts: [{ name: "bed", box: [0.8, 0.1, 0.4], mass: 30, position: [0, 0.15, 0] }, ...wheels],
    joints: wheels.map(({ name, position }) => ({
      name,
      type: "hinge",
      axis: [0, 0, 1],
      position,
      parts: ["bed", name],
    })),
  }));
  using simulation = start([floor(), cart]);
  const resting = after(simulation, 1);
  assertClose(resting.pose(cart, "bed").position, [0, 0.15, 0], 0.002);
  assertClose(forceOn(cart, resting)[1], 32 * G, 0.02 * 32 * G);
  // Each wheel's spin adds half its mass again.
  const coasting = after(simulation, 1, push(cart, { force: [60 * 33, 0, 0] }));
  assertClose(coasting.velocity(cart, "bed").linear, [1, 0, 0], 0.02);
  assertClose(rotate(coasting.pose(cart, "bed").rotation, [1, 0, 0]), [1, 0, 0], 0.01);
});

testEngines("Rapier's other builds report the same forces", (start) => {
  const block = box([0.4, 0.1, 0.4], { position: [1, 0.05, 0] });
  using simulation = start([sheet, block], { gravity: [3, -G, 0] });
  assertClose(forceOn(block, after(simulation, 0.5)), [-3, G, 0], 0.02 * G);
}, [await loadEngine("simd"), await loadEngine("deterministic")]);
