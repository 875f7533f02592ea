import {
  body,
  box,
  creature,
  floor,
  hearing,
  play,
  run,
  seededRandom,
  sphere,
  tone,
  type Vec3,
  world,
} from "../../mod.ts";
import { race, type Row, sum } from "../row.ts";

const COUNT = 16, SECONDS = 2;

/** 16 humming balls and 16 balls with an ear, all bouncing about in a pen. */
export default function (): Row[] {
  const random = seededRandom(1), within = (size: number): number => size * (2 * random() - 1);
  const thrown = (name: string, i: number): { name: string; position: Vec3; velocity: Vec3 } => ({
    name: `${name}-${i}`,
    position: [i % 4 * 2 - 3, name === "ear" ? 0.5 : 1.5, (i >> 2) * 2 - 3],
    velocity: [within(5), within(2), within(5)],
  });
  const listener = creature({
    parts: [{ name: "ball", sphere: 0.3, restitution: 0.95 }],
    ears: [{ name: "ear", position: [0.3, 0, 0] }],
  });
  const ears = Array.from({ length: COUNT }, (_, i) => body(listener, thrown("ear", i)));
  const sources = ears.map((_, i) => sphere(0.3, { ...thrown("source", i), restitution: 0.95 }));
  const walls = [-5, 5].flatMap((at) => [
    box([1, 9, 10], { mass: 0, position: [at, 0, 0] }),
    box([10, 9, 1], { mass: 0, position: [0, 0, at] }),
  ]);
  const hums = sources.map((from, i) => play(tone(200 + 50 * i, 1), { from, loop: true }));
  const frames = run(world([floor(), ...walls, ...ears, ...sources]), {
    senses: Object.fromEntries(ears.map((each) => [each.name, hearing(each)])),
    act: ({ index }) => index === 0 && hums,
  });
  const { ms } = race(15, {
    ms(): void {
      for (let i = 0; i < 60 * SECONDS; i++) {
        for (const [{ samples }] of Object.values(frames.next().value!.senses)) sum(samples);
      }
    },
  });
  return [{
    work: "16 moving sources, 16 moving ears: speed over real time",
    detail: `${(ms / (60 * SECONDS)).toFixed(3)} ms a frame at 44.1 kHz, physics included`,
    value: 1000 * SECONDS / ms,
    unit: "×",
    atLeast: 20,
  }];
}
