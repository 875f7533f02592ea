import {
  axisAngle,
  body,
  box,
  cochlea,
  creature,
  despawn,
  floor,
  hearing,
  loadCreature,
  microphone,
  place,
  play,
  run,
  silence,
  sphere,
  tone,
  world,
} from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { join, loudness, pitchOf, record, sharpest, sine, SPEED } from "./sound.ts";

const hum = tone(441, 1);
const steady = (options) => record(play(hum, { loop: true, ...options })).subarray(22050);
const listener = await loadCreature("fixtures/listener/listener.glb");
const earOn = (options) =>
  body(
    creature({
      name: "ear",
      parts: [{ name: "ball", sphere: 0.05 }],
      ears: [{ name: "ear", position: [0, 0, 0] }],
    }),
    options,
  );

Deno.test("loudness falls inversely with distance, between the reference and the maximum", () => {
  for (const distance of [0.3, 1, 3, 8, 40]) {
    for (
      const [referenceDistance, rolloff, maxDistance, gain] of [[1, 1, 1e9, 1], [2.5, 0.7, 12, 0.3]]
    ) {
      const clamped = Math.min(maxDistance, Math.max(referenceDistance, distance));
      const expected = gain * referenceDistance /
        (referenceDistance + rolloff * (clamped - referenceDistance));
      const heard = steady({
        from: [0, distance, 0],
        referenceDistance,
        rolloff,
        maxDistance,
        gain,
      });
      assertClose(loudness(heard), expected, 0.002 * expected, `at ${distance} m`);
    }
  }
});

Deno.test("a cone is full inside, faint outside and linear in angle between", () => {
  const cone = { from: [-1, 0, 0], coneInner: 1, coneOuter: 3, coneOuterGain: 0.1 };
  for (
    const [angle, expected] of [[0, 1], [0.49, 1], [1, 0.55], [1.25, 0.325], [1.6, 0.1], [
      Math.PI,
      0.1,
    ]]
  ) {
    const direction = [Math.cos(angle), Math.sin(angle), 0];
    assertClose(loudness(steady({ ...cone, direction })), expected, 0.002, `at ${angle} rad`);
  }
});

Deno.test("a carried source's cone and offset turn with its part", () => {
  const horn = box([0.1, 0.1, 0.1], {
    position: [0, 0, 3],
    rotation: axisAngle([0, 1, 0], Math.PI / 2),
  });
  const heard = (x) =>
    loudness(
      record(
        play(hum, {
          from: horn,
          offset: [1, 0, 0],
          direction: [x, 0, 0],
          coneInner: 1,
          coneOuter: 2,
        }),
        { bodies: [horn] },
      ).subarray(22050),
    );
  assertClose(heard(1), 1 / 2, 0.002);
  assert.equal(heard(-1), 0);
});

Deno.test("a tone arrives late by its distance, sample for sample, at any frame rate", () => {
  for (const fps of [7, 30, 59.94, 60, 144, 1000]) {
    const heard = record(play(hum, { from: [25, 0, 0], loop: true, referenceDistance: 25 }), {
      fps,
      seconds: 2,
    });
    assert.equal(heard.length, Math.round(Math.round(2 * fps) * 44100 / fps));
    const expected = heard.map((_, n) =>
      Math.sin(2 * Math.PI * 441 * Math.max(0, n / 44100 - 25 / SPEED))
    );
    assertClose(heard, expected, 2e-4, `at ${fps} fps`);
  }
});

Deno.test("frame 0 is as long as a step, and silent", () => {
  const [{ senses }] = run(world([body(listener)], { fps: 50, sampleRate: 16000 }), {
    senses: { ears: hearing("listener") },
  });
  assert.deepEqual(senses.ears.map(({ samples }) => samples), [
    new Float32Array(320),
    new Float32Array(320),
  ]);
});

