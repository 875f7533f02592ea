import * as cortex from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { boxOf, near, pixelAt } from "./pixels.ts";
import { senses, worm, wormWorld } from "./worm.ts";

const { dashboard, drawPicture, run, view } = cortex;

/** A sheet of 2 × 2 sensors, painted far apart, whose packed map is turned upside down. */
const SHEET = {
  name: "sheet",
  width: 16,
  height: 16,
  pixels: Uint16Array.of(0, 0, 7, 0, 0, 7, 7, 7),
  topology: Uint16Array.of(0, 1, 1, 1, 0, 0, 1, 0),
};
const skin = (...distance) => [{
  ...SHEET,
  distance: Float32Array.from(distance),
  length: new Float32Array(4).fill(1),
}];
const retina = (channel, ...values) => ({ ...SHEET, channel, values: Float32Array.from(values) });
const sine = (hz, amplitude) => [{
  name: "ear",
  rate: 44100,
  samples: new Float32Array(735).map((_, i) => amplitude * Math.sin(2 * Math.PI * hz * i / 44100)),
}];

const [IDLE, PRESSED] = [near("#334058", 2), near("#ffe9a8", 2)];
const widthOf = ({ left, right }) => right - left;

Deno.test("a pressed feeler lights up where it was painted, or where it is packed", () => {
  const painted = cortex.viewTouch(skin(1, 0, 1, 1));
  const [lit, idle] = [boxOf(painted, PRESSED), boxOf(painted, IDLE)];
  assert.deepEqual([lit.right, widthOf(lit)], [idle.right, widthOf(idle) / 8]);
  assert.ok(lit.bottom < painted.height / 4);

  const packed = cortex.viewTouch(skin(1, 0, 1, 1), { packed: true });
  assert.equal(widthOf(boxOf(packed, PRESSED)), widthOf(idle) / 2);
  assert.ok(boxOf(packed, PRESSED).top > packed.height / 2);
  assert.equal(boxOf(cortex.viewTouch(skin(1, 1, 1, 1)), PRESSED).count, 0);
});

Deno.test("one pressed feeler still shows when a large skin is drawn small", () => {
  const pixels = new Uint16Array(2e6).map((_, i) => i % 2 ? i / 2000 : i / 2 % 1000);
  const length = new Float32Array(1e6).fill(1);
  const reading = [{ ...SHEET, pixels, length, distance: length.with(500_501, 0) }];
  assert.ok(boxOf(cortex.viewTouch(reading), PRESSED).count > 0);
});

Deno.test("each channel of a retina is drawn in its colour, and all three together", () => {
  const channels = [retina("red", 1, 0, 0, 0), retina("green", 0.6, 0, 0, 0)];
  const picture = cortex.viewVision([...channels, retina("blue", 0.2, 0, 0, 0)]);
  const lefts = ["#ff9933", "#ff0000", "#009900", "#000033"].map((color) =>
    boxOf(picture, near(color, 1)).left
  );
  assert.ok(lefts.every((left, i) => left < Infinity && !(left <= lefts[i - 1])), String(lefts));
});

Deno.test("depth is brighter the nearer it is, and labels differ by part", () => {
  const quarters = (entry) => {
    const picture = cortex.viewVision([entry], { packed: true, width: 224 });
    return [[60, 180], [160, 180], [60, 80], [160, 80]].map((at) => pixelAt(picture, ...at));
  };
  const light = quarters(retina("depth", 1, 3, 50, Infinity)).map(([r, g, b]) => r + g + b);
  assert.ok(light[0] > light[1] && light[1] > light[2] && light[2] > 0 && light[3] === 0);
  const [a, b, again, nothing] = quarters(retina("label", 1, 2, 1, 0));
  assert.deepEqual([again, nothing], [a, [0, 0, 0]]);
  assert.notDeepEqual(a, b);
});

