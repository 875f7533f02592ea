import {
  axisAngle,
  body,
  box,
  contract,
  creature,
  floor,
  loadCreature,
  movement,
  pose,
  proprioception,
  rotate,
  run,
  simulate,
  sphere,
  vestibular,
} from "../../mod.ts";
import { THREE } from "../../deps.ts";
import { assert, assertClose } from "../assert.ts";
import { testWorlds } from "./mechanisms.ts";
import { lump, meshOf } from "../senses/scenes.ts";

const G = 9.81, NO_GRAVITY = { gravity: [0, 0, 0] };
const arm = body(await loadCreature("fixtures/arm/arm.glb"));
const worm = body(await loadCreature("fixtures/worm/worm.glb"));
const readings = (scene, frames, sense, act) =>
  run(scene, { frames, senses: { sense }, act }).map(({ senses }) => senses.sense).toArray();

testWorlds("a ball falls by g·t²/2, nearer to that with more substeps", (world) => {
  const ball = sphere(0.1, { velocity: [2, 0, 0] });
  for (const [substeps, tolerance] of [[1, 0.05], [8, 0.007]]) {
    const [{ position }] = readings(world([ball], { substeps }), 121, pose(ball)).at(-1);
    assertClose(position, [4, -G * 2 ** 2 / 2, 0], tolerance);
  }
});

testWorlds(
  "a pendulum swings with the period of a compound pendulum, and keeps swinging",
  (world) => {
    const [length, radius, start] = [1.5, 0.2, 0.1];
    const pendulum = body(creature({
      parts: [
        { name: "pivot", sphere: 0.01, mass: 0 },
        {
          name: "bob",
          sphere: radius,
          position: [length * Math.sin(start), -length * Math.cos(start), 0],
        },
      ],
      joints: [{
        name: "pin",
        type: "hinge",
        position: [0, 0, 0],
        axis: [0, 0, 1],
        parts: ["pivot", "bob"],
      }],
    }));
    const xs = readings(world([pendulum]), 1200, pose(pendulum)).map(([bob]) => bob.position[0]);
    const crossings = xs.flatMap((x, i) =>
      x > 0 && xs[i - 1] <= 0 ? [i - x / (x - xs[i - 1])] : []
    );
    const period = (crossings.at(-1) - crossings[0]) / (crossings.length - 1) / 60;
    const ideal = 2 * Math.PI * Math.sqrt((length ** 2 + 0.4 * radius ** 2) / (G * length));
    assertClose(period, ideal * (1 + start ** 2 / 16), 0.002);
    assert.ok(Math.max(...xs.slice(-160)) > 0.95 * xs[0]);
  },
);

const spinner = (options, muscle) =>
  body(
    creature({
      parts: [{ name: "cube", box: [1, 1, 1], mass: 6 }, {
        name: "far",
        box: [1, 1, 1],
        mass: 12,
        position: [5, 0, 0],
      }],
      muscles: [{
        name: "turn",
        part: "cube",
        axis: [0, 0, 1],
        strength: 2,
        pool: [1, 3, 4],
        ...muscle,
      }],
    }),
    options,
  );

testWorlds(
  "a muscle gives tension × strength / inertia of angular acceleration until released",
  (world) => {
    const top = spinner();
    const act = ({ index }) => index % 60 === 0 && contract(top, { turn: index === 0 ? 2 : 0 });
    const spins = readings(
      world([top], NO_GRAVITY),
      121,
      (state) => state.velocity(top).angular,
      act,
    );
    assertClose(spins[30], [0, 0, 0.5], 1e-4);
    assertClose(spins[60], [0, 0, 1], 1e-4);
    assertClose(spins[120], [0, 0, 1], 1e-4);
  },
);

