// One full RGB eye on the CPU, beside three.js on gl. The peer is timed inside Node, from setting
// the poses to having the pixels, so our pipe costs it nothing.

import * as cortex from "../../mod.ts";
import type { Backend, Body, Sense, State, VisionEntry } from "../../mod.ts";
import { CPU } from "../../senses/vision/cpu/render.ts";
import { type Child, startChild } from "../../senses/vision/gl/child.ts";
import { painterSource } from "../../senses/vision/gl/program.ts";
import { type Request, requester } from "../../senses/vision/gl/request.ts";
import { median, type Row, sum } from "../row.ts";

const { body, box, creature, floor, fullRetina, run, seededRandom, sphere, vision, world } = cortex;

const FRAMES = 90;
const ROUNDS = 11;
const SIZES = [{ side: 64, atLeast: 4 }, { side: 256, atLeast: 1.5 }];

/** Draws a list of requests, and answers with the milliseconds that it took. */
const TIMED_PEER = `async (load) => {
  const paint = await (${painterSource({ shading: "lambert", mipmaps: false })})(load);
  return (requests) => {
    const start = performance.now();
    for (const request of requests) paint(request);
    return new Uint8Array(Float64Array.of(performance.now() - start).buffer);
  };
}`;

/** Ten boxes and ten spheres that fall into a heap, which fills much of the eye's field. */
function heap(): Body[] {
  const random = seededRandom(1);
  return Array.from({ length: 20 }, (_, i) => {
    const layer = i >> 2, column = i % 4;
    const position = [5 + random(), 0.5 + 0.85 * layer, column - 1.6 + random() / 5] as const;
    const options = { position, color: Math.floor(0xffffff * random()) };
    return (layer + column) % 2 ? box([0.7, 0.7, 0.7], options) : sphere(0.4, options);
  });
}

function watcher(side: number): Body {
  const retina = fullRetina(side, side);
  const retinas = { red: retina, green: retina, blue: retina };
  const spec = { name: "head", sphere: 0.1, mass: 0 };
  const made = creature({ parts: [spec], eyes: [{ name: "eye", position: [0, 0, 0], retinas }] });
  return body(made, { position: [0, 1.2, 0] });
}

function timeCpu(sight: Sense<VisionEntry[]>, states: readonly State[]): number {
  let seen = 0;
  const start = performance.now();
  for (const state of states) for (const { values } of sight(state)) seen += sum(values);
  const elapsed = performance.now() - start;
  if (!(seen > 0)) throw new Error("The eye saw nothing.");
  return elapsed / states.length;
}

/** Gives a function that times the peer on what an eye sees in some states. */
function peerTimer({ ask }: Child): (eye: Body, states: readonly State[]) => number {
  const requestFor = requester();
  return (eye, states) => {
    const requests: Request[] = [];
    const backend: Backend = {
      render: (state, shot) => (requests.push(requestFor(state, shot)), CPU.render(state, shot)),
    };
    states.forEach(vision(eye, { backend }));
    return new Float64Array(ask(requests, 8).slice().buffer)[0] / states.length;
  };
}

export default function (): Promise<Row[]> {
  const folder = `${import.meta.dirname}/../..`;
  const child = startChild(TIMED_PEER, { node: "node", folder, timeout: 60 });
  const timePeer = peerTimer(child);
  let absence: string | undefined;
  try {
    child.ask([], 8);
  } catch (error) {
    absence = (error as Error).message;
  }

  const rows = SIZES.map(({ side, atLeast }): Row => {
    const eye = watcher(side), scene = world([floor(), eye, ...heap()]);
    const rounds = Array.from({ length: ROUNDS + 1 }, () => {
      // New states each round, or what the eye works out about one would be there already.
      const frames = run(scene, { frames: FRAMES, senses: { state: (state: State) => state } });
      const states = frames.map(({ senses }) => senses.state).toArray();
      return [timeCpu(vision(eye), states), absence ? NaN : timePeer(eye, states)];
    }).slice(1);
    const [ours, theirs] = [0, 1].map((i) => median(rounds.map((round) => round[i])));
    const work = `RGB eye of ${side} × ${side}`;
    if (absence) return { work, detail: `no peer. ${absence}`, value: ours, unit: " ms" };
    const detail = `${ours.toFixed(2)} ms against ${theirs.toFixed(2)} ms`;
    return {
      work: `${work}, against three.js on gl`,
      detail,
      // Each round's own ratio, since the machine's speed drifts between rounds.
      value: median(rounds.map(([cpu, peer]) => peer / cpu)),
      unit: "×",
      atLeast,
    };
  });
  child.close();
  return Promise.resolve(rows);
}
