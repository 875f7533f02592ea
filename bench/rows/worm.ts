import { mujocoWorm } from "../mujoco_worm.ts";
import { compare, type Row } from "../row.ts";
import { crowdOf, sensing, stepping } from "../worms.ts";

const FRAMES = 640;

/** One worm with 1,920 feelers, beside MuJoCo and beside Rapier alone. */
export default function (): Row[] {
  const crowd = crowdOf(1);
  const runners = {
    ours: sensing(crowd),
    bare: stepping(crowd),
    peer: mujocoWorm(true),
    peerBare: mujocoWorm(false),
  };
  const perFrame = (name: keyof typeof runners) => (): number =>
    1000 * runners[name](FRAMES) / FRAMES;
  const { ours, bare, peer, peerBare } = compare(31, {
    ours: perFrame("ours"),
    bare: perFrame("bare"),
    peer: perFrame("peer"),
    peerBare: perFrame("peerBare"),
  });
  const both = (a: number, b: number): string =>
    `${a.toFixed(1)} µs a frame against ${b.toFixed(1)} µs`;
  return [
    {
      work: "Worm with touch, proprioception and muscles: speed over MuJoCo's",
      detail: both(ours, peer),
      value: peer / ours,
      unit: "×",
      atLeast: 2.5,
    },
    {
      work: "Worm: cost over Rapier's bare step",
      detail: both(ours, bare),
      value: ours / bare,
      unit: "×",
      atMost: 1.3,
    },
    {
      work: "Rapier's bare step: cost over MuJoCo's",
      detail: both(bare, peerBare),
      value: bare / peerBare,
      unit: "×",
    },
  ];
}
