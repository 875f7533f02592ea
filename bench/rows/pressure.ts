import {
  contract,
  floor,
  loadEngine,
  pressure,
  type Sense,
  simulate,
  sphere,
  touch,
  world,
} from "../../mod.ts";
import { loadHand } from "../../scripts/hand/story.ts";
import { compare, type Row } from "../row.ts";

const FRAMES = 300;

/** The cost of reading `pressure`, contacts included, beside `touch`, while the hand grips a ball. */
export default async function (): Promise<Row[]> {
  const hand = await loadHand(), ball = sphere(0.025, { position: [0, 0.053, -0.03], mass: 0.05 });
  const flexors = hand.creature.muscles.filter(({ name }) => name.endsWith("flex"));
  return (["default", await loadEngine("mujoco")] as const).map((engine): Row => {
    // Each sense has a run of its own, so that neither finds work done by the other.
    const reading = (sense: Sense<unknown>) => (): number => {
      using simulation = simulate(world([floor(), hand, ball], { engine }));
      let spent = 0;
      for (let i = 0; i < FRAMES; i++) {
        const state = simulation.step(
          contract(hand, Object.fromEntries(flexors.map(({ name }) => [name, i]))),
        );
        const start = performance.now();
        sense(state);
        spent += performance.now() - start;
      }
      return 1000 * spent / FRAMES;
    };
    const cost = compare(7, { pressure: reading(pressure(hand)), touch: reading(touch(hand)) });
    return {
      work: `Pressure on the hand (${engine} engine): cost over touch`,
      detail: `${cost.pressure.toFixed(0)} µs a frame against ${cost.touch.toFixed(0)} µs`,
      value: cost.pressure / cost.touch,
      unit: "×",
      atMost: 2,
    };
  });
}
