import { hearing, play, tone, vision } from "../../mod.ts";
import { compare, residentMegabytes, type Row, sum } from "../row.ts";
import { crowdOf, type Runner, sensing } from "../worms.ts";

const SECOND = 60, MINUTE = 60 * SECOND;
const hum = tone(220, 0.5);

/** A wiggling, humming worm that feels and hears each frame, and looks and chirps each second. */
function living(): Runner {
  const crowd = crowdOf(1), [worm] = crowd.worms, frames = sensing(crowd), { simulation } = frames;
  const [ears, eyes] = [hearing(worm), vision(worm)];
  simulation.step(play(hum, { from: worm, loop: true }));
  return (count) => {
    const start = performance.now();
    for (let i = 0; i < count; i++) {
      if (i % SECOND > 0) frames(1);
      else sum(eyes(simulation.step(play(hum, { from: worm, pitch: 2 })))[0].values);
      sum(ears(simulation.state)[0].samples);
    }
    return performance.now() - start;
  };
}

/** The end of an hour of simulated time, beside the first minute of another run. */
export default function (): Row[] {
  const old = living();
  const sizes = Array.from({ length: 60 }, () => (old(MINUTE), residentMegabytes()));
  const [before, after] = [sizes[0], sizes[59]], young = living();
  const ms = compare(59, { old: () => old(SECOND), young: () => young(SECOND) });
  return [{
    work: "After an hour: cost over the first minute's",
    detail: `${ms.old.toFixed(2)} ms a simulated second against ${ms.young.toFixed(2)} ms`,
    value: ms.old / ms.young,
    unit: "×",
    atMost: 1.1,
  }, {
    work: "After an hour: memory over the first minute's",
    detail: `${after.toFixed(0)} MB resident against ${before.toFixed(0)} MB`,
    value: after / before,
    unit: "×",
    atMost: 1.1,
  }];
}