Deno.test("pitch and the motion of source or ear shift the frequency as Doppler says", () => {
  assertClose(pitchOf(steady({ from: [2, 0, 0], pitch: 0.75 })), 330.75, 0.01);
  for (const speed of [30, -30]) {
    const fromMoving = steady({ from: [60, 0, 0], velocity: [-speed, 0, 0] });
    assertClose(pitchOf(fromMoving), 441 * SPEED / (SPEED - speed), 0.02);
    const ear = earOn({ velocity: [speed, 0, 0] });
    const byMoving = record(play(hum, { from: [60, 0, 0], loop: true }), {
      bodies: [ear],
      sense: hearing(ear),
    });
    assertClose(pitchOf(byMoving.subarray(22050)), 441 * (SPEED + speed) / SPEED, 0.02);
  }
});

Deno.test("a source that nears at 180 m/s is still shifted", () => {
  const heard = record(play(hum, { from: [200, 0, 0], velocity: [-180, 0, 0], loop: true }));
  assertClose(pitchOf(heard.subarray(30000)), 441 * SPEED / (SPEED - 180), 0.05);
});

Deno.test("passing, jumping, silencing and despawning make no click", () => {
  const ball = sphere(0.1, { name: "ball", position: [-10, 0, 2], velocity: [20, 0, 0] });
  const endings = [null, silence("hum"), despawn(ball), place(ball, { position: [40, 0, 0] })];
  for (const ending of endings) {
    const heard = record(play(hum, { from: ball, name: "hum", loop: true }), {
      bodies: [ball],
      act: ({ index }) => index === 31 && ending,
    });
    assert.ok(loudness(heard.subarray(21000, 23000)) > 0.45);
    // One sample out of place would give ten times this.
    assert.ok(
      sharpest(heard.subarray(2000)) < 0.5 * (2 * Math.PI * 520 / 44100) ** 2,
      ending?.type,
    );
    if (ending && ending.type !== "place") assert.equal(loudness(heard.subarray(24000)), 0);
  }
});

Deno.test("a sound that has ended at its source still arrives, whole", () => {
  const heard = record(play(tone(441, 0.1), { from: [SPEED / 2, 0, 0], rolloff: 0 }));
  assert.equal(loudness(heard.subarray(0, 22050)), 0);
  assertClose(loudness(heard.subarray(22050, 26460)), 1, 0.001);
  assert.equal(loudness(heard.subarray(26461)), 0);
});

Deno.test("sources add", () => {
  const [a, b] = [play(hum, { from: [2, 0, 0] }), play(tone(700, 1), { from: [0, 5, 0] })];
  const [first, second] = [record(a), record(b)];
  assertClose(record([a, b]), first.map((x, i) => x + second[i]), 1e-6);
});

Deno.test("a file of any rate is resampled to within −50 dB", () => {
  for (
    const [hz, rate] of [[1000, 8000], [3000, 8000], [3000, 11025], [5000, 22050], [5000, 48000], [
      5000,
      96000,
    ], [5000, 192000]]
  ) {
    const heard = record(play(sine(hz, rate), { from: [0, 0, 0], loop: true }), { seconds: 0.2 });
    const error = heard.map((x, n) => x - Math.sin(2 * Math.PI * hz * n / 44100));
    assert.ok(
      loudness(error) < 10 ** (-50 / 20),
      `${hz} Hz at ${rate}: ${loudness(error)}`,
    );
  }
});

Deno.test("what is too high for the ear's rate is dropped, not folded down", () => {
  for (const [sound, pitch] of [[sine(24000, 96000), 1], [sine(15000, 44100), 2]]) {
    assert.ok(
      loudness(record(play(sound, { from: [0, 0, 0], loop: true, pitch }), { seconds: 0.2 })) <
        0.001,
    );
  }
});

