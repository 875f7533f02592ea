// Sliders, welds, limits, friction and fixed bodies against closed forms, on every engine.
import {
  axisAngle,
  body,
  box,
  creature,
  drive,
  floor,
  move,
  place,
  proprioception,
  push,
  rotate,
  simulate,
  snapshot,
} from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import {
  after,
  BASE,
  during,
  G,
  jointOf,
  onJoint,
  rod,
  testEngines,
  WEIGHTLESS,
} from "./mechanisms.ts";

const CUBE = { box: [0.2, 0.2, 0.2] }, CUBE_INERTIA = 0.2 ** 2 / 6;

testEngines("a slider runs down its slope by g·sin θ, and stops at its limit", (start) => {
  const sled = onJoint(CUBE, { type: "slider", axis: [4, -3, 0], limit: [-1, 0.5] });
  using simulation = start([sled]);
  assertClose(jointOf(sled)(after(simulation, 0.3)).velocity, 0.6 * G * 0.3, 0.01);
  const state = after(simulation, 1);
  assertClose(state.pose(sled, "part").position, [0.4, -0.3, 0], 0.002);
  assertClose(jointOf(sled)(state).position, 0.5, 0.002);
});

testEngines(
  "a hinge keeps limits of any number of turns, about any axis and at any speed",
  (start) => {
    const limits = [[-Math.PI, Math.PI], [0, 2 * Math.PI], [-3 * Math.PI, 3 * Math.PI], [-0.5, 20]];
    limits.forEach((limit, i) => {
      const axis = [[0, 0, 1], [1, 0, 0], [1, -2, 3], [0, -1, 0]][i], speed = [10, 40, 20, 60][i];
      const rotor = onJoint(CUBE, { axis, limit, damping: 0.1 }, [{
        mode: "force",
        strength: speed / 10,
      }]);
      using simulation = start([rotor], WEIGHTLESS);
      for (const [value, end] of [[1, limit[1]], [-1, limit[0]]]) {
        const joints = during(simulation, 1.3, drive(rotor, { joint: value }), jointOf(rotor));
        assertClose(joints.at(-1).position, end, 0.01, `the end of ${limit}`);
        assertClose(
          Math.max(...joints.map(({ position }) => value * (position - end))),
          0,
          0.15,
          `past ${limit}`,
        );
      }
    });
  },
);

testEngines("a spring wound by two turns swings back through as many, with its period", (start) => {
  const stiffness = CUBE_INERTIA * Math.PI ** 2, wound = 4 * Math.PI;
  const rotor = onJoint(CUBE, { stiffness }, [], { posture: { joint: wound } });
  using simulation = start([rotor], WEIGHTLESS);
  assertClose(jointOf(rotor)(after(simulation, 1)).position, -wound, 0.25);
  assertClose(jointOf(rotor)(after(simulation, 0.5)).velocity, wound * Math.PI, 1.5);
});

testEngines("a free swing stops dead at a limit", (start) => {
  for (const speed of [1, 2.3, 7]) {
    const rotor = onJoint(CUBE, { limit: [-1, 0.5] });
    using simulation = start([rotor], WEIGHTLESS);
    const state = after(
      simulation,
      1,
      push(rotor, { part: "part", torque: [0, 0, 60 * speed * CUBE_INERTIA] }),
    );
    assertClose(jointOf(rotor)(state).velocity / speed, 0, 0.1, `at ${speed} rad/s`);
  }
});

testEngines("a joint that starts outside its limits comes inside, and is not flung", (start) => {
  const limb = onJoint(rod(0.3, 1).part, { limit: [-2.7, -0.8] });
  using simulation = start([limb], WEIGHTLESS);
  const { position } = jointOf(limb)(after(simulation, 1));
  assert.ok(position < -0.79 && position > -2.7, `it is at ${position}`);
});

