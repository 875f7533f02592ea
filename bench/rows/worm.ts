import { loadEngine } from "../../mod.ts";
import { mujocoWorm, nativeWorm } from "../mujoco_worm.ts";
import { compare, median, type Row } from "../row.ts";
import { crowdOf, type Runner, sensing, stepping } from "../worms.ts";

const FRAMES = 640;

/** A frame's microseconds. */
function timed(runner: Runner): () => number {
  return () => 1000 * runner(FRAMES) / FRAMES;
}

function both(a: number, b: number): string {
  return `${a.toFixed(1)} µs a frame against ${b.toFixed(1)} µs`;
}

/** Our worm on MuJoCo and the native peer take turns. */
async function nativeRow(ours: () => number): Promise<Row> {
  const row = { work: "Worm on MuJoCo: speed over native MuJoCo's", unit: "×", atLeast: 3 };
  const own: number[] = [], native: number[] = [];
  let version = "";
  for (let round = 0; round < 7; round++) {
    const peer = await nativeWorm(2 * FRAMES);
    if (!peer) return { ...row, value: NaN, detail: "It needs python3 and `pip install mujoco`." };
    version = peer.version;
    native.push(peer.microseconds);
    own.push(ours(), ours(), ours());
  }
  const [a, b] = [median(own), median(native)];
  return { ...row, value: b / a, detail: `${both(a, b)} in MuJoCo ${version}` };
}

/** One worm with 1,920 feelers on each engine, beside plain MuJoCo at the same time step. */
export default async function (): Promise<Row[]> {
  const onRapier = crowdOf(1), onMujoco = crowdOf(1, await loadEngine("mujoco"));
  const work = {
    rapier: timed(sensing(onRapier)),
    rapierBare: timed(stepping(onRapier)),
    mujoco: timed(sensing(onMujoco)),
    mujocoBare: timed(stepping(onMujoco)),
    peer: timed(mujocoWorm(true)),
    peerBare: timed(mujocoWorm(false)),
  };
  const { rapier, rapierBare, mujoco, mujocoBare, peer, peerBare } = compare(31, work);
  const speed = (name: string, ours: number, atLeast: number): Row => ({
    work: `Worm on ${name}, with touch, proprioception and muscles: speed over MuJoCo WASM's`,
    detail: both(ours, peer),
    value: peer / ours,
    unit: "×",
    atLeast,
  });
  const cost = (name: string, ours: number): Row => ({
    work: `The worm's bare step on ${name}: cost over plain MuJoCo WASM's`,
    detail: both(ours, peerBare),
    value: ours / peerBare,
    unit: "×",
  });
  return [
    speed("MuJoCo", mujoco, 4),
    await nativeRow(work.mujoco),
    speed("Rapier", rapier, 2),
    {
      work: "Worm on Rapier: cost over its bare step",
      detail: both(rapier, rapierBare),
      value: rapier / rapierBare,
      unit: "×",
      atMost: 1.3,
    },
    cost("MuJoCo", mujocoBare),
    cost("Rapier", rapierBare),
  ];
}
