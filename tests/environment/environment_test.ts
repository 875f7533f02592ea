import * as cortex from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { ENGINES } from "../engines.ts";

const { body, box, creature, environment, jointState, movement, seededRandom, world } = cortex;

/** A block of 2 kg on a rail. */
const slider = (motor = { mode: "force" }, more = {}) =>
  creature({
    name: "cart",
    parts: [{ name: "block", box: [0.2, 0.2, 0.2], mass: 2 }, {
      name: "rail",
      sphere: 0.01,
      position: [0, -1, 0],
      mass: 0,
    }],
    joints: [{ name: "slide", type: "slider", parts: ["rail", "block"], position: [0, 0, 0] }],
    motors: [{ joint: "slide", strength: 10, ...motor }],
    ...more,
  });
const cart = slider();
const spec = (changes = {}) => ({
  world: (random) => world([body(cart, { posture: { slide: random() } })]),
  actor: "cart",
  senses: { joints: jointState("cart") },
  reward: (state, before) => state.pose("cart").position[0] - before.pose("cart").position[0],
  ...changes,
});
const positionOf = ({ observation }) => observation.joints[0];

for (const engine of ENGINES) {
  Deno.test(`an action is a share of a force motor's strength, clipped to ±1 (${engine})`, () => {
    using env = environment(spec({ world: () => world([body(cart)], { engine }) }));
    for (const [action, newtons] of [[0.5, 5], [-1, -10], [7, 10]]) {
      env.reset();
      const steps = Array.from({ length: 30 }, () => env.step([action]));
      assertClose(steps[29].observation.joints[1], newtons / 2 * 0.5, 0.01, "speed");
      assertClose(steps.reduce((sum, { reward }) => sum + reward, 0), positionOf(steps[29]), 1e-5);
    }
  });
}

Deno.test("an action spans each motor's range, and then each muscle's pool", () => {
  const muscles = [{ name: "a-muscle", part: "block", axis: [0, 1, 0], pool: 8 }];
  const servo = slider({ mode: "position", strength: 200, range: [0.2, 0.6] }, { muscles });
  using env = environment(spec({
    world: () => world([body(servo)]),
    senses: { joints: jointState("cart"), tension: movement("cart") },
  }));
  assert.deepEqual(env.actionSpace.names, ["slide", "a-muscle"]);
  for (const [action, metres, tension] of [[-1, 0.2, 0], [0.5, 0.5, 0.75], [3, 0.6, 1]]) {
    env.reset();
    const last = Array.from({ length: 90 }, () => env.step([action, action]))[89];
    assertClose([positionOf(last), last.observation.tension[0]], [metres, tension], 0.005);
  }
});

Deno.test("a seed decides its episode and those after it, in each clone alone", () => {
  using env = environment(spec());
  using other = env.clone();
  const random = seededRandom(7), expected = [random(), random(), random()];
  const starts = [7, undefined, undefined].map((
    seed,
  ) => (other.reset(1), positionOf(env.reset(seed))));
  assertClose(starts, expected, 1e-6);
  assertClose(positionOf(env.reset(7)), expected[0], 1e-6);
});

Deno.test("an episode ends by `terminated` or `frames`, with its options, effects and info", () => {
  using env = environment(spec({
    world: (_, { start = 0 }) => world([body(cart, { posture: { slide: start } })]),
    effects: () => cortex.push("cart", { force: [2, 0, 0] }),
    terminated: (state) => state.pose("cart").position[0] > 1,
    info: (state) => ({ speed: state.velocity("cart").linear[0] }),
    frames: 3,
  }));
  assert.deepEqual(env.reset().info, { speed: 0 });
  const steps = [0, 0, 0].map(() => env.step([0]));
  assert.deepEqual(steps.map(({ truncated }) => truncated), [false, false, true]);
  assert.ok(steps.every(({ terminated }) => !terminated));
  assertClose(steps[2].info.speed, 3 / 60, 1e-4);
  env.reset(0, { start: 2 });
  assert.equal(env.step([0]).terminated, true);
});

