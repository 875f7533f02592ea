// Records a run to a path, for so many frames. Every 1,000 it prints the bytes of memory in use.
import { camera, floor, microphone, openRecorder, run, world } from "../../mod.ts";

const [path, frames] = Deno.args;
const setting = world([floor()]);
const senses = {
  scene: camera({ position: [0, 1, 3], lookAt: [0, 0, 0], width: 32, height: 32 }),
  sound: microphone({ position: [0, 1, 3] }),
};
await using recorder = await openRecorder(path, setting);
for (const { index, senses: { scene, sound } } of run(setting, { frames: +frames, senses })) {
  await recorder.add(scene, sound);
  if (index % 1000 !== 20) continue;
  // The buffers that one collection finds are not counted as free until the next.
  globalThis.gc?.(), globalThis.gc?.();
  const { heapUsed, external } = Deno.memoryUsage();
  console.log(heapUsed + external);
}
await recorder.finish();
