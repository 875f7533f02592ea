// Each shipped task is solved by a scripted controller, and not by doing nothing.

import cartpole from "../../scripts/environments/cartpole.ts";
import dog from "../../scripts/environments/dog.ts";
import findSound from "../../scripts/environments/find_sound.ts";
import { assert, assertClose } from "../assert.ts";

function episode(task, seed, policy) {
  using env = task.clone();
  let last = env.reset(seed), score = 0;
  do {
    last = env.step(policy(last.observation));
    score += last.reward;
  } while (!last.terminated && !last.truncated);
  return { ...last, score };
}

Deno.test("the pole falls if left alone, and a linear controller holds it", () => {
  assert.ok(episode(cartpole, 1, () => [0]).score < 100);
  const hold = ({ joints: [x, speed, tilt, spin] }) => [0.1 * x + 0.2 * speed - 4 * tilt - spin];
  assert.equal(episode(cartpole, 1, hold).score, 500);
});

Deno.test("the dog earns a fifth for standing, and its episode ends if it falls", () => {
  const { names } = dog.actionSpace;
  assertClose(episode(dog, 1, () => names.map(() => 0)).score, 200 / 5, 4);
  assert.ok(episode(dog, 1, () => names.map((name) => +name.endsWith(".L"))).terminated);
});

Deno.test("steering to the louder ear finds the sound, which nothing else tells of", () => {
  const steer = ({ ears: [left, right, tail] }) => {
    const turn = tail > 0 ? 0.5 : 0.5 * (left - right);
    return [1 - 2 * Math.max(0, turn), 1 - 2 * Math.max(0, -turn)];
  };
  const blind = [];
  for (const seed of [1, 2, 3]) {
    assert.equal(episode(findSound, seed, steer).info.is_success, true);
    findSound.reset(seed);
    blind.push(Array.from({ length: 10 }, () => findSound.step([1, 0.5]).observation.wheels));
  }
  assert.deepEqual(blind[1], blind[0]);
  assert.deepEqual(blind[2], blind[0]);
});
