// Frames of any number, as the senses of a hand give them, and a program that records them.
import { openRecording, saveRecording } from "../../recording/mod.ts";

const FEELERS = 2000;
const pixels = Uint16Array.from({ length: 2 * FEELERS }, (_, i) => i);
const contactAt = (i) => ({
  name: "palm",
  body: "floor",
  part: i % 7 ? "floor" : "a longer name",
  point: [i, 0, 0],
  normal: [0, 1, 0],
  force: [0, i / 2, 0],
});

/** Frame `index` has `index % 3` contacts, and 32 kB of pressure. */
export function longFrame(index) {
  const normal = new Float32Array(FEELERS), shear = new Float32Array(3 * FEELERS);
  normal[index % FEELERS] = shear[3 * (index % FEELERS)] = index;
  const contacts = Array.from({ length: index % 3 }, () => contactAt(index));
  const pressure = [{ name: "palm", width: 50, height: 40, pixels, normal, shear }];
  return { index, time: index / 60, senses: { contacts, pressure } };
}

/** Prints the bytes in use at frame 200, and at each 1,000th after it. */
function noteMemory(index) {
  if (index % 1000 !== 200) return;
  // The buffers that one collection finds are not counted as free until the next.
  globalThis.gc?.(), globalThis.gc?.();
  const { heapUsed, external } = Deno.memoryUsage();
  console.log(heapUsed + external);
}

function* endless() {
  for (let index = 0;; index++) {
    noteMemory(index);
    yield longFrame(index);
  }
}

if (import.meta.main) {
  const [path, count] = Deno.args;
  await saveRecording(path, endless().take(Number(count)));
  using recording = await openRecording(path);
  for (const { index } of recording) noteMemory(index);
}
