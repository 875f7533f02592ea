import { floor, loadEngine, run, type World, world } from "../../mod.ts";
import { act, CUES, loadHand, senses } from "../../scripts/hand/story.ts";
import { race, type Row, sum } from "../row.ts";

/** The hand's whole story on each engine, with every sense read in every frame. */
export default async function (): Promise<Row[]> {
  const bodies = [floor(), await loadHand()];
  const story = (engine: World["engine"]) => (): void => {
    for (const frame of run(world(bodies, { engine }), { frames: CUES.end, senses, act })) {
      for (const { distance } of frame.senses.skin) sum(distance);
      for (const { values } of frame.senses.sight) sum(values);
      for (const { samples } of frame.senses.ears) sum(samples);
    }
  };
  const times = race(9, { MuJoCo: story(await loadEngine("mujoco")), Rapier: story("default") });
  const fastest = Math.min(...Object.values(times));
  return Object.entries(times).map(([engine, ms]) => ({
    work: `Hand with all five senses on ${engine}: speed over real time`,
    detail: `${(ms / CUES.end).toFixed(2)} ms a frame`,
    value: 1000 * CUES.end / 60 / ms,
    unit: "×",
    atLeast: ms === fastest ? 30 : 10,
  }));
}
