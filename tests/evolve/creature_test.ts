import { creature, push, seededRandom } from "../../mod.ts";
import { anatomy } from "../../scripts/evolve/anatomy.ts";
import { think } from "../../scripts/evolve/brain.ts";
import { offspring, randomGenome } from "../../scripts/evolve/breed.ts";
import { loadCheckpoint } from "../../scripts/evolve/checkpoint.ts";
import { course } from "../../scripts/evolve/course.ts";
import { nextGeneration } from "../../scripts/evolve/generation.ts";
import { isGenome } from "../../scripts/evolve/genome.ts";
import { grow } from "../../scripts/evolve/grow.ts";
import { violation } from "../../scripts/evolve/validate.ts";
import { travel } from "../../scripts/evolve/trial.ts";
import { assert, assertClose } from "../assert.ts";
import { ROOT } from "../tools.ts";

const saved = await loadCheckpoint(`${ROOT}/fixtures/checkpoints/version_1.json`);
const champion = saved.runners[0].genome;

Deno.test("every descendant is a creature whose muscles all act against a part", () => {
  const random = seededRandom(5), sizes = new Set();
  let genome = randomGenome(random);
  for (let i = 0; i < 200; i++) {
    genome = offspring(genome, randomGenome(random), random);
    assert.ok(isGenome(genome));
    const { parts, joints, muscles } = anatomy(grow(genome));
    assert.deepEqual([joints.length, muscles.length], [parts.length - 1, 2 * joints.length]);
    for (const { part, against } of muscles) {
      assert.deepEqual(joints.find(({ name }) => name === part).parts, [against, part]);
    }
    sizes.add(parts.length);
  }
  assert.ok(Math.min(...sizes) === 2 && Math.max(...sizes) === 10, [...sizes].join());
});

Deno.test("a twin is a mirror image, and so is all that grows from it", () => {
  const [gene] = champion.genes;
  const link = { gene: 1, face: 2, u: 0.4, v: -0.2, scale: 1, hinge: 1, lag: 0, twinLag: 0 };
  const genes = [[{ ...link, twin: 1 }], [{ ...link, gene: 2, face: 0, twin: 0 }], [], []]
    .map((links) => ({ ...gene, links }));
  const [, arm, twinArm, hand, twinHand] = grow({ hertz: 1, genes });
  for (const [limb, twin] of [[arm, twinArm], [hand, twinHand]]) {
    const [x, y, z] = limb.centre, [a, b, c] = limb.joint.axis;
    assert.ok(z > 0);
    assertClose(twin.centre, [x, y, -z], 1e-12);
    assertClose(twin.joint.axis, [-a, -b, c], 0);
  }
});

Deno.test("a brain answers to touch, joint angles and balance", () => {
  const limbs = grow(champion).map((limb) => (
    { ...limb, gene: { ...limb.gene, bias: 0, rhythm: 0, angle: 1, touch: 1, pitch: 1 } }
  ));
  const command = ({ pressed = 0, bent = 0, pull = 0 }) =>
    think(limbs, 0, {
      skin: limbs.map((_, i) => ({ distance: [i === 1 ? 1 - pressed : 1], length: [1] })),
      joints: limbs.slice(1).map(({ joint: { axis: [x, y, z] } }) => (
        { roll: bent * x, heading: bent * y, pitch: bent * z }
      )),
      balance: [{ acceleration: [pull, 0, 0] }],
    });
  const drives = [{}, { pressed: 1 }, { bent: -0.5 }, { pull: 9.81 }].map(command)
    .map((muscles) => muscles["limb-1-flex"] - muscles["limb-1-ex"]);
  assertClose(drives, [0, 0.25, -0.5, Math.tanh(1)].map((sum) => 40 * Math.tanh(sum)), 0.5);
});

Deno.test("an evolved champion travels by its muscles and the ground, at any step size", () => {
  const plain = course(champion);
  const distance = travel(plain);
  assert.ok(distance > 4, `${distance} m`);
  assertClose(travel(course(champion, { substeps: 16 })), distance, 0.25 * distance);
  assert.ok(travel({ ...plain, act() {} }) < 0.05, "it moves when limp");

  const slippery = ({ creature, ...rest }) => ({
    ...rest,
    creature: { ...creature, parts: creature.parts.map((part) => ({ ...part, friction: 0 })) },
  });
  const ice = { ...plain.world, bodies: plain.world.bodies.map(slippery) };
  assert.ok(travel({ ...plain, world: ice }) < 0.05, "it moves without friction");
});

Deno.test("validation knows each way of blowing up", () => {
  const parts = ["a", "b"].map((name, x) => ({ name, box: [1, 1, 1], position: [x, 0.2, 0] }));
  const pair = creature({ parts, joints: [{ name: "j", type: "point", position: [0.5, 0, 0] }] });
  const withB = (position) =>
    violation(pair, pair.parts, pair.parts.with(1, { ...pair.parts[1], position }));
  assert.equal(withB([1, 0.2, 0]), undefined);
  assert.equal(withB([1, NaN, 0]), "b flew off");
  assert.equal(withB([1, -0.1, 0]), "b sank into the floor");
  assert.equal(withB([1.1, 0.2, 0]), "the joint of j came apart");

  const plain = course(champion);
  const blast = () => push(plain.runner, { force: [1e7, 0, 0] });
  assert.throws(() => travel({ ...plain, act: blast }), /blew up at frame 1/);
});

Deno.test("a body that blows up scores nothing, and the rest breed on", async () => {
  const evaluateAll = (genomes) =>
    genomes.map((_, i) => i % 2 ? { ok: true, value: i } : { ok: false });
  const first = await nextGeneration(
    { seed: 1, population: 4, history: [], runners: [] },
    evaluateAll,
  );
  assert.deepEqual(first.runners.map(({ distance }) => distance > 0), [true, true, false, false]);
  const { history } = await nextGeneration(first, evaluateAll);
  assert.deepEqual(history.map(({ failed }) => failed), [2, 2]);
  assert.ok(history[1].best >= history[0].best);
});
