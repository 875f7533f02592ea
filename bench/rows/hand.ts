import { floor, run, world } from "../../mod.ts";
import { act, CUES, loadHand, senses } from "../../scripts/hand/story.ts";
import { race, type Row, sum } from "../row.ts";

/** The hand's whole story, with every sense read in every frame. */
export default async function (): Promise<Row[]> {
  const scene = world([floor(), await loadHand()]);
  const { ms } = race(9, {
    ms(): void {
      for (const frame of run(scene, { frames: CUES.end, senses, act })) {
        for (const { distance } of frame.senses.skin) sum(distance);
        for (const { values } of frame.senses.sight) sum(values);
        for (const { samples } of frame.senses.ears) sum(samples);
      }
    },
  });
  return [{
    work: "Hand with all five senses: speed over real time",
    detail: `${(ms / CUES.end).toFixed(2)} ms a frame`,
    value: 1000 * CUES.end / 60 / ms,
    unit: "×",
    atLeast: 10,
  }];
}
