// The frames in fixtures/recordings/version_1.npz: every kind of reading, and some of a user's own.
// Neither this file's values nor that fixture may change.

const sheet = {
  width: 4,
  height: 2,
  pixels: Uint16Array.of(0, 0, 3, 0, 1, 1),
  topology: Uint16Array.of(0, 0, 1, 0, 0, 1),
};
const length = Float32Array.of(0.125, 0.125, 0.25);
const frequencies = Float32Array.of(100, 1000);

export const sampleFrames = [0, 1, 2, 3].map((i) => ({
  index: i,
  time: i / 60,
  senses: {
    joints: [{ name: "knee", heading: 0, pitch: -0, roll: i / 4 }],
    muscles: [{ name: "bend", tension: i / 8 }, { name: "stretch", tension: 0 }],
    skin: [{ name: "Fuß/left.001", ...sheet, distance: Float32Array.of(i / 32, 0, 0.25), length }],
    sight: i % 2 ? [] : [
      { name: "eye", channel: "depth", ...sheet, values: Float32Array.of(i, 2, Infinity) },
      {
        name: "eye",
        channel: "label",
        ...sheet,
        values: Float32Array.of(0, 1, 1),
        labels: { 1: { body: "floor", part: "floor" } },
      },
    ],
    sound: [{ name: "ear", rate: 150, samples: new Float32Array(2 + i % 2).fill(i / 4) }],
    tones: [{ name: "ear", frequencies, values: Float32Array.of(i, 1) }],
    parts: [{ name: "shin", position: [i, 1, 2], rotation: [0, 0, 0, 1] }],
    balance: [{ name: "shin", acceleration: [0, 9.81, 0], angularVelocity: [i, 0, 0] }],
    picture: { width: 1, height: 1, data: Uint8Array.of(i, 0, 0, 255) },
    hungry: i > 1,
    mood: ["calm", "", "🐛", "calm"][i],
    target: [undefined, null, NaN, { tags: ["food"] }][i],
  },
}));
