// An experiment for a batch: where the ball of a snapshot is at frame 59.
import { loadEngine, pose, run } from "../../mod.ts";

export default async function (fork) {
  await loadEngine(fork.engine);
  return run(fork, { senses: { at: pose("ball") } }).find(({ index }) => index === 59).senses.at;
}