testWorlds(
  "a muscle's axis turns with its part, and `against` takes the opposite torque",
  (world) => {
    const top = spinner({ rotation: axisAngle([0, 1, 0], Math.PI / 2) }, { against: "far" });
    const spins = (state) => ["cube", "far"].flatMap((part) => state.velocity(top, part).angular);
    const last = readings(world([top], NO_GRAVITY), 61, spins, () => contract(top, { turn: 3 })).at(
      -1,
    );
    assertClose(last, [2, 0, 0, -1, 0, 0], 1e-3);
  },
);

testWorlds("tension is the recruited neurons' share of the pool", (world) => {
  const top = spinner();
  using simulation = simulate(world([top]));
  const tensionAt = (turn) => movement(top)(simulation.step(contract(top, { turn })))[0].tension;
  assert.deepEqual([0, 1, 2, 3, 99, -1].map(tensionAt), [0, 1 / 8, 1 / 2, 1, 1, 0]);
});

const LIMITS = [
  [{ twist: 40 }, "shoulder", { roll: 0.3 }],
  [{ raise: 40 }, "shoulder", { pitch: 0.5 }],
  [{ sweep: 40 }, "shoulder", { heading: 0.8 }],
  [{ raise: 40, sweep: 40, twist: 40 }, "shoulder", { pitch: 0.5, heading: 0.8, roll: 0.3 }],
  [{ bend: 40 }, "elbow", { heading: Math.PI / 2 }],
  [{ straighten: 40 }, "elbow", { heading: -0.2 }],
];
for (const [muscles, name, limits] of LIMITS) {
  testWorlds(
    `the ${name} holds its limit for 10 s of full ${Object.keys(muscles).join(" and ")}`,
    (world) => {
      const joints = readings(
        world([arm], NO_GRAVITY),
        601,
        proprioception(arm),
        () => contract(arm, muscles),
      )
        .map((reading) => reading.find((joint) => joint.name === name));
      for (const [angle, limit] of Object.entries(limits)) {
        const beyond = joints.map((joint) => (joint[angle] - limit) * Math.sign(limit));
        assert.ok(Math.max(...beyond) < 0.05, `${angle} overshot by ${Math.max(...beyond)}`);
        assertClose(beyond.at(-1), 0, 0.02, `${angle} at the end`);
      }
    },
  );
}

testWorlds("each of the worm's hinges holds both limits for 10 s of full torque", (world) => {
  worm.creature.joints.forEach(({ name, limit }, i) => {
    for (const [action, end] of [["ex", limit[0]], ["flex", limit[1]]]) {
      const act = () => contract(worm, { [`${name}-${action}`]: 40 });
      const beyond = readings(world([worm], NO_GRAVITY), 601, proprioception(worm), act)
        .map((joints) => (joints[i].roll - end) * Math.sign(end));
      assert.ok(Math.max(...beyond) < 0.05, `${name}-${action} overshot by ${Math.max(...beyond)}`);
      assertClose(beyond.at(-1), 0, 0.02, `${name}-${action} at the end`);
    }
  });
});

testWorlds("a point joint keeps its parts together while they swing freely", (world) => {
  const frames = readings(world([arm]), 600, (state) => {
    const ends = [["lower", 0.3], ["hand", -0.3]].map(([part, x]) => {
      const { position, rotation } = state.pose(arm, part);
      return rotate(rotation, [x, 0, 0]).map((value, i) => value + position[i]);
    });
    return { ends, wrist: proprioception(arm)(state)[2] };
  });
  for (const { ends } of frames) assertClose(ends[0], ends[1], 0.005);
  assert.ok(frames.some(({ wrist }) => Math.abs(wrist.pitch) > 1));
});

testWorlds("proprioception is zero at rest, however the body is placed", (world) => {
  const turned = body(arm.creature, { position: [3, 1, 2], rotation: axisAngle([1, 2, 3], 2) });
  for (const { heading, pitch, roll } of readings(world([turned]), 1, proprioception(turned))[0]) {
    assertClose([heading, pitch, roll], [0, 0, 0], 1e-6);
  }
});

