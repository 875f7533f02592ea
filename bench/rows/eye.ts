// One full RGB eye on the CPU, beside three.js on gl. The peer is timed inside Node, from setting
// the poses to having the pixels, so our pipe costs it nothing.

import {
  type Backend,
  type Body,
  run,
  type Sense,
  type State,
  vision,
  type VisionEntry,
  world,
} from "../../mod.ts";
import { CPU } from "../../senses/vision/cpu/render.ts";
import { type Child, startChild } from "../../senses/vision/gl/child.ts";
import { painterSource } from "../../senses/vision/gl/program.ts";
import { type Request, requester } from "../../senses/vision/gl/request.ts";
import { sceneOf } from "../../senses/vision/scene.ts";
import { heap, robot, watcher } from "../eye_scenes.ts";
import { median, type Row, sum } from "../row.ts";

interface Case {
  /** What is seen, and how. */
  readonly what: string;
  readonly bodies: () => Body[];
  readonly side: number;
  readonly shadows?: boolean;
  /** Only each nth frame is drawn, where the peer is slow. */
  readonly every?: number;
  readonly atLeast: number;
}

const FRAMES = 90;
const ROUNDS = 11;
const CASES: Case[] = [
  { what: "plain colours", bodies: () => heap(false), side: 64, atLeast: 4 },
  { what: "plain colours", bodies: () => heap(false), side: 256, atLeast: 1.5 },
  { what: "textures", bodies: () => heap(true), side: 64, atLeast: 6 },
  { what: "textures", bodies: () => heap(true), side: 256, atLeast: 2 },
  {
    what: "textures and shadows",
    bodies: () => heap(true),
    side: 256,
    shadows: true,
    every: 5,
    atLeast: 4,
  },
  { what: "a robot of 200,000 triangles", bodies: robot, side: 128, every: 3, atLeast: 2 },
];

/** Draws a list of requests, and answers with the milliseconds that it took. */
const TIMED_PEER = `async (load) => {
  const paint = await (${painterSource({ shading: "lambert", mipmaps: false })})(load);
  return (requests) => {
    const start = performance.now();
    for (const request of requests) paint(request);
    return new Uint8Array(Float64Array.of(performance.now() - start).buffer);
  };
}`;

function timeCpu(sight: Sense<VisionEntry[]>, states: readonly State[]): number {
  let seen = 0;
  const start = performance.now();
  for (const state of states) for (const { values } of sight(state)) seen += sum(values);
  const elapsed = performance.now() - start;
  if (!(seen > 0)) throw new Error("The eye saw nothing.");
  return elapsed / states.length;
}

/** The peer's milliseconds for each of some states. */
type PeerTimer = (eye: Body, states: readonly State[], shadows?: boolean) => number;

function peerTimer({ ask }: Child): PeerTimer {
  const requestFor = requester();
  return (eye, states, shadows) => {
    const requests: Request[] = [];
    const backend: Backend = {
      render(state, shot) {
        requests.push(requestFor(sceneOf(state), shot));
        return CPU.render(state, shot);
      },
    };
    states.forEach(vision(eye, { backend, shadows }));
    return new Float64Array(ask(requests, 8).slice().buffer)[0] / states.length;
  };
}

/** A case's row. In place of a peer there may be the reason why there is none. */
function measure(
  { what, bodies, side, shadows, every = 1, atLeast }: Case,
  peer: PeerTimer | string,
): Row {
  const eye = watcher(side), scene = world([eye, ...bodies()]);
  const rounds = Array.from({ length: ROUNDS + 1 }, () => {
    // New states each round, or what the eye works out about one would be there already.
    const frames = run(scene, { frames: FRAMES, senses: { state: (state: State) => state } });
    const states = frames.filter(({ index }) => index % every === 0).map(({ senses }) =>
      senses.state
    ).toArray();
    const ours = timeCpu(vision(eye, { shadows }), states);
    return [ours, typeof peer === "string" ? NaN : peer(eye, states, shadows)];
  }).slice(1);
  const [ours, theirs] = [0, 1].map((i) => median(rounds.map((round) => round[i])));
  const work = `RGB eye of ${side} × ${side} on ${what}`;
  if (typeof peer === "string") {
    return { work, detail: `no peer. ${peer}`, value: ours, unit: " ms" };
  }
  return {
    work: `${work}, against three.js on gl`,
    detail: `${ours.toFixed(2)} ms against ${theirs.toFixed(2)} ms`,
    // Each round's own ratio, since the machine's speed drifts between rounds.
    value: median(rounds.map(([cpu, gl]) => gl / cpu)),
    unit: "×",
    atLeast,
  };
}

export default function (): Promise<Row[]> {
  const folder = `${import.meta.dirname}/../..`;
  const child = startChild(TIMED_PEER, { node: "node", folder, timeout: 60 });
  let peer: PeerTimer | string = peerTimer(child);
  try {
    child.ask([], 8);
  } catch (error) {
    peer = (error as Error).message;
  }
  const rows = CASES.map((each) => measure(each, peer));
  child.close();
  return Promise.resolve(rows);
}
