// The pictures are of postures that the tests choose, so the right answers are known.
import * as cortex from "../../mod.ts";
import { assert } from "../assert.ts";
import { crab } from "./creatures.ts";

const worm = await cortex.loadCreature("fixtures/worm/worm.glb");
const size = { width: 240, height: 180, fov: 0.7 };
const distance = (a, b) => Math.hypot(...a.map((x, i) => x - b[i]));

/** A noisy picture, with shadows, and what the body in it would feel. */
function photograph(view, props, body, random = cortex.seededRandom(1)) {
  const senses = {
    image: cortex.camera({ ...view, shadows: true, antialias: true }),
    ...body && { joints: cortex.proprioception(body), parts: cortex.pose(body) },
  };
  const bodies = [cortex.floor(), ...props, ...body ? [body] : []];
  const [{ senses: taken }] = cortex.run(cortex.world(bodies), { frames: 1, senses });
  const data = Uint8Array.from(
    Uint8ClampedArray.from(
      taken.image.data,
      (level, i) => i % 4 < 3 ? level + 16 * (random() - 0.5) : level,
    ),
  );
  return { ...taken, image: { ...taken.image, data } };
}

const angleErrors = (found, real) =>
  found.joints.flatMap((joint, i) =>
    ["heading", "pitch", "roll"].map((axis) => Math.abs(joint[axis] - real.joints[i][axis]))
  );

const wormView = { ...size, position: [7, 3.5, 3], lookAt: [0, 1, 0.5] };
const clutter = [cortex.box([1, 1.5, 1], { position: [-3, 0.75, -1], color: "orange", mass: 0 })];
const empty = photograph(wormView, clutter).image;
const wormIn = (posture, options) => cortex.body(worm, { posture, ...options });

Deno.test("a worm is found in one picture, over a cube and before clutter of its colour", () => {
  const cube = cortex.box([0.7, 0.7, 0.7], { position: [0, 0.35, 0.2], color: "blue" });
  const real = photograph(
    wormView,
    [...clutter, cube],
    wormIn({ a: 0.9, b: -0.6, c: -0.5, d: 0.1 }),
  );
  const found = cortex.align(worm, wormView, { background: empty })(real.image);
  assert.ok(Math.max(...angleErrors(found, real)) < 0.06, `${angleErrors(found, real)}`);
  assert.ok(distance(found.pose.position, real.parts[0].position) < 0.1);
  assert.ok(
    found.parts.every(({ position }, i) => distance(position, real.parts[i].position) < 0.15),
  );
});

Deno.test("without a background, a creature is told by its own colours", () => {
  const real = photograph(wormView, [], wormIn({ a: 0.3, b: 0.6, c: 0.9, d: 0.2 }));
  const found = cortex.align(worm, wormView)(real.image);
  assert.ok(found.fit > 0.8 && Math.max(...angleErrors(found, real)) < 0.06);
});

Deno.test("the fit says when the creature is gone or wrong, and it is found again elsewhere", () => {
  const find = cortex.align(worm, wormView, { background: empty });
  const look = (body, props = []) =>
    photograph(wormView, [...clutter, ...props], body, cortex.seededRandom(2));
  assert.ok(find(look(wormIn({ d: 0.5 })).image).fit > 0.85);
  assert.equal(find(look().image).fit, 0);
  const ball = cortex.sphere(1.2, { position: [0, 1.2, 0], color: "orange" });
  assert.ok(find(look(undefined, [ball]).image).fit < 0.8);

  const elsewhere = { position: [0.5, 0, -0.5], rotation: cortex.axisAngle([0, 1, 0], 2.8) };
  const real = look(wormIn({ a: 1, b: 1, c: 0.8, d: 0.9 }, elsewhere));
  const found = Array.from({ length: 10 }, () => find(real.image)).at(-1);
  assert.ok(found.fit > 0.85 && Math.max(...angleErrors(found, real)) < 0.06, `${found.fit}`);
});

Deno.test("a crab with a ball joint and two arms is followed as it waves, slides and turns", () => {
  const view = { ...size, position: [1.7, 1.4, 0.6], lookAt: [0, 0.2, 0] };
  const find = cortex.align(crab, view, { background: photograph(view, []).image });
  const random = cortex.seededRandom(3), errors = [];
  for (let frame = 0; frame < 24; frame++) {
    const wave = (phase) => Math.sin(frame / 5 + phase);
    const posture = {
      neck: { heading: 0.35 * wave(0), pitch: 0.35 * wave(2) },
      ...{ "shoulder-1": 0.5 + 0.4 * wave(1), "wrist-1": 0.5 + 0.5 * wave(3) },
      ...{ shoulder1: 0.5 + 0.4 * wave(4), wrist1: 0.5 + 0.5 * wave(5) },
    };
    const place = {
      position: [0.005 * frame, 0, 0],
      rotation: cortex.axisAngle([0, 1, 0], 0.015 * frame),
    };
    const real = photograph(view, [], cortex.body(crab, { posture, ...place }), random);
    const found = find(real.image);
    errors.push(Math.max(...angleErrors(found, real)));
    const trunk = real.parts.find(({ name }) => name === "trunk");
    assert.ok(distance(found.pose.position, trunk.position) < 0.03, `frame ${frame}`);
  }
  // At first the head nods towards the camera in front of the trunk, where it is hard to make out.
  assert.ok(Math.max(...errors) < 0.3 && Math.max(...errors.slice(14)) < 0.06, `${errors}`);
});

Deno.test("experience tells the head of a worm of one colour from its tail", () => {
  const plain = {
    ...worm,
    parts: worm.parts.map((part) => ({ ...part, mesh: worm.parts[1].mesh })),
  };
  const own = cortex.body(plain);
  const experience = cortex.phiSpace(cortex.run(cortex.world([cortex.floor(), own]), {
    frames: 40,
    senses: { joints: cortex.proprioception(own), parts: cortex.pose(own) },
    act: () => cortex.contract(own, { "d-flex": 30 }),
  }));
  for (const heading of [0, Math.PI]) {
    const rotation = cortex.axisAngle([0, 1, 0], heading);
    const real = photograph(
      wormView,
      clutter,
      cortex.body(plain, { posture: { d: 0.3 }, rotation }),
    );
    const found = cortex.align(plain, wormView, { background: empty, experience })(real.image);
    assert.ok(distance(found.pose.position, real.parts[0].position) < 0.1, `heading ${heading}`);
  }
});

Deno.test("a large picture is fitted as well as a small one", () => {
  const view = { ...wormView, width: 721, height: 405 };
  const real = photograph(view, [], wormIn({ a: 0.5, c: 0.7 }));
  const found = cortex.align(worm, view, { background: photograph(view, []).image })(real.image);
  assert.ok(Math.max(...angleErrors(found, real)) < 0.04);
});

Deno.test("align names what is wrong with its camera, pictures and experience", () => {
  const small = cortex.drawPicture(80, 60, []),
    joints = [{ name: "knee", heading: 0, pitch: 0, roll: 0 }];
  const experience = cortex.phiSpace([{ index: 0, time: 0, senses: { joints } }]);
  assert.throws(
    () => cortex.align(worm, wormView)(small),
    /80 × 60 pixels, but the camera is 240 × 180/,
  );
  assert.throws(() => cortex.align(worm, wormView, { background: small }), /background is 80 × 60/);
  assert.throws(() => cortex.align(worm, { follow: "worm" }), /fixed camera/);
  assert.throws(() => cortex.align(cortex.body(worm), wormView), /not a body/);
  assert.throws(() => cortex.align(worm, wormView, { experience }), /another body plan/);
});
