import * as cortex from "../../mod.ts";
import { assert } from "../assert.ts";
import { senses, worm, wormWorld } from "./worm.ts";

const { text } = cortex;

Deno.test("a creature's summary counts and names its organs", () => {
  const summary = text(worm.creature);
  const facts = ["5 parts", "24 kg", "4 joints: a (hinge)", "8 muscles", "1 eye", "2 ears"];
  for (const fact of [...facts, "1920 feelers"]) assert.ok(summary.includes(fact), summary);
});

Deno.test("a world's summary stays short however many bodies it has", () => {
  const balls = Array.from({ length: 500 }, (_, x) => cortex.sphere(0.1, { position: [x, 0, 0] }));
  const lines = text(cortex.world(balls, { fps: 30 })).split("\n");
  assert.match(lines[0], /500 bodies.*30 fps/);
  assert.deepEqual([lines.length, lines.at(-1).trim()], [14, "and 488 more"]);
});

Deno.test("a frame's summary has each reading under its name", () => {
  const more = { eye: cortex.vision(worm), ears: cortex.hearing(worm), pose: cortex.pose(worm) };
  const [frame] = cortex.run(wormWorld, { frames: 1, senses: { ...senses, ...more } });
  const summary = text(frame);
  assert.match(
    summary,
    /^frame 0 at 0.000 s\n {2}skin\n {4}segment-1: 64 of 384 feelers in contact/,
  );
  assert.match(summary, /eye: red, 3072 sensors, mean/);
  assert.match(summary, /ear-left: 735 samples, peak 0\n/);
});

Deno.test("a state's summary says where its bodies are now", () => {
  const ball = cortex.sphere(1, { name: "ball", velocity: [6, 0, 0] });
  using simulation = cortex.simulate(cortex.world([ball], { gravity: [0, 0, 0] }));
  assert.equal(text(simulation.step()), 'state of frame 1 at 0.017 s\n  "ball" at [0.1, 0, 0]');
});

Deno.test("readings are given in degrees and percent, and other values as they are", () => {
  const joint = { name: "knee", heading: 0, pitch: -Math.PI / 4, roll: Math.PI };
  assert.equal(text(joint), "knee: heading 0°, pitch -45°, roll 180°");
  assert.equal(text([{ name: "biceps", tension: 0.5 }]), "biceps: tension 50%");
  assert.equal(text(cortex.tone(440, 0.25)), "sound of 0.25 s at 44100 Hz");
  const own = { at: [1 / 3, -1e-9, 2], tag: "v1.23456" };
  assert.equal(text(own), 'at: [ 0.333, -1e-9, 2 ]\ntag: "v1.23456"');
  assert.deepEqual([[], "words", 3, null].map(text), ["nothing", "words", "3", "null"]);
});
