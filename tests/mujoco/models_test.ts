// MJCF models in a world with each other and with our own bodies.
import {
  body,
  box,
  contacts,
  despawn,
  drive,
  floor,
  jointState,
  move,
  place,
  push,
  simulate,
  snapshot,
  spawn,
  sphere,
  world,
} from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { after, mjcf } from "./scenes.ts";

const G = 9.81;
const puck = (option, geom = "") =>
  mjcf(
    "puck",
    `${option}<worldbody><body name="puck"><freejoint/>
    <geom type="box" size=".2 .2 .1" mass="2" friction="1" ${geom}/></body></worldbody>`,
  );
const cart = (option, motor = "") =>
  mjcf(
    "cart",
    `${option}<worldbody><body name="cart"><joint name="x" type="slide" axis="1 0 0"/>
    <geom type="box" size=".2 .2 .1" mass="2"/></body></worldbody>
    <actuator><motor joint="x" ${motor}/></actuator>`,
  );
const xOf = (it, state) => jointState(it)(state)[0];

Deno.test("with any integrator, a model rests on our floor and bears our prop", async () => {
  for (const integrator of ["Euler", "RK4", "implicitfast", "discrete"]) {
    const it = body(await puck(`<option integrator="${integrator}"/>`), { position: [0, 0.1, 0] });
    const load = box([0.1, 0.1, 0.1], { name: "load", position: [0, 0.25, 0] });
    const ground = floor({ name: "ground" }), state = after(40, [ground, it, load]);
    assertClose(state.pose(load).position, [0, 0.25, 0], 2e-3, integrator);
    const weight = contacts(ground)(state).reduce((sum, { force }) => sum - force[1], 0);
    assertClose(weight, 3 * G, 0.05, integrator);
  }
});

Deno.test("between a model and our floor the lesser friction holds", async () => {
  const it = body(await puck(""), { position: [0, 0.1, 0], velocity: [1, 0, 0] });
  assertClose(
    after(90, [floor({ friction: 0.1 }), it]).pose(it, "puck").position[0],
    0.5 / (0.1 * G),
    0.02,
  );
});

Deno.test("two models collide even if neither collides with itself", async () => {
  const shy = await puck("", 'conaffinity="0"');
  const [low, high] = [0.1, 0.35].map((y) => body(shy, { name: `at ${y}`, position: [0, y, 0] }));
  assertClose(after(40, [floor(), low, high]).pose(high, "puck").position[1], 0.3, 3e-3);
});

Deno.test("the first model's gravity holds, unless the world has its own", async () => {
  const it = body(await puck('<option gravity="0 0 -2"/>')),
    ball = sphere(0.1, { position: [5, 0, 0] });
  for (const [options, g] of [[{}, 2], [{ gravity: [0, -1, 0] }, 1]]) {
    const state = after(60, [ball, it], options);
    assertClose(
      [state.velocity(ball).linear[1], state.velocity(it, "puck").linear[1]],
      [-g, -g],
      1e-9,
    );
  }
});

Deno.test("a step that does not divide the frame keeps time, and loses no push", async () => {
  for (const timestep of [0.004, 0.05]) {
    const it = body(await cart(`<option timestep="${timestep}"/>`));
    const driven = after(60, [it], { act: () => drive(it, { x: 4 }) });
    assertClose(xOf(it, driven).velocity, 2, 1e-9);
    const pushed = after(12, [it], {
      act: (i) => i < 4 && push(it, { part: "cart", force: [30, 0, 0] }),
    });
    assertClose(xOf(it, pushed).velocity, 1, 1e-9);
  }
});

Deno.test("settotalmass holds for its own model alone", async () => {
  const [heavy, plain] = [await cart('<compiler settotalmass="8"/>'), await cart("")]
    .map((made, i) => body(made, { name: `cart ${i}`, position: [0, i, 0] }));
  const state = after(60, [heavy, plain], {
    act: () => [heavy, plain].map((it) => drive(it, { x: 4 })),
  });
  assertClose([heavy, plain].map((it) => xOf(it, state).velocity), [0.5, 2], 1e-9);
});

