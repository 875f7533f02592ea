import * as cortex from "../../mod.ts";
import { fidgetingHand } from "../../scripts/empath/novel.ts";
import { loadHand } from "../../scripts/hand/story.ts";
import { pull } from "../../scripts/worm/moves.ts";
import { wiggling } from "../../scripts/worm/predicates.ts";
import { senseMeter } from "../../scripts/worm/trial.ts";
import { loadWorm, senses, WORM, wormWorld } from "../../scripts/worm/worm.ts";
import { assert } from "../assert.ts";

const scene = wormWorld(await loadWorm());

const wave = (efforts, lag, frames) => [...cortex.run(scene, {
  senses,
  frames,
  act: ({ index }) =>
    pull(efforts.map((x, i) => x * Math.sin(2 * Math.PI * (index / 32 - lag * i)))),
})];

/** The last imagined frames, and the variance that was explained along the way. */
function watch(imagine, frames) {
  const meter = senseMeter();
  let imagined;
  for (const { senses, time } of frames) {
    imagined = imagine({ joints: senses.joints, time });
    meter.add(senses, imagined.at(-1).senses);
  }
  const { touch, tension } = meter.read();
  return { imagined, touch: touch.explained, tension: tension.explained };
}

Deno.test("a reversed wave and a wag of the tail are felt and told apart, having never been lived", () => {
  const experience = cortex.phiSpace(wave([0.8, 0.3, 0.3, 0.3], 0.25, 200));
  for (
    const [efforts, lag, isWiggle] of [[[0.8, 0.4, 0.4, 0.4], -0.25, true], [
      [0, 0, 0.7, 0.8],
      0.25,
      false,
    ]]
  ) {
    const real = wave(efforts, lag, 130);
    using imagine = cortex.imitate(scene, WORM, { senses, experience });
    const { imagined, touch } = watch(imagine, real);
    assert.ok(touch > 0.95, `${touch}`);
    assert.deepEqual([wiggling(real), wiggling(imagined)], [isWiggle, isWiggle]);
  }
});

Deno.test("the hand's touch and tension are imagined with no experience", async () => {
  const hand = await loadHand(), table = cortex.world([cortex.floor(), hand]);
  const senses = {
    joints: cortex.proprioception(hand),
    skin: cortex.touch(hand),
    muscles: cortex.movement(hand),
  };
  using imagine = cortex.imitate(table, hand, { senses });
  const { touch, tension } = watch(
    imagine,
    cortex.run(table, { senses, act: fidgetingHand(hand, 5), frames: 300 }),
  );
  assert.ok(touch > 0.85 && tension > 0.7, `${touch}, ${tension}`);
});

/** A rod of 1 kg and 1 m on a hinge at its end, level at rest, above a fixed shelf. */
function pendulum(actuators) {
  const rod = cortex.body(cortex.creature({
    name: "rod",
    parts: [
      { name: "pivot", box: [0.1, 0.1, 0.1], position: [-0.2, 0, 0], mass: 0 },
      {
        name: "rod",
        box: [1, 0.05, 0.05],
        position: [0.5, 0, 0],
        touch: cortex.drawPicture(12, 8, [], "white"),
        scale: 0.05,
      },
    ],
    joints: [{
      name: "hinge",
      type: "hinge",
      position: [0, 0, 0],
      axis: [0, 0, 1],
      damping: 1,
      parts: ["pivot", "rod"],
    }],
    ...actuators,
  }));
  const shelf = cortex.box([0.6, 0.1, 1], { mass: 0, position: [0.8, -0.3, 0] });
  return { rod, bodies: [rod, shelf] };
}
const LIFT = {
  muscles: [{ name: "lift", part: "rod", against: "pivot", axis: [0, 0, 1], strength: 8 }],
};
const at = (pitch) => [{ name: "hinge", heading: 0, pitch, roll: 0 }];