Deno.test("a waveform is as tall as its sound is loud, and a cochlea peaks by pitch", () => {
  const height = (amplitude) => {
    const { top, bottom } = boxOf(cortex.viewHearing(sine(3000, amplitude)), near("#5cc8ff", 40));
    return bottom - top;
  };
  assertClose(height(0.45) / height(0.9), 0.5, 0.05);
  const peak = (hz) => {
    const picture = cortex.viewHearing(sine(hz, 0.5)), isBar = near("#ffb454", 20);
    const { top } = boxOf(picture, isBar);
    return boxOf(picture, (color, _x, y) => y === top && isBar(color)).left;
  };
  assert.ok(peak(300) < peak(1500) && peak(1500) < peak(6000));
});

Deno.test("a dial sweeps clockwise from the top by the joint's angle", () => {
  const isRoll = (color, _x, y) => y < 104 && near("#7ee08a")(color);
  const swept = (roll) =>
    boxOf(cortex.viewProprioception([{ name: "a", heading: 0, pitch: 0, roll }]), isRoll);
  const rest = swept(0), [right, left] = [swept(Math.PI / 2), swept(-Math.PI / 2)];
  const radius = right.right - rest.right;
  assert.ok(radius > 20);
  assertClose([rest.left - left.left, right.bottom - rest.bottom], [radius, radius], 1);
});

Deno.test("a muscle's bar is as long as its tension", () => {
  const bar = (tension) => boxOf(cortex.viewMovement([{ name: "m", tension }]), near("#ff7a8a"));
  assertClose(widthOf(bar(0.25)) / widthOf(bar(1)), 0.25, 0.01);
  assert.equal(bar(0).count, 0);
});

Deno.test("view picks the picture by the kind of value", () => {
  const all = { ...senses, eye: cortex.vision(worm), ears: cortex.hearing(worm) };
  const [frame] = run(wormWorld, { frames: 1, senses: { ...all, muscles: cortex.movement(worm) } });
  const pictures = {
    skin: cortex.viewTouch,
    eye: cortex.viewVision,
    ears: cortex.viewHearing,
    joints: cortex.viewProprioception,
    muscles: cortex.viewMovement,
  };
  for (const [name, draw] of Object.entries(pictures)) {
    assert.deepEqual(view(frame.senses[name]), draw(frame.senses[name]));
    assert.throws(() => draw(frame.senses[name === "skin" ? "eye" : "skin"]), /must be what/);
  }
  assert.deepEqual(view(frame), dashboard(frame));
  for (const other of [[], 7, "words", null, undefined, { a: [1] }, cortex.tone(440, 0.1)]) {
    assert.equal(view(other, { width: 200 }).width, 200);
  }
});

Deno.test("a creature, body, world or state is seen whole, wherever it is and however small", () => {
  const ball = cortex.sphere(0.01, { color: "red", position: [40, 0.01, -7] });
  const setting = cortex.world([cortex.floor(), ball]);
  using simulation = cortex.simulate(setting);
  for (const subject of [ball.creature, ball, setting, simulation.state]) {
    const picture = view(subject, { width: 160 });
    const red = boxOf(picture, ([r, g]) => r > 2 * g + 40);
    assert.ok(red.top > 0 && red.bottom < picture.height && red.count > 400, JSON.stringify(red));
    assertClose((red.left + red.right) / 2, 80, 2);
  }
});

Deno.test("a dashboard holds the scene untouched, every sense, the time and a caption", () => {
  const scene = drawPicture(500, 200, [], "#123456");
  const readings = { skin: skin(0, 1, 1, 1), scene, muscles: [{ name: "m", tension: 1 }] };
  const frame = { index: 30, time: 0.5, senses: readings };
  const picture = dashboard(frame);
  assert.equal(boxOf(picture, near("#123456", 0)).count, 500 * 200);
  assert.ok(boxOf(picture, PRESSED).count > 0 && boxOf(picture, near("#ff7a8a")).count > 0);
  assert.notDeepEqual(dashboard({ ...frame, time: 0.75 }), picture);
  assert.ok(boxOf(dashboard(frame, { caption: "hello" }), near("#123456", 0)).count < 500 * 200);
  assert.throws(() => dashboard(readings), /must be a frame/);
});
