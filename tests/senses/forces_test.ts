// contacts and pressure, against statics, on every engine.
import * as cortex from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { ENGINES } from "../engines.ts";

const {
  axisAngle,
  body,
  box,
  contacts,
  creature,
  floor,
  pressure,
  push,
  rotate,
  run,
  simulate,
  snapshot,
  sphere,
  withSenses,
} = cortex;
const G = 9.81;
const sum = (values) => values.reduce((a, b) => a + b, 0);
const net = (vectors) => [0, 1, 2].map((axis) => sum(vectors.map((vector) => vector[axis])));
const triples = (flat) =>
  Array.from({ length: flat.length / 3 }, (_, i) => [...flat.subarray(3 * i, 3 * i + 3)]);
const skinned = (part, options, skin = { spacing: 0.02 }) =>
  body(withSenses(creature({ name: "pad", parts: [{ name: "pad", ...part }] }), { skin }), options);
/** 10 × 5 feelers on its underside. */
const pad = (more, options) =>
  skinned({ box: [0.2, 0.04, 0.1], position: [0, 0.02, 0], ...more }, options);

for (const engine of ENGINES) {
  const world = (bodies, options) =>
    cortex.world([floor({ name: "floor" }), ...bodies], { engine, ...options });
  const test = (name, check) => Deno.test(`${name} (${engine})`, check);
  const settled = (bodies, act) =>
    run(world(bodies), { frames: 61, senses: { state: (state) => state }, act }).toArray()[60]
      .senses.state;

  test("a flat pad's feelers share its weight evenly, from 1 kg to 100 kg", () => {
    for (const mass of [1, 100]) {
      const resting = pad({ mass }),
        state = settled([resting]),
        [{ normal }] = pressure(resting)(state);
      assertClose(
        net(contacts(resting)(state).map(({ force }) => force)),
        [0, mass * G, 0],
        0.02 * mass * G,
      );
      assertClose(normal.filter(Boolean), Array(50).fill(mass * G / 50), 0.1 * mass * G / 50);
      const { normals } = resting.creature.parts[0].skin;
      assert.ok(normal.every((newtons, i) => newtons === 0 || normals[3 * i + 1] === -1));
    }
  });

  test("a contact names both parts, and each side feels the other's force reversed", () => {
    const under = pad(), ball = sphere(0.05, { name: "ball", mass: 2, position: [0.03, 0.09, 0] });
    const state = settled([under, ball]), [onBall] = contacts(ball)(state);
    const fromBall = contacts(under)(state).find(({ body }) => body === "ball");
    assert.deepEqual([onBall.name, onBall.body, onBall.part, fromBall.name, fromBall.part], [
      "ball",
      "pad",
      "pad",
      "pad",
      "ball",
    ]);
    assertClose([...onBall.point, ...onBall.normal], [0.03, 0.04, 0, 0, 1, 0], 0.003);
    assertClose([...onBall.force, ...fromBall.force], [0, 2 * G, 0, 0, -2 * G, 0], 0.02 * 2 * G);

    // The ball loads a spot on top, and the underside's load leans towards it.
    const [{ normal }] = pressure(under)(state),
      roots = triples(under.creature.parts[0].skin.origins);
    const [top, bottom] = [1, -1].map((side) =>
      roots.flatMap(([x, y], i) => normal[i] > 0 && y * side > 0 ? [[x, normal[i]]] : [])
    );
    const centreOf = (loads) =>
      sum(loads.map(([x, newtons]) => x * newtons)) / sum(loads.map(([, newtons]) => newtons));
    assertClose(
      [top, bottom].map((loads) => sum(loads.map(([, newtons]) => newtons)) / G),
      [2, 3],
      0.06,
    );
    assert.ok(top.length <= 4 && bottom.length === 50);
    assertClose([centreOf(top), centreOf(bottom)], [0.03, 0.02], 0.002);
  });

  test("shear shows in the part's axes before a slip, and is at friction's limit in one", () => {
    const rotation = axisAngle([0, 1, 0], 1), turned = pad({}, { rotation });
    for (const [pull, shear, isSliding] of [[2, 2, false], [4, 4, false], [6, 0.5 * G, true]]) {
      const state = settled([turned], () => push(turned, { force: [pull, 0, 0] }));
      const felt = rotate(
        state.pose(turned).rotation,
        net(triples(pressure(turned)(state)[0].shear)),
      );
      assertClose(felt, [-shear, 0, 0], 0.05 * shear);
      assert.equal(state.velocity(turned).linear[0] > 0.002, isSliding);
    }
  });

  test("a twist shows as shear that goes round the patch", () => {
    const resting = pad(), state = settled([resting], () => push(resting, { torque: [0, 0.1, 0] }));
    const roots = triples(resting.creature.parts[0].skin.origins),
      shears = triples(pressure(resting)(state)[0].shear);
    assertClose(sum(shears.map(([x, , z], i) => roots[i][2] * x - roots[i][0] * z)), -0.1, 0.01);
    assertClose(net(shears), [0, 0, 0], 0.05);
  });

  test("a point between feelers goes to the nearest, and bare surface feels nothing", () => {
    const ball = skinned({ sphere: 0.05, position: [0, 0.05, 0] }, {}, {
      spacing: 0.03,
      length: 1e-4,
    });
    assertClose(sum(pressure(ball)(settled([ball]))[0].normal), G, 0.02 * G);
    const touch = cortex.drawPicture(30, 20, [{
      type: "rect",
      x: 20,
      y: 0,
      width: 10,
      height: 10,
      color: "white",
    }], "black");
    const capped = body(
      creature({ parts: [{ name: "p", box: [0.2, 0.04, 0.1], position: [0, 0.02, 0], touch }] }),
    );
    assert.deepEqual(new Set(pressure(capped)(settled([capped]))[0].normal), new Set([0]));
  });

  test("contacts are the same read at once, read after the run, and read in a fork", () => {
    const dropped = box([0.2, 0.1, 0.1], {
      position: [0, 0.15, 0],
      rotation: axisAngle([1, 0, 1], 0.4),
    });
    const act = ({ index }) => index % 7 === 0 && push(dropped, { force: [3, 0, 0] });
    const framesOf = (start, senses, frames) =>
      run(start, { frames, senses, act }).map(({ senses }) => senses).toArray();
    const live = framesOf(world([dropped]), { now: contacts(dropped), snapshot }, 40);
    const kept = framesOf(world([dropped]), { state: (state) => state }, 40);
    assert.deepEqual([live[0].now.length, live[39].now.length > 2], [0, true]);
    assert.deepEqual(
      kept.toReversed().map(({ state }) => contacts(dropped)(state)),
      live.toReversed().map(({ now }) => now),
    );
    const forked = framesOf(structuredClone(live[20].snapshot), { now: contacts(dropped) }, 20);
    assert.deepEqual(forked, live.slice(20).map(({ now }) => ({ now })));

    // A controller that looks one frame back.
    using simulation = simulate(world([dropped]));
    for (const { now } of live.slice(0, -1)) {
      const before = simulation.state;
      simulation.step(act(before));
      assert.deepEqual(contacts(dropped)(before), now);
    }
  });

  test("a frame that was left thousands of steps ago still has its contacts", () => {
    const ball = sphere(0.1, { position: [0, 0.1, 0] }),
      act = ({ index }) => push(ball, { force: [0, -index / 1000, 0] });
    const states = run(world([ball], { substeps: 1 }), {
      frames: 4300,
      senses: { state: (state) => state },
      act,
    }).toArray();
    for (const index of [4200, 4096, 4097, 100]) {
      assertClose(contacts(ball)(states[index].senses.state)[0].force[1], G + index / 1000, 0.02);
    }
  });
}