testEngines(
  "a joint with an idle motor that starts outside its limits stops at the nearer",
  (start) => {
    const rotor = onJoint(CUBE, { limit: [2, 5] }, [{ mode: "position", strength: 9 }]);
    using simulation = start([rotor]);
    assertClose(jointOf(rotor)(after(simulation, 2)).position, 2, 0.02);
  },
  ["default"],
);

testEngines("a gantry with a light carriage does not sag far from its start", (start) => {
  const slider = (name, parent, axis) => ({
    name,
    type: "slider",
    axis,
    position: [0, 0, 0],
    parts: [parent, name],
  });
  const gantry = body(
    creature({
      parts: [BASE, { name: "carriage", shapes: [], mass: 0.001 }, { name: "tool", ...CUBE }],
      joints: [slider("carriage", "base", [1, 0, 0]), slider("tool", "carriage", [0, 0, 1])],
    }),
    { velocity: [2, 0, 2] },
  );
  using simulation = start([gantry]);
  assertClose(after(simulation, 1).pose(gantry, "tool").position[1], 0, 0.002);
});

testEngines("joint friction holds a smaller load, and takes its own from a greater", (start) => {
  const { part, torque, inertia } = rod(0.3, 1);
  const held = onJoint(part, { friction: 1.2 * torque });
  using holding = start([held]);
  assertClose(jointOf(held)(after(holding, 3)).position, 0, 0.01);
  const slipping = onJoint(part, { friction: 0.75 * torque });
  using falling = start([slipping]);
  assertClose(
    jointOf(slipping)(after(falling, 0.1)).velocity,
    -0.25 * torque / inertia * 0.1,
    0.04,
  );
  const sled = onJoint(CUBE, { type: "slider", friction: 4 }, [], { velocity: [0, 0, 2] });
  using sliding = start([sled]);
  assertClose(jointOf(sled)(after(sliding, 1)).position, 2 ** 2 / (2 * 4), 0.02);
});

testEngines("a cone keeps each end of an uneven range", (start) => {
  const ranges = { roll: [-0.1, 0.6], heading: [0, 0.9], pitch: [-1.2, 0.2] };
  Object.entries(ranges).forEach(([angle, range], axis) => {
    const limb = onJoint(CUBE, { type: "cone", ranges, damping: 0.1 });
    using simulation = start([limb], WEIGHTLESS);
    range.forEach((end, side) => {
      const torque = [0, 0, 0].with(axis, side - 0.5);
      for (let i = 0; i < 45; i++) simulation.step(push(limb, { part: "part", torque }));
      assertClose(proprioception(limb)(simulation.state)[0][angle], end, 0.01, angle);
    });
  });
});

testEngines("welded parts move as one body with their joint inertia", (start) => {
  const dumbbell = body(creature({
    parts: [
      { name: "heavy", sphere: 0.1, mass: 3, position: [-0.25, 0, 0] },
      { name: "light", sphere: 0.1, position: [0.75, 0, 0], rotation: axisAngle([1, 2, 3], 1) },
      { name: "marker", shapes: [], mass: 1e-9, position: [0, 1, 0] },
    ],
    joints: ["light", "marker"].map((name) => ({
      name,
      type: "weld",
      position: [0, 0, 0],
      parts: ["heavy", name],
    })),
  }));
  using simulation = start([dumbbell], WEIGHTLESS);
  const state = after(simulation, 1, push(dumbbell, { part: "light", force: [0, 60, 0] }));
  const spin = 0.75 / (3 * 0.25 ** 2 + 0.75 ** 2 + 4 * 0.4 * 0.1 ** 2),
    angle = spin * (1 - 1 / 120);
  assertClose(state.velocity(dumbbell, "marker").angular, [0, 0, spin], 0.002);
  assertClose(state.pose(dumbbell, "marker").position, [
    -Math.sin(angle),
    0.248 + Math.cos(angle),
    0,
  ], 0.01);
  const rim = [-0.75 * spin * Math.sin(angle), 0.25 + 0.75 * spin * Math.cos(angle), 0];
  assertClose(state.velocity(dumbbell, "light").linear, rim, 0.01);
});