testWorlds("a block slides as far as friction allows", (world) => {
  const block = box([0.4, 0.1, 0.4], {
    position: [0, 0.05, 0],
    velocity: [3, 0, 0],
    friction: 0.3,
  });
  const [{ position }] = readings(world([floor(), block]), 120, pose(block)).at(-1);
  assertClose(position, [3 ** 2 / (2 * 0.3 * G), 0.05, 0], 0.02);
});

testWorlds(
  "the vestibular sense feels support, free fall, and a whirl in the part's own axes",
  (world) => {
    const cube = box([1, 1, 1], {
      position: [0, 2, 0],
      rotation: axisAngle([0, 0, 1], Math.PI / 2),
    });
    const felt = readings(world([floor(), cube]), 180, vestibular(cube));
    assertClose(felt[10][0].acceleration, [0, 0, 0], 1e-3);
    assertClose(felt.at(-1)[0].acceleration, [G, 0, 0], 0.01);

    const whirl = body(
      creature({
        parts: [{ name: "bob", sphere: 0.01, position: [2, 0, 0] }, {
          name: "post",
          sphere: 0.01,
          mass: 0,
        }],
        joints: [{ name: "pin", type: "hinge", position: [0, 0, 0], axis: [0, 1, 0] }],
      }),
      { velocity: [0, 0, -2] },
    );
    const [{ acceleration, angularVelocity }] = readings(
      world([whirl], NO_GRAVITY),
      60,
      vestibular(whirl, "bob"),
    ).at(-1);
    assertClose(angularVelocity, [0, 1, 0], 0.01);
    assertClose(acceleration, [-2, 0, 0], 0.03);
  },
);

testWorlds(
  "a cylinder or cone dropped on its many-cornered end stands, on floor and on mesh",
  (world) => {
    const sheet = lump({
      name: "sheet",
      mass: 0,
      mesh: meshOf(new THREE.PlaneGeometry(50, 50).rotateX(-Math.PI / 2)),
    });
    for (
      const geometry of [
        new THREE.CylinderGeometry(0.5, 0.5, 0.6, 32),
        new THREE.ConeGeometry(0.5, 0.6, 12),
      ]
    ) {
      const can = lump({ mesh: meshOf(geometry) }, {
        position: [1, 0.6, 2],
        rotation: axisAngle([1, 0, 1], 0.3),
      });
      for (const ground of [floor(), sheet]) {
        const [{ position, rotation }] = readings(world([ground, can]), 240, pose(can)).at(-1);
        assertClose([position[1], rotate(rotation, [0, 1, 0])[1]], [0.3, 1], 0.003);
      }
    }
  },
);

testWorlds(
  "a muscle across a sprung joint bends it by torque / stiffness, and no other joint",
  (world) => {
    const link = (name, x, mass) => ({ name, box: [0.02, 0.01, 0.01], mass, position: [x, 0, 0] });
    for (const type of ["hinge", "cone", "point"]) {
      const joint = (name, x) => ({
        name,
        type,
        position: [x, 0, 0],
        stiffness: 0.02,
        damping: 0.001,
        collide: false,
        ...(type === "hinge" && { axis: [0, 0, 1] }),
      });
      const finger = body(creature({
        parts: [link("a", 0, 0), link("b", 0.022, 0.004), link("c", 0.044, 0.002)],
        joints: [joint("near", 0.011), joint("far", 0.033)],
        muscles: [
          { name: "pull", part: "c", against: "b", axis: [0, 0, 1], strength: 0.01 },
          { name: "same", part: "b", against: "c", axis: [0, 0, -1], strength: 0.006 },
        ],
      }));
      const act = () => contract(finger, { pull: 40, same: 40 });
      const [far, near] = readings(world([finger], NO_GRAVITY), 60, proprioception(finger), act).at(
        -1,
      );
      assertClose([far.pitch, near.pitch], [0.8, 0], 0.002, type);
    }
  },
);
