import {
  axisAngle,
  body,
  box,
  camera,
  contract,
  creature,
  despawn,
  floor,
  loadCreature,
  motorProgram,
  movement,
  place,
  pose,
  proprioception,
  push,
  recolor,
  run,
  setGravity,
  setSubsteps,
  simulate,
  spawn,
  sphere,
  touch,
} from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { onEachEngine } from "./each_engine.ts";

const SPACE = { gravity: [0, 0, 0] };
const worm = body(await loadCreature("fixtures/worm/worm.glb"));
const wait = (simulation, frames) => {
  for (let i = 0; i < frames; i++) simulation.step();
  return simulation.state;
};

onEachEngine("a push lasts one frame, however many substeps that has", (world) => {
  for (const substeps of [1, 5]) {
    const cube = box([1, 1, 1], { mass: 6 });
    using simulation = simulate(world([cube], { ...SPACE, substeps }));
    simulation.step(push(cube, { force: [360, 0, 0], torque: [0, 120, 0] }));
    const { linear, angular } = wait(simulation, 10).velocity(cube);
    assertClose([...linear, ...angular], [1, 0, 0, 0, 2, 0], 1e-4);
  }
});

onEachEngine("a push on a whole body moves it without bending it", (world) => {
  using simulation = simulate(world([worm], SPACE));
  const mass = worm.creature.parts.reduce((sum, part) => sum + part.mass, 0);
  const state = simulation.step(push(worm, { force: [0, 60 * mass, 0] }));
  for (const { name } of worm.creature.parts) {
    assertClose(state.velocity(worm, name).linear, [0, 1, 0], 1e-3);
  }
});

onEachEngine("place moves and turns a bent body whole", (world) => {
  using simulation = simulate(world([worm], SPACE));
  simulation.step(contract(worm, { "c-flex": 40 }));
  const bends = (state) => proprioception(worm)(state).map(({ roll }) => roll);
  const before = bends(wait(simulation, 200));
  const rotation = axisAngle([0, 1, 0], Math.PI / 2);
  const state = simulation.step(
    place(worm, { position: [10, 5, 0], rotation, velocity: [0, 0, 0] }),
  );
  const [x, y, z] = worm.creature.parts[0].position;
  assertClose(state.pose(worm).position, [10 + z, 5 + y, -x], 0.01);
  assertClose(bends(state), before, 0.02);
  assert.ok(before[2] > 1);
});

onEachEngine("a spawned body is felt at once, and despawning one in contact is safe", (world) => {
  const lid = box([0.5, 0.1, 0.3], { name: "lid", position: [0, 0.45, 0] });
  using simulation = simulate(world([floor(), worm]));
  const pressed = (state) => touch(worm)(state)[2].distance.filter((d) => d < 0.01).length;
  const alone = pressed(wait(simulation, 5));
  assert.ok(pressed(simulation.step(spawn(lid))) > alone);
  wait(simulation, 30);
  assert.equal(pressed(simulation.step(despawn(lid))), alone);
  assert.deepEqual(pose(lid)(wait(simulation, 30)), []);
  assert.equal(simulation.step([spawn(lid), despawn(worm)]).has(lid), true);
  assertClose(wait(simulation, 90).pose(lid).position, [0, 0.05, 0], 0.005);
});

onEachEngine(
  "recolor changes what is seen from the next frame on, and no earlier frame",
  (world) => {
    const cube = box([1, 1, 1], { color: "red" }), lens = camera({ width: 1, height: 1 });
    using simulation = simulate(world([cube], { ...SPACE, lights: [{ type: "ambient" }] }));
    const first = simulation.state, second = simulation.step(recolor(cube, "#00c000"));
    assert.deepEqual([...lens(first).data, ...lens(second).data], [255, 0, 0, 255, 0, 192, 0, 255]);
  },
);

onEachEngine("setGravity and setSubsteps change the running world", (world) => {
  const ball = sphere(0.1),
    fall = (effects) => {
      using simulation = simulate(world([ball], SPACE));
      simulation.step([setGravity([2, 0, 0]), effects]);
      return wait(simulation, 59).pose(ball).position[0];
    };
  assertClose(fall(), 1, 0.005);
  // MuJoCo's free flight is exact at any step.
  assert.ok(Math.abs(fall(setSubsteps(10)) - 1) < Math.abs(fall() - 1) / 5 + 1e-12);
});

onEachEngine(
  "a motor program recruits each muscle in the step after its frame, and holds",
  (world) => {
    const act = motorProgram(worm, [[3, "a-ex", 0], [1, "a-ex", 40], [1, "a-flex", 40]]);
    const tensions = run(world([worm]), { frames: 6, senses: { muscles: movement(worm) }, act })
      .map(({ senses: { muscles } }) => `${muscles[0].tension}${muscles[1].tension}`).toArray();
    assert.deepEqual(tensions, ["00", "00", "11", "11", "01", "01"]);
  },
);

onEachEngine("a part that is not physical is neither hit nor felt, and does not fall", (world) => {
  const ghost = box([3, 3, 3], { physical: false }), ball = sphere(0.1, { position: [0, 2, 0] });
  using simulation = simulate(world([ghost, ball, worm]));
  assert.ok(touch(worm)(simulation.state)[2].distance.every((d) => d > 0));
  simulation.step(despawn(worm));
  const state = wait(simulation, 60);
  assertClose(state.pose(ghost).position, [0, 0, 0], 0);
  assert.ok(state.pose(ball).position[1] < -2);
});

onEachEngine("of unnamed props that are alike, the newest answers", (world) => {
  const ball = sphere(0.1);
  using simulation = simulate(world([], SPACE));
  for (const x of [1, 2, 3]) simulation.step([spawn(ball), place(ball, { position: [x, 0, 0] })]);
  assert.equal(simulation.state.pose(ball).position[0], 3);
  assert.equal(simulation.step(despawn(ball)).pose(ball).position[0], 2);
  assert.equal(simulation.state.bodies.length, 2);
});

onEachEngine("placing scenery takes its lights along", (world) => {
  const room = body(
    creature({
      parts: [{ name: "slab", box: [1, 1, 1], mass: 0 }],
      lights: [{ type: "point", position: [0, 2, 0] }],
    }),
  );
  using simulation = simulate(world([room], { lights: [] }));
  assertClose(
    simulation.step(place(room, { position: [10, 0, 0] })).lights[0].position,
    [10, 2, 0],
    1e-6,
  );
});