testEngines("a part's own inertia and centre of mass are what count", (start) => {
  const part = { name: "part", ...CUBE, centreOfMass: [0.5, 0, 0], inertia: [2, 3, 4, 1, 0, 0] };
  const top = body(creature({ parts: [part] }));
  using simulation = start([top], WEIGHTLESS);
  const { angular } = simulation.step(push(top, { torque: [60, 0, 0] })).velocity(top);
  assertClose(angular, [3 / 5, -1 / 5, 0], 0.005);
  const { position, rotation } = after(simulation, 1).pose(top);
  assertClose(
    rotate(rotation, part.centreOfMass).map((x, i) => x + position[i]),
    part.centreOfMass,
    0.005,
  );
});

/** Two blocks, of which the second hangs from the first by a hinge about Z. */
const flap = creature({
  name: "flap",
  root: "mount",
  parts: [{ name: "mount", ...CUBE }, { name: "flap", ...CUBE, position: [0, -0.5, 0] }],
  joints: [{
    name: "joint",
    type: "hinge",
    axis: [0, 0, 1],
    position: [0, 0, 0],
    parts: ["mount", "flap"],
    damping: 2,
  }],
});

testEngines("a fixed body's root stays, and its limbs go on from any posture", (start) => {
  const hung = body(flap, { fixed: true, position: [0, 3, 0], posture: { joint: 1 } });
  using simulation = start([hung]);
  assertClose(after(simulation, 3).pose(hung, "flap").position, [0, 2.5, 0], 0.005);
  const state = after(simulation, 3, place(hung, { posture: { joint: 12 } }));
  assertClose(jointOf(hung)(state).position, 4 * Math.PI, 0.01);
  assertClose(state.pose(hung, "mount").position, [0, 3, 0], 1e-6);
});

testEngines(
  "what is moved pushes, lifts and turns what it touches, and takes its limbs along",
  (start) => {
    const paddle = box([0.1, 0.4, 1], { name: "paddle", mass: 0, position: [-0.15, 0.25, 0] });
    const deck = box([2, 0.1, 2], { name: "deck", mass: 0, position: [5, 1, 0] });
    const [pushed, rider] = [[0, 0.1, 0], [5.5, 1.15, 0]].map((position) =>
      box(CUBE.box, { position })
    );
    const hung = body(flap, { fixed: true, position: [0, 3, 0] });
    using simulation = start([floor(), paddle, deck, pushed, rider, hung]);
    for (let i = 1; i <= 120; i++) {
      const share = (1 - Math.cos(Math.PI * i / 120)) / 2;
      simulation.step([
        move(paddle, { position: [share - 0.15, 0.25, 0] }),
        move(deck, {
          position: [5, 1 + share, 0],
          rotation: axisAngle([0, 1, 0], share * Math.PI / 2),
        }),
        move(hung, { position: [0, 3, share] }),
      ]);
    }
    const state = after(simulation, 0.2);
    assertClose(state.pose(pushed).position, [1, 0.1, 0], 0.01);
    assertClose(state.pose(rider).position, [5, 2.15, -0.5], 0.01);
    assertClose(state.pose(hung, "flap").position, [0, 2.5, 1], 0.005);
    assertClose(state.velocity(deck).linear, [0, 0, 0], 1e-6);
  },
);

testEngines("a fork of a wound, driven and rubbing joint goes on bit for bit", (start) => {
  const limb = onJoint(rod(0.3, 1).part, { friction: 0.2, stiffness: 0.1, limit: [-9, 9] }, [{
    mode: "velocity",
    strength: 5,
  }]);
  using simulation = start([limb]);
  using fork = simulate(
    structuredClone(snapshot(after(simulation, 0.7, drive(limb, { joint: 9 })))),
  );
  assert.deepEqual(
    during(fork, 0.6, false, jointOf(limb)),
    during(simulation, 0.6, false, jointOf(limb)),
  );
});