Deno.test("two ears give a source's bearing to within 5°", () => {
  const noise = {
    rate: 44100,
    samples: new Float32Array(22050).map((_, i) => Math.sin(i * i / 40000)),
  };
  const head = body(listener), [left, right] = listener.ears.map(({ position }) => position);
  const apart = Math.hypot(...left.map((x, i) => x - right[i]));
  const axis = left.map((x, i) => (x - right[i]) / apart);
  for (let degrees = -75; degrees <= 75; degrees += 15) {
    const [sin, cos] = [Math.sin(degrees * Math.PI / 180), Math.cos(degrees * Math.PI / 180)];
    const from = [axis[0] * sin + axis[2] * cos, 0, axis[2] * sin - axis[0] * cos].map((x, i) =>
      10 * x + (left[i] + right[i]) / 2
    );
    const frames = run(world([head], { gravity: [0, 0, 0] }), {
      frames: 30,
      senses: { ears: hearing(head) },
      act: ({ index }) => index === 0 && play(noise, { from }),
    }).toArray();
    const [a, b] = [0, 1].map((ear) => join(frames.map(({ senses }) => senses.ears[ear].samples)));
    const match = Array.from(
      { length: 61 },
      (_, lag) => a.reduce((sum, x, n) => sum + x * (b[n + lag - 30] ?? 0), 0),
    );
    const peak = match.indexOf(Math.max(...match)), [p, q, r] = match.slice(peak - 1, peak + 2);
    const lag = peak - 30 + (p - r) / (2 * (p - 2 * q + r));
    assertClose(Math.asin(lag / 44100 * SPEED / apart) * 180 / Math.PI, degrees, 5);
  }
});

Deno.test("one creature speaks and another hears it", () => {
  const [speaker, other] = [earOn({ name: "speaker" }), earOn({ position: [4, 0, 0] })];
  const heard = record(play(hum, { from: speaker }), {
    bodies: [speaker, other],
    sense: hearing(other),
  });
  assertClose(loudness(heard.subarray(22050)), 1 / 4, 0.001);
});

Deno.test("a wall in between muffles only on request, and high notes the most", () => {
  const heard = (hz, z, muffle) => {
    const wall = box([0.1, 2, 2], { mass: 0, position: [1, 0, z] }), ear = earOn();
    const effect = play(tone(hz, 1), { from: [2, 0, 0], gain: 2 });
    return loudness(
      record(effect, { bodies: [wall, ear], sense: hearing(ear, { muffle }) }).subarray(
        22050,
        44000,
      ),
    );
  };
  assertClose([heard(300, 0, false), heard(300, 1.1, true)], [1, 1], 0.005);
  assertClose([heard(300, 0, true), heard(4000, 0, true)], [0.3, 0.05], 0.005);
});

Deno.test("an impact is heard when it happens, louder for a harder hit, and only on request", () => {
  const drop = (height, impactSounds, fps) =>
    record(null, {
      bodies: [floor(), sphere(0.1, { position: [0, 0.1 + height, 0] })],
      gravity: [0, -9.81, 0],
      sense: microphone({ position: [0, 1, 0] }),
      seconds: 2,
      impactSounds,
      fps,
    });
  const [soft, hard] = [drop(0.5, true), drop(2, true)];
  assertClose(hard.findIndex((x) => x !== 0) / 44100, Math.sqrt(2 * 2 / 9.81), 0.04);
  assertClose(drop(2, true, 1).findIndex((x) => x !== 0) / 44100, Math.sqrt(2 * 2 / 9.81), 0.04);
  assertClose(loudness(hard) / loudness(soft), 2, 0.15);
  assert.equal(loudness(hard.subarray(44100)), 0, "at rest");
  assert.equal(loudness(drop(2, false)), 0);
});

Deno.test("each sensor of a cochlea answers its own frequency with the amplitude", () => {
  const { frequencies } = cochlea({ name: "ear", ...tone(100, 0.1) });
  assertClose([frequencies[0], frequencies.at(-1), frequencies.length], [100, 8000, 32], 0.01);
  frequencies.forEach((hz, sensor) => {
    const samples = tone(hz, 0.1).samples.map((x) => 0.4 * x);
    const { values } = cochlea({ name: "ear", rate: 44100, samples });
    assert.equal(values.indexOf(Math.max(...values)), sensor);
    assertClose(values[sensor], 0.4, 0.01);
    assert.ok(values.every((value, i) => Math.abs(i - sensor) < 4 || value < 0.02));
  });
});
