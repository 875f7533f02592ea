// EMPATH's time for a frame and its memory, with an hour of experience.

import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { empathize, phiSpace, type ProprioceptionEntry, run, seededRandom } from "../../mod.ts";
import { freePlay } from "../../scripts/worm/free_play.ts";
import { loadWorm, senses } from "../../scripts/worm/worm.ts";
import type { Row } from "../row.ts";

type Posture = readonly ProprioceptionEntry[];

const MINUTE = 3600;

async function play(seed: number, minutes: number): Promise<Posture[]> {
  const { world, act } = freePlay(await loadWorm(), seed);
  return [...run(world, { senses, act, frames: minutes * MINUTE }).map((f) => f.senses.joints)];
}

/**
 * Some play at each amplitude in turn, where 0 is a rest. All of it trembles a little, so that no
 * two frames are alike and a rest strays over the bins' borders.
 */
function varied(
  played: readonly Posture[],
  amplitudes: readonly number[],
  seed: number,
): Posture[] {
  const random = seededRandom(seed);
  return amplitudes.flatMap((amplitude) =>
    played.map((joints) =>
      joints.map((joint) => ({
        ...joint,
        roll: amplitude * joint.roll + 0.0105 * (random() - 0.5),
      }))
    )
  );
}

function bytesInUse(): number {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  // The second collection waits for the first to give its buffers back.
  collect();
  collect();
  const { heapUsed, external } = Deno.memoryUsage();
  return heapUsed + external;
}

export default async function rows(): Promise<Row[]> {
  // Simulating an hour would take too long, so it is made of five minutes, twelve times over.
  const hour = varied(await play(1, 5), [1, 0.86, 0, 0.98, 0.88, 0, 0.96, 0.9, 0, 0.94, 0.92, 0], 1)
    .map((joints, index) => ({ index, time: index / 60, senses: { joints } }));
  const watched = varied(await play(2, 0.5), [1, 0, 0.95], 2);
  const kept: unknown[] = [];

  function measure(minutes: number, matcher: "path" | "thread") {
    const frames = hour.slice(0, minutes * MINUTE);
    const before = bytesInUse(), start = performance.now();
    const imagine = empathize(phiSpace(frames), { matcher });
    const seconds = (performance.now() - start) / 1000;
    const megabytes = (bytesInUse() - before) / 1e6;
    kept.push(frames, imagine);
    const times = watched.map((joints) => {
      const start = performance.now();
      imagine(joints);
      return performance.now() - start;
    }).sort((a, b) => a - b);
    const mean = times.reduce((sum, time) => sum + time) / times.length;
    return { seconds, megabytes, mean, slow: times[Math.floor(0.99 * times.length)] };
  }

  return (["path", "thread"] as const).flatMap((matcher): Row[] => {
    const [quarter, whole] = [15, 60].map((minutes) => measure(minutes, matcher));
    return [{
      work: `EMPATH, ${matcher} matcher: a frame, with an hour of experience`,
      detail: `99% within ${whole.slow.toFixed(2)} ms; ${quarter.mean.toFixed(3)} ms with a ` +
        `quarter of it; ${whole.seconds.toFixed(1)} s to index`,
      value: whole.mean,
      unit: " ms",
      atMost: 1,
    }, {
      work: `EMPATH, ${matcher} matcher: memory for four times the experience`,
      detail: `${whole.megabytes.toFixed(1)} MB against ${quarter.megabytes.toFixed(1)} MB, ` +
        "beside the frames themselves",
      value: whole.megabytes / quarter.megabytes,
      unit: "×",
      atMost: 4.5,
    }];
  });
}