Deno.test("each of our senses gives its measurements, and none of its sensors' layout", () => {
  const { camera, hearing, pose, touch, vision, withSenses } = cortex;
  const retina = cortex.fullRetina(4);
  const sensing = withSenses(cart, {
    skin: { spacing: 0.1, length: 0.05, parts: ["block"] },
    eyes: [{ name: "eye", part: "block", position: [0.1, 0, 0], retinas: { all: retina } }],
    ears: [{ name: "ear", part: "block", position: [0, 0, 0] }],
  });
  // It fills the upper half of the eye's view.
  const wall = box([1, 5, 10], {
    position: [2.6, 2.5, 0],
    mass: 0,
    color: "black",
    emissive: "red",
  });
  using env = environment(spec({
    world: () => world([body(sensing), wall], { fps: 30, sampleRate: 1000, background: "blue" }),
    senses: {
      color: vision("cart", { channels: ["red", "green", "blue"], every: 2 }),
      depth: vision("cart", { channels: ["depth"] }),
      photo: camera({ position: [1, 0, 0], lookAt: [2, 0, 0], width: 3, height: 2, depth: true }),
      ears: hearing("cart"),
      skin: touch("cart"),
      parts: pose("cart"),
      own: (state) => ({ width: 3, isLate: state.index > 0, label: "text", more: [[4], 5] }),
    },
  }));
  env.reset();
  const feelers = touch("cart")(env.state)[0].distance.length;
  const shapes = Object.entries(env.observationSpace).map(([key, { dtype, shape }]) =>
    `${key} ${dtype} ${shape}`
  );
  assert.deepEqual(shapes, [
    "color uint8 4,4,3",
    "depth float32 4,4,1",
    "photo uint8 2,3,3",
    "photo/depth float32 2,3,1",
    "ears float32 33",
    `skin float32 ${feelers}`,
    "parts float32 14",
    "own float32 4",
  ]);
  const halves = (count, upper, lower) =>
    [upper, lower].flatMap((each) => Array(count).fill(each).flat());
  for (let frame = 1; frame <= 3; frame++) {
    const { observation } = env.step([0]);
    assert.deepEqual([...observation.color], halves(8, [255, 0, 0], [0, 0, 255]));
    assert.deepEqual([...observation.photo], halves(3, [255, 0, 0], [0, 0, 255]));
    assertClose(observation.depth, halves(8, 2, 0), 1e-4);
    assertClose(observation["photo/depth"], halves(3, 1.1, 0), 1e-4);
    assertClose(observation.skin, Array(feelers).fill(0.05), 1e-3);
    assert.deepEqual([...observation.own], [3, 1, 4, 5]);
  }
});

Deno.test("a bad action is refused by name, and the episode goes on", () => {
  using env = environment(spec());
  assert.throws(() => env.step([0]), /Call `reset` first/);
  env.reset();
  assert.throws(() => env.step([0, 0]), /a list of length 1, for "slide"/);
  assert.throws(() => env.step(0), /a list of length 1/);
  assert.throws(() => env.step([NaN]), /action for "slide" must be a finite number, but is NaN/);
  env.step([0]);
  assert.equal(env.state.index, 1);
});

Deno.test("a mistake in the spec gets an error that names it", () => {
  const other = slider({ mode: "force", name: "other" });
  const cases = [
    [{ actor: "kart" }, /no body "kart". Choose from "cart"/],
    [{ world: () => world([box([1, 1, 1], { name: "cart" })]) }, /Give it a motor or a muscle/],
    [{ world: () => [] }, /`world` returns must be a world/],
    [
      { world: (_, { again }) => world([body(again ? other : cart)]) },
      /changed from "slide" to "other"/,
    ],
    [{ rewards: 1 }, /no option "rewards"/],
    [{ reward: 1 }, /`reward` must be a function/],
    [{ reward: () => NaN }, /reward must be a finite number/],
    [{ terminated: () => {} }, /`terminated` returns must be true or false/],
    [{ info: () => ({ x: [1] }) }, /The info "x"/],
    [{ frames: 0 }, /`frames` must be a whole number/],
    [{ senses: {} }, /`senses` must be an object/],
    [{ senses: { feet: cortex.contacts("cart") } }, /"feet" reads no numbers/],
    [{ senses: { x: () => undefined } }, /sense "x" reads must be a number/],
    [{ senses: { x: ({ index }) => 1 / (1 - index) } }, /Value 0 of the sense "x".*Infinity/],
    [
      { senses: { x: ({ index }) => Array(index + 1).fill(0) } },
      /"x" changed shape from float32 \[1\] to float32 \[2\] at frame 1/,
    ],
  ];
  for (const [changes, message] of cases) {
    assert.throws(() => {
      using env = environment(spec(changes));
      env.reset(0, { again: true });
      env.step([0]);
    }, message);
  }
});

Deno.test("the default camera keeps the actor in view as it leaves", () => {
  const ball = creature({
    name: "cart",
    parts: [{ name: "ball", sphere: 0.1, color: "black", emissive: "red" }],
    muscles: [{ name: "spin", part: "ball", axis: [0, 1, 0] }],
  });
  using env = environment(spec({
    world: () => world([body(ball, { position: [5, 0, 0] })]),
    senses: { time: ({ time }) => time },
    camera: { width: 9, height: 9 },
  }));
  env.reset();
  for (let i = 0; i < 60; i++) env.step([-1]);
  const { data } = env.render();
  assert.deepEqual([data[0], data[4 * 40]], [0, 255]);
});
