// Measures of sound, for the tests of hearing.
import { microphone, run, world } from "../../mod.ts";

export const SPEED = 343.3;

export const join = (chunks) => Float32Array.from(chunks.flatMap((chunk) => [...chunk]));

/** All that a sense's first ear hears from time 0 on. `effects` are those of the first step. */
export function record(
  effects,
  { seconds = 1, bodies = [], sense = microphone(), act, ...rest } = {},
) {
  const scene = world(bodies, { gravity: [0, 0, 0], ...rest });
  const frames = run(scene, {
    frames: Math.round(seconds * scene.fps) + 1,
    senses: { sense },
    act: (frame) => [frame.index === 0 && effects, act?.(frame)],
  });
  return join(frames.drop(1).map(({ senses }) => senses.sense[0].samples).toArray());
}

/** The amplitude of a sine with the same power. */
export const loudness = (samples) =>
  Math.sqrt(2 * samples.reduce((sum, x) => sum + x * x, 0) / samples.length);

/** The frequency of a tone, from its first and last upward zero crossings. */
export function pitchOf(samples, rate = 44100) {
  const crossings = [];
  for (let i = 1; i < samples.length; i++) {
    const [a, b] = [samples[i - 1], samples[i]];
    if (a < 0 && b >= 0) crossings.push(i - b / (b - a));
  }
  return rate * (crossings.length - 1) / (crossings.at(-1) - crossings[0]);
}

export const sine = (hz, rate, seconds = 1) => ({
  rate,
  samples: new Float32Array(rate * seconds).map((_, i) => Math.sin(2 * Math.PI * hz * i / rate)),
});

/** The greatest second difference. For a sine it is its amplitude × (2π·hz / rate)². */
export const sharpest = (samples) =>
  samples.subarray(2).reduce(
    (most, x, i) => Math.max(most, Math.abs(x - 2 * samples[i + 1] + samples[i])),
    0,
  );