for (const name of ["default", "mujoco"]) {
  Deno.test(`holding a rod up is felt as its weight's torque, on the ${name} engine`, async () => {
    const { rod, bodies } = pendulum(LIFT), engine = await cortex.loadEngine(name);
    for (const angle of [0, 1]) {
      using imagine = cortex.imitate(cortex.world(bodies, { engine }), rod, {
        senses: { muscles: cortex.movement(rod) },
      });
      const [{ tension }] = Array.from({ length: 30 }, () =>
        imagine(at(angle))).at(-1).at(-1).senses.muscles;
      assert.ok(
        Math.abs(tension - 9.81 * 0.5 * Math.cos(angle) / 8) < 0.05,
        `${tension} at ${angle}`,
      );
    }
  });

  Deno.test(`contact forces are imagined too, on the ${name} engine`, async () => {
    const { rod, bodies } = pendulum(LIFT), engine = await cortex.loadEngine(name);
    const world = cortex.world(bodies, { engine });
    const senses = { joints: cortex.proprioception(rod), contacts: cortex.contacts(rod) };
    using imagine = cortex.imitate(world, rod, { senses });
    const frames = [...cortex.run(world, { senses, frames: 60 })];
    const imagined = frames.map(({ senses }) => imagine(senses.joints)).at(-1);
    const [real, felt] = [frames, imagined].map((each) =>
      each.at(-1).senses.contacts.reduce((sum, { force }) => sum + force[1], 0)
    );
    assert.ok(real > 4 && Math.abs(felt / real - 1) < 0.1, `${felt} N for ${real} N`);
  });

  Deno.test(`a body with a motor of any mode follows and feels, on the ${name} engine`, async () => {
    const engine = await cortex.loadEngine(name);
    for (const [mode, size] of [["position", 0.6], ["velocity", 2], ["force", 0.9]]) {
      const { rod, bodies } = pendulum({ motors: [{ joint: "hinge", mode, strength: 15 }] });
      const world = cortex.world(bodies, { engine });
      const senses = { joints: cortex.proprioception(rod), skin: cortex.touch(rod) };
      const act = ({ index }) => cortex.drive(rod, { hinge: -size * Math.sin(index / 10) });
      const nearest = ({ skin }) => Math.min(...skin[0].distance);
      using imagine = cortex.imitate(world, rod, { senses });
      let touches = 0;
      for (const { senses: real } of cortex.run(world, { senses, act, frames: 70 })) {
        const { senses: felt } = imagine(real.joints).at(-1);
        assert.ok(Math.abs(felt.joints[0].pitch - real.joints[0].pitch) < 0.02, mode);
        assert.ok(Math.abs(nearest(felt) - nearest(real)) < 0.015, mode);
        if (nearest(real) < 0.03) touches++;
      }
      assert.ok(touches > 3, `${mode} touched the shelf in ${touches} frames`);
    }
  });
}

Deno.test("observations at other times give frames at the world's rate, and lists never change", () => {
  const { rod, bodies } = pendulum(LIFT), senses = { joints: cortex.proprioception(rod) };
  for (const fps of [15, 25, 120]) {
    using imagine = cortex.imitate(cortex.world(bodies), rod, { senses, memory: 40 });
    const lists = Array.from(
      { length: fps + 1 },
      (_, i) => imagine({ joints: at(0.5 * (i / fps) ** 2), time: 7 + i / fps }),
    );
    assert.deepEqual([lists[0].length, lists.at(-1).length, lists.at(-1).at(-1).index], [
      1,
      40,
      60,
    ]);
    for (const { time, senses } of lists.at(-1)) {
      assert.ok(Math.abs(senses.joints[0].pitch - 0.5 * time ** 2) < 0.01, `${fps} at ${time}`);
    }
  }
});

Deno.test("a body that has toppled is set upright as it is remembered", () => {
  const experience = cortex.phiSpace(wave([0, 0, 0, 0], 0, 20));
  const fallen = wormWorld(scene.bodies[1].creature, {
    position: [0, 0.4, 0],
    rotation: cortex.axisAngle([0, 0, 1], Math.PI),
  });
  using imagine = cortex.imitate(fallen, WORM, { senses, experience });
  const [head] = watch(imagine, wave([0, 0, 0, 0], 0, 40)).imagined.at(-1).senses.parts;
  assert.ok(
    cortex.rotate(head.rotation, [0, 1, 0])[1] > 0.99 && Math.abs(head.position[1] - 0.2) < 0.01,
  );
});

Deno.test("imitate names what is wrong, and refuses to go on once it is disposed of", () => {
  const { rod, bodies } = pendulum(LIFT),
    world = cortex.world(bodies),
    senses = { joints: cortex.proprioception(rod) };
  const slow = cortex.phiSpace(
    cortex.run(cortex.world(bodies, { fps: 30 }), { senses, frames: 3 }),
  );
  assert.throws(() => cortex.imitate(world, "worm", { senses }), /"worm".*"rod"/);
  assert.throws(() => cortex.imitate(world, bodies[1], { senses }), /no joints/);
  assert.throws(() => cortex.imitate(world, rod, {}), /senses of imitate/);
  assert.throws(
    () => cortex.imitate(world, rod, { senses, experience: slow }),
    /30\.0 frames a second.*60/,
  );
  assert.throws(
    () => cortex.imitate(scene, WORM, { senses, experience: slow }),
    /another body plan/,
  );
  const imagine = cortex.imitate(world, rod, { senses });
  assert.throws(() => imagine([{ ...at(0)[0], name: "knee" }]), /"knee".*another body plan/);
  assert.equal(imagine(at(0)).length, 1);
  imagine[Symbol.dispose]();
  assert.throws(() => imagine(at(0)), /has ended/);
});
