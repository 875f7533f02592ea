// The trials of the report. Each gives figures for one seed, by measure and then by observer.

import {
  type Creature,
  empathize,
  floor,
  type Frame,
  imitate,
  type PhiSpace,
  phiSpace,
  run,
  type Vec3,
  world,
} from "../../mod.ts";
import { loadHand, senses as handSenses } from "../hand/story.ts";
import { freePlay } from "../worm/free_play.ts";
import { observerOf } from "../worm/observers.ts";
import { type Label, labelOf } from "../worm/predicates.ts";
import { scoreOf } from "../worm/score.ts";
import { eyesight, seedsOf, senseMeter, type Sight, trial, WATCHED_FRAMES } from "../worm/trial.ts";
import { type Feelings, HINGES, type Routine, senses } from "../worm/worm.ts";
import { nearestPosture, thresholds } from "./baselines.ts";
import { film } from "./footage.ts";
import { fidgetingHand, GAIT_ROUND, gaits, muscleNoise } from "./novel.ts";
import { accuracyOf, read, type Result, resultOf } from "./reading.ts";
import { FILM_FRAMES } from "./video.ts";

/** The observers, in the order of the report's columns. */
export const OBSERVERS = [
  "imitate",
  "path",
  "thread",
  "nearest",
  "thresholds",
  "commonest",
] as const;

/** Shares from 0 to 1, by measure and observer. */
export type Figures = Record<string, Partial<Record<typeof OBSERVERS[number], number>>>;

/** What the trials of one seed share. `scale` shortens them. */
export interface Setting {
  readonly worm: Creature;
  readonly experience: PhiSpace<Feelings>;
  readonly seed: number;
  readonly scale: number;
}

type Case = (setting: Setting) => Figures | Promise<Figures>;
type Measure = "accuracy" | "labels" | "touch" | "tension";

const MINUTE = 3600;

function wormCase(
  routine: (worm: Creature, seed: number) => Routine,
  length: number,
  measures: readonly Measure[],
  sightOf: (seed: number) => Sight = () => ({}),
): Case {
  return ({ worm, experience, seed, scale }) => {
    const seeds = seedsOf(seed), sight = { ...sightOf(seed), seed: seeds.noise };
    const { world, act } = routine(worm, seeds.watched);
    const frames = [...run(world, { senses, act, frames: Math.ceil(scale * length) })];
    using imitation = observerOf(worm, experience, "imitate");
    const trials = Object.entries({
      imitate: imitation,
      path: empathize(experience),
      thread: empathize(experience, { matcher: "thread" }),
      nearest: nearestPosture(experience.frames),
    }).map(([name, imagine]) => ({ name, ...trial(imagine, sight) }));
    for (const { watch } of trials) frames.forEach(watch);
    const figures: Record<Measure, Record<string, number>> = {
      accuracy: {},
      labels: {},
      touch: {},
      tension: {},
    };
    for (const { name, outcome } of trials) {
      const { accuracy, labelAccuracy, touch, tension } = outcome();
      figures.accuracy[name] = accuracy;
      figures.labels[name] = labelAccuracy;
      figures.touch[name] = touch.explained;
      figures.tension[name] = tension.explained;
    }
    const guesses = frames.map(eyesight(sight)).filter((joints) => joints !== undefined).map(
      thresholds(sight.every),
    );
    const plain = scoreOf(
      trials[0].verdicts.map(({ felt }, i) => ({ felt, imagined: guesses[i] })),
    );
    Object.assign(figures.accuracy, { thresholds: plain.accuracy, commonest: plain.baseline });
    figures.labels.thresholds = plain.labelAccuracy;
    return Object.fromEntries(measures.map((measure) => [measure, figures[measure]]));
  };
}

async function handCase({ seed, scale }: Setting): Promise<Figures> {
  const hand = await loadHand(), scene = world([floor(), hand]), seeds = seedsOf(seed);
  const { joints, skin, muscles } = handSenses, felt = { joints, skin, muscles };
  const fidget = (seed: number, length: number): Frame<Omit<Feelings, "parts">>[] => [
    ...run(scene, {
      senses: felt,
      act: fidgetingHand(hand, seed),
      frames: Math.ceil(scale * length),
    }),
  ];
  const experience = phiSpace(fidget(seeds.training, MINUTE / 2)),
    watched = fidget(seeds.watched, MINUTE / 6);
  using imitation = imitate(scene, hand, { senses: felt, experience, memory: 1 });
  const figures = { touch: {} as Record<string, number>, tension: {} as Record<string, number> };
  const observers = {
    imitate: imitation,
    path: empathize(experience),
    thread: empathize(experience, { matcher: "thread" }),
    nearest: nearestPosture(experience.frames),
  };
  for (const [name, imagine] of Object.entries(observers)) {
    const meter = senseMeter();
    for (const { senses, time } of watched) {
      meter.add(senses, imagine({ joints: senses.joints, time }).at(-1)!.senses);
    }
    figures.touch[name] = meter.read().touch.explained;
    figures.tension[name] = meter.read().tension.explained;
  }
  return figures;
}

function filmCase(viewpoint: Vec3): Case {
  return async ({ worm, experience, seed, scale }) => {
    const footage = film(worm, seedsOf(seed).watched, viewpoint),
      count = Math.ceil(scale * FILM_FRAMES);
    using imitation = observerOf(worm, experience, "imitate");
    const results: Result[] = [], joints: Feelings["joints"][] = [];
    for await (const reading of read(worm, experience, empathize(experience), footage, count)) {
      results.push(resultOf(reading));
      joints.push(reading.alignment.joints);
    }
    const [nearest, plain] = [nearestPosture(experience.frames), thresholds(2)];
    const share = (labelAt: (i: number) => Label): number =>
      results.filter(({ truth }, i) => labelAt(i) === truth!.label).length / results.length;
    return {
      labels: {
        imitate: share((i) => labelOf(imitation({ joints: joints[i], time: i / footage.fps }))),
        path: accuracyOf(results).labelAccuracy,
        nearest: share((i) => labelOf(nearest({ joints: joints[i], time: i / footage.fps }))),
        thresholds: share((i) => plain(joints[i]).label),
      },
    };
  };
}

/** The trials by name. */
export const CASES: Record<string, Case> = {
  "Unseen gaits": wormCase(gaits, GAIT_ROUND, ["accuracy", "touch", "tension"]),
  "The same but the standing wave": wormCase(
    (worm, seed) => gaits(worm, seed, "standing"),
    5 / 6 * GAIT_ROUND,
    ["accuracy"],
  ),
  "Muscle noise": wormCase(muscleNoise, MINUTE / 3, ["touch", "tension"]),
  "Hand": handCase,
  "Usual trial": wormCase(freePlay, WATCHED_FRAMES, ["accuracy", "labels", "touch", "tension"]),
  "At 30 frames a second": wormCase(freePlay, MINUTE, ["accuracy"], () => ({ every: 2 })),
  "At 15 frames a second": wormCase(freePlay, MINUTE, ["accuracy"], () => ({ every: 4 })),
  "One joint unseen": wormCase(
    freePlay,
    MINUTE,
    ["accuracy"],
    (seed) => ({ unseen: HINGES[seed % 4] }),
  ),
  "Noise of 0.02 rad": wormCase(freePlay, MINUTE, ["accuracy", "labels"], () => ({ noise: 0.02 })),
  "Film from the side": filmCase([8, 3, 2]),
  "Film from above": filmCase([-4, 8, -3]),
};