Deno.test("a model can be thrown, placed, pinned and moved", async () => {
  const it = body(await cart(""), { velocity: [1, 0, 0] });
  const placed = after(60, [it], { act: (i) => i === 30 && place(it, { position: [0, 2, 3] }) });
  assertClose(placed.pose(it, "cart").position, [1, 2, 3], 1e-6);

  // Its slider is free, so the cart is lifted but stays behind.
  const resting = body(it.creature), t = (i) => (i + 1) / 60;
  const moved = after(60, [resting], {
    fps: 50,
    act: (i) => move(resting, { position: [t(i), t(i), 0] }),
  });
  assertClose(moved.pose(resting, "cart").position, [0, 1, 0], 1e-4);

  const free = await puck(""), pinned = body(free, { fixed: true, position: [0, 1, 0] });
  assertClose(after(10, [pinned]).pose(pinned, "puck").position, [0, 1, 0], 1e-9);
});

Deno.test("a model's state, a delayed control included, survives forks, spawns and other runs", async () => {
  const it = body(await cart("", 'delay="0.1" nsample="60"')),
    ball = sphere(0.1, { position: [0, 5, 0] });
  using original = simulate(world([it], { fps: 50 }));
  for (let i = 0; i < 3; i++) original.step(drive(it, { x: 4 }));
  using fork = simulate(structuredClone(snapshot(original.state)));
  for (let i = 3; i < 50; i++) {
    const effects = [i === 4 && spawn(ball), i === 20 && despawn(ball)];
    assert.deepEqual(xOf(it, fork.step(effects)), xOf(it, original.step(effects)));
  }
  assertClose(xOf(it, original.state).velocity, 2 * 0.9, 0.005);
});

Deno.test("a model that MuJoCo would reset is reported as blown up, and harms no later run", async () => {
  const it = body(await cart(""));
  assert.throws(
    () =>
      after(5, [it], { act: (i) => i === 2 && push(it, { part: "cart", force: [1e13, 0, 0] }) }),
    /The part "cart" of "cart" blew up at frame 3\. Use more substeps/,
  );
  assertClose(xOf(it, after(60, [it], { act: () => drive(it, { x: 4 }) })).velocity, 2, 1e-9);
});

Deno.test("a model with a floor of its own can be pinned, but not moved", async () => {
  for (const root of ["<freejoint/>", '<joint type="slide" axis="0 0 1"/><joint axis="0 1 0"/>']) {
    const made = await mjcf(
      "hopper",
      `<worldbody><geom type="plane" size="1 1 1"/>
      <body name="trunk" pos="0 0 1">${root}<geom size=".1"/>
        <body name="leg" pos=".4 0 0"><joint name="hip" axis="0 1 0" pos="-.4 0 0"/><geom size=".1"/></body>
      </body></worldbody>`,
    );
    const it = body(made, { fixed: true }), state = after(15, [it]);
    assertClose(state.pose(it, "trunk").position, [0, 1, 0], 1e-9);
    assert.ok(state.pose(it, "leg").position[1] < 0.8, "its leg still swings");
    assert.throws(
      () => after(1, [it], { act: () => move(it, { position: [0, 1, 0] }) }),
      /"hopper".*plane.*`place`/,
    );
  }
});

Deno.test("two models with a floor each land just as one alone does", async () => {
  const made = await mjcf(
    "ball",
    `<worldbody><geom type="plane" size="1 1 1"/>
    <body name="ball" pos="0 0 .2"><freejoint/><geom size=".1"/></body></worldbody>`,
  );
  const [first, second] = [0, 3].map((x) => body(made, { name: `at ${x}`, position: [x, 0, 0] }));
  const heightOf = (bodies) => after(30, bodies).pose(second, "ball").position[1];
  assertClose(heightOf([first, second]), heightOf([second]), 1e-9);
});
