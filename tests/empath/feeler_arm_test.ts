// EMPATH on a body that is nothing like the worm: a ball joint and a hinge, beside a wall.
import * as cortex from "../../mod.ts";
import { assert } from "../assert.ts";
import { tempFolder } from "../tools.ts";

// Light and springy, so that its effort shows in its angles.
const springy = { stiffness: 6, damping: 0.6 };
const muscle = (name, part, against, axis) => ({
  name,
  part,
  against,
  axis,
  strength: 4,
  pool: 10,
});
const arm = cortex.body(cortex.creature({
  name: "arm",
  parts: [
    { name: "post", box: [0.2, 0.2, 0.2], mass: 0 },
    { name: "upper", box: [0.6, 0.1, 0.1], position: [0.5, 0, 0], mass: 0.1 },
    {
      name: "pad",
      box: [0.5, 0.1, 0.1],
      position: [1.15, 0, 0],
      touch: cortex.drawPicture(12, 8, [], "white"),
      friction: 0,
      mass: 0.1,
    },
  ],
  joints: [
    {
      name: "shoulder",
      type: "cone",
      position: [0.15, 0, 0],
      ...{ limitXY: 1, limitXZ: 1, twist: 0.3, ...springy },
    },
    { name: "elbow", type: "hinge", position: [0.85, 0, 0], axis: [0, 0, 1], ...springy },
  ],
  muscles: [
    muscle("lift", "upper", "post", [0, 0, 1]),
    muscle("sweep", "upper", "post", [0, 1, 0]),
    muscle("curl", "pad", "upper", [0, 0, 1]),
  ],
}));
const wall = cortex.box([4, 4, 0.2], { mass: 0, position: [0, 0, -0.6], friction: 0 });

const room = cortex.world([arm, wall], { gravity: [0, 0, 0] });
const senses = {
  angles: cortex.proprioception(arm),
  pad: cortex.touch(arm),
  effort: cortex.movement(arm),
};

function babble(seed, frames) {
  const random = cortex.seededRandom(seed);
  const neurons = () => Math.floor(11 * random());
  return [...cortex.run(room, {
    frames,
    senses,
    act: () =>
      random() < 1 / 50 &&
      cortex.contract(arm, { lift: neurons(), sweep: neurons(), curl: neurons() }),
  })];
}

const isTouching = ({ senses: { pad: [{ distance, length }] } }) =>
  distance.some((each, i) => each < length[i] / 2);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

const agreementOf = (real, imagined) =>
  mean(real.map((frame, i) => isTouching(frame) === isTouching(imagined[i])));

/** The mean error in each muscle's tension, as a share of the error in always guessing its mean. */
function effortErrors(real, imagined) {
  return [0, 1, 2].map((muscle) => {
    const [felt, guessed] = [real, imagined].map((frames) =>
      frames.map(({ senses }) => senses.effort[muscle].tension)
    );
    const middle = mean(felt);
    return mean(felt.map((tension, i) => Math.abs(tension - guessed[i]))) /
      mean(felt.map((tension) => Math.abs(tension - middle)));
  });
}

/** For each frame, the one of `lived` with the nearest angles, whatever came before either. */
function nearestPostures(lived, frames) {
  const anglesOf = ({ senses }) => senses.angles.flatMap((j) => [j.heading, j.pitch, j.roll]);
  const known = lived.map(anglesOf);
  return frames.map(anglesOf).map((angles) => {
    const distances = known.map((other) =>
      angles.reduce((sum, a, i) => sum + (a - other[i]) ** 2, 0)
    );
    return lived[distances.indexOf(Math.min(...distances))];
  });
}

Deno.test("an arm's touch and effort are imagined from its angles, by saved experience", async () => {
  await using folder = await tempFolder();
  await cortex.saveRecording(`${folder.path}/arm.npz`, babble(1, 6000));
  const space = cortex.phiSpace(await cortex.loadRecording(`${folder.path}/arm.npz`));
  const real = babble(2, 2400);
  const touching = mean(real.map(isTouching));
  assert.ok(touching > 0.4 && touching < 0.6, `touching on ${touching} of frames`);

  using imitation = cortex.imitate(room, arm, { senses, experience: space, memory: 1 });
  const [imitated, path, thread, nearest] = [
    real.map(({ senses }) => imitation(senses.angles)[0]),
    ...["path", "thread"].map((matcher) => {
      const imagine = cortex.empathize(space, { matcher, memory: 1 });
      return real.map(({ senses }) => imagine(senses.angles)[0]);
    }),
    nearestPostures(space.frames, real),
  ].map((imagined) => ({
    touch: agreementOf(real, imagined),
    effort: effortErrors(real, imagined),
  }));
  const figures = JSON.stringify(
    { imitated, path, thread, nearest },
    (_, x) => x.toFixed?.(2) ?? x,
  );
  console.log(figures);
  assert.ok(imitated.touch > 0.9 && imitated.touch > nearest.touch, figures);
  imitated.effort.forEach((error, i) => assert.ok(error < path.effort[i], figures));
  assert.ok(path.touch > 0.8 && path.touch > thread.touch, figures);
  path.effort.forEach((error, i) =>
    assert.ok(error < Math.min(0.8, thread.effort[i], nearest.effort[i]), figures)
  );
});
