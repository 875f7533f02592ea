// Motors against closed forms, on every engine.
import {
  body,
  box,
  contacts,
  creature,
  drive,
  jointState,
  proprioception,
  push,
  setGravity,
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

const LIMBS = [rod(0.02, 0.001), rod(0.3, 1), rod(1, 100)];
const BOB = { part: { sphere: 0.02, position: [1, 0, 0] }, inertia: 1, torque: G };
const UPRIGHT = { type: "slider", axis: [0, 1, 0] };

testEngines(
  "a position motor lifts any limb to its target and holds it, with no tuning",
  (start) => {
    for (const { part, torque } of [...LIMBS, BOB]) {
      for (const margin of [3, 100]) {
        const limb = onJoint(part, {}, [{ mode: "position", strength: margin * torque }]);
        using simulation = start([limb]);
        const joints = during(simulation, 1.5, drive(limb, { joint: 0.8 }), jointOf(limb));
        const what = `${part.mass} kg, ${margin} times as strong as needed`;
        assertClose(
          Math.max(...joints.map(({ position }) => position)),
          0.8,
          0.05,
          `peak, ${what}`,
        );
        assertClose(Object.values(joints.at(-1)).slice(1), [0.8, 0], 0.02, what);
      }
    }
  },
);

testEngines("no motor gives more than its strength", (start) => {
  for (const { part, inertia } of [...LIMBS, BOB]) {
    for (const [mode, value] of [["force", 1], ["position", 3], ["velocity", 10]]) {
      const limb = onJoint(part, {}, [{ mode, strength: 2 * inertia }]);
      using simulation = start([limb], WEIGHTLESS);
      const { velocity } = jointOf(limb)(after(simulation, 0.25, drive(limb, { joint: value })));
      assertClose(velocity, 0.5, 0.01, `${mode}, ${part.mass} kg`);
    }
  }
});

testEngines("a motor that is too weak sinks until its strength bears the weight", (start) => {
  const { part, torque } = LIMBS[1];
  const limb = onJoint(part, { damping: 0.3 }, [{ mode: "position", strength: torque / 2 }]);
  using simulation = start([limb]);
  assertClose(
    jointOf(limb)(after(simulation, 2, drive(limb, { joint: 0 }))).position,
    -Math.acos(0.5),
    0.01,
  );
});

testEngines("a motor is idle until it is driven, and again after null", (start) => {
  for (const mode of ["force", "position", "velocity"]) {
    const lift = onJoint({ sphere: 0.1 }, UPRIGHT, [{ mode, strength: 100 }]);
    using simulation = start([lift]);
    assertClose(jointOf(lift)(after(simulation, 0.2)).velocity, -G * 0.2, 0.01, mode);
    const { velocity } = jointOf(lift)(after(simulation, 0.5, drive(lift, { joint: 0 })));
    const released = jointOf(lift)(after(simulation, 0.2, drive(lift, { joint: null })));
    assertClose(released.velocity - velocity, -G * 0.2, 0.01, mode);
  }
});

testEngines("a force motor works beside the joint's own spring and damper", (start) => {
  for (const type of ["hinge", "slider"]) {
    const motors = [{ mode: "force", strength: 4 }], part = { box: [1, 1, 1], mass: 0.6 };
    const sprung = onJoint(part, { type, stiffness: 20, damping: 6 }, motors);
    using bending = start([sprung], WEIGHTLESS);
    assertClose(
      jointOf(sprung)(after(bending, 2, drive(sprung, { joint: -0.5 }))).position,
      -0.1,
      0.002,
      type,
    );
    const damped = onJoint(part, { type, damping: 8 }, motors);
    using running = start([damped], WEIGHTLESS);
    assertClose(
      jointOf(damped)(after(running, 1, drive(damped, { joint: 1 }))).velocity,
      0.5,
      0.01,
      type,
    );
  }
});

testEngines("a position motor's own stiffness is a spring, beside the joint's", (start) => {
  for (const type of ["hinge", "slider"]) {
    const limb = onJoint(LIMBS[1].part, { type, stiffness: 10 }, [{
      mode: "position",
      strength: 1000,
      stiffness: 30,
    }]);
    using simulation = start([limb], WEIGHTLESS);
    assertClose(
      jointOf(limb)(after(simulation, 2, drive(limb, { joint: 2.4 }))).position,
      1.8,
      0.02,
      type,
    );
  }
});

testEngines("a velocity motor keeps its speed under a load, and holds still at 0", (start) => {
  const { part, torque } = LIMBS[1];
  const crank = onJoint(part, {}, [{ mode: "velocity", strength: 4 * torque }]);
  using simulation = start([crank]);
  const joints = during(simulation, 2, drive(crank, { joint: -8 }), jointOf(crank));
  for (const { velocity } of joints.slice(15)) assertClose(velocity, -8, 0.15);
  assertClose(joints[119].position - joints[59].position, -8, 0.05);
  const { position } = jointOf(crank)(after(simulation, 0.5, drive(crank, { joint: 0 })));
  assertClose(jointOf(crank)(after(simulation, 1)).position, position, 0.02);
});

testEngines("a position motor goes to a target several turns away", (start) => {
  const wheel = onJoint({ cylinder: [0.1, 0.05] }, { axis: [0, 1, 0] }, [{
    mode: "position",
    strength: 1,
  }]);
  using simulation = start([wheel]);
  assertClose(
    jointOf(wheel)(after(simulation, 1.5, drive(wheel, { joint: -14 }))).position,
    -14,
    0.01,
  );
});

testEngines("motors hold all three angles of a ball joint", (start) => {
  const { part, torque } = LIMBS[1], target = { heading: 0.6, pitch: -0.4, roll: 0.9 };
  const motors = Object.keys(target).map((axis) => ({
    name: axis,
    axis,
    mode: "position",
    strength: 5 * torque,
  }));
  for (const type of ["point", "cone"]) {
    const limb = onJoint(part, { type }, motors);
    using simulation = start([limb]);
    const [{ heading, pitch, roll }] = proprioception(limb)(
      after(simulation, 1, drive(limb, target)),
    );
    assertClose([heading, pitch, roll], Object.values(target), 0.02, type);
  }
});

testEngines("an arm holds still through a wrist a thousandth of its load's weight", (start) => {
  const links = [["upper", 0.4, 5], ["wrist", 0.02, 0.003], ["load", 0.3, 3]],
    parts = [BASE],
    joints = [];
  let x = 0;
  for (const [name, length, mass] of links) {
    const axis = name === "wrist" ? [0, 1, 0] : [0, 0, 1], pair = [parts.at(-1).name, name];
    joints.push({ name, type: "hinge", axis, position: [x, 0, 0], parts: pair, collide: false });
    parts.push({ name, box: [length, 0.05, 0.05], mass, position: [x + length / 2, 0, 0] });
    x += length;
  }
  const motors = joints.map(({ name }) => ({ joint: name, mode: "position", strength: 100 }));
  const arm = body(creature({ parts, joints, motors, ignoreOverlaps: true }));
  using simulation = start([arm]);
  const state = after(simulation, 1.5, drive(arm, { load: 0.2, upper: -0.2, wrist: 0 }));
  assertClose(jointState(arm)(state).flatMap(({ position, velocity }) => [position, velocity]), [
    0.2,
    0,
    -0.2,
    0,
    0,
    0,
  ], 0.02);
  assertClose(state.pose(arm, "load").position[1], -0.42 * Math.sin(0.2), 0.01);
});

/** Two jaws that close on the origin along X. The right one mimics the left. */
function gripper(strength, mode) {
  const jaw = (name, side) => ({
    name,
    box: [0.01, 0.06, 0.06],
    mass: 0.03,
    friction: 1,
    position: [0.035 * side, 0, 0],
  });
  const slider = (name) => ({
    name,
    type: "slider",
    axis: [1, 0, 0],
    position: [0, 0, 0],
    parts: ["base", name],
  });
  return body(creature({
    name: "gripper",
    parts: [BASE, jaw("left", -1), jaw("right", 1)],
    joints: [slider("left"), { ...slider("right"), mimic: { joint: "left", multiplier: -1 } }],
    motors: [{ joint: "left", mode, strength }],
  }));
}

testEngines(
  "mimicking jaws share their motor's strength, and neither crush nor drop a cube",
  (start) => {
    for (
      const [strength, mode, value] of [[4, "position", 0.03], [100, "position", 0.03], [
        20,
        "force",
        1,
      ], [20, "velocity", 0.1]]
    ) {
      const jaws = gripper(strength, mode),
        cube = box([0.04, 0.04, 0.04], { mass: 0.05, friction: 1 });
      using simulation = start([jaws, cube], WEIGHTLESS);
      after(simulation, 0.5, drive(jaws, { left: value }));
      const state = after(simulation, 1.5, setGravity([0, -G, 0])), what = `${strength} N, ${mode}`;
      assertClose(
        jointState(jaws)(state).map(({ position }) => position),
        [0.01, -0.01],
        0.001,
        what,
      );
      assertClose(state.pose(cube).position, [0, 0, 0], 0.001, what);
      const left = contacts(jaws)(state).filter(({ name }) => name === "left");
      const squeeze = left.reduce((sum, { force }) => sum - force[0], 0);
      assertClose(squeeze / strength, 0.5, 0.025, what);
    }
  },
);

testEngines("a mimic follows its leader, and a load on it reaches the leader", (start) => {
  const cube = (name, z) => ({ name, box: [0.2, 0.2, 0.2], position: [0, 0, z] });
  const hinge = (name) => ({
    name,
    type: "hinge",
    axis: [0, 0, 1],
    position: [0, 0, 0],
    parts: ["base", name],
  });
  const gears = body(
    creature({
      parts: [BASE, cube("a", 0), cube("b", 1)],
      joints: [{ ...hinge("a"), stiffness: 2, damping: 0.5 }, {
        ...hinge("b"),
        mimic: { joint: "a", multiplier: -2, offset: 0.3 },
      }],
      motors: [{ joint: "a", mode: "position", strength: 5 }],
    }),
    { posture: { a: 0 } },
  );
  using simulation = start([gears], WEIGHTLESS);
  for (let i = 0; i < 120; i++) simulation.step(push(gears, { part: "b", torque: [0, 0, 0.25] }));
  assertClose(jointOf(gears, "a")(simulation.state).position, -2 * 0.25 / 2, 0.005);
  const moving = during(simulation, 1, drive(gears, { a: 1 }), jointState(gears));
  for (const [a, b] of moving) assertClose(b.position, 0.3 - 2 * a.position, 0.05);
  assert.ok(moving.some(([a]) => a.velocity > 2));
  assertClose(moving.at(-1).map(({ position }) => position), [1, -1.7], 0.04);
});
