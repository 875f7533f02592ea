// Simple observers, to set EMPATH's figures beside.

import { dominantFrequency, type Frame, isStill, type ProprioceptionEntry } from "../../mod.ts";
import type { Label } from "../worm/predicates.ts";
import type { Verdict } from "../worm/score.ts";

type Joints = readonly ProprioceptionEntry[];

const AXES = ["heading", "pitch", "roll"] as const;

/** Imagines, for each frame, the one of `lived` whose angles are nearest. */
export function nearestPosture<Felt extends { readonly joints: Joints }>(
  lived: readonly Frame<Felt>[],
  fps = 60,
): (observation: { joints: Joints; time: number }) => Frame<Felt>[] {
  const names = lived[0].senses.joints.map(({ name }) => name), size = AXES.length * names.length;
  const known = Float32Array.from(
    lived.flatMap(({ senses }) =>
      senses.joints.flatMap((joint) => AXES.map((axis) => joint[axis]))
    ),
  );
  let imagined: Frame<Felt>[] = [], count = 0;
  return ({ joints, time }) => {
    const places = joints.flatMap(({ name }) =>
      AXES.map((_, i) => AXES.length * names.indexOf(name) + i)
    );
    const angles = joints.flatMap((joint) => AXES.map((axis) => joint[axis]));
    let nearest = 0, least = Infinity;
    for (let index = 0; index < lived.length; index++) {
      let sum = 0;
      for (let i = 0; i < angles.length && sum < least; i++) {
        sum += (known[index * size + places[i]] - angles[i]) ** 2;
      }
      if (sum < least) [nearest, least] = [index, sum];
    }
    for (; count <= Math.round(time * fps); count++) {
      imagined = [...imagined.slice(-99), lived[nearest]];
    }
    return imagined;
  };
}

/**
 * Names the worm's action by thresholds on its angles alone, of which it sees one frame in `every`.
 */
export function thresholds(every = 1): (joints: Joints) => Verdict {
  const recent: Joints[] = [], window = Math.round(64 / every);
  return (joints) => {
    if (recent.push(joints) > window) recent.shift();
    const angles = joints.map(({ roll }) => roll), first = recent.map(([{ roll }]) => roll);
    const swings = (half: number[]): boolean => Math.max(...half) - Math.min(...half) > 0.01;
    const curled = angles.every((angle) => Math.sin(angle) > 0.64);
    const circle = angles.reduce((sum, angle) => sum + angle) / angles.length > 1.23;
    const wiggling = first.length === window && dominantFrequency(first) === 2 &&
      swings(first.slice(0, window / 2)) && swings(first.slice(window / 2));
    const holds: [Label, boolean][] = [
      ["grand circle", circle],
      ["curled", curled],
      ["wiggling", wiggling],
      ["draped", Math.min(...angles) < -0.2 && isStill(recent.slice(-Math.ceil(20 / every)))],
      ["resting", angles.every((angle) => Math.abs(angle) < 0.02)],
    ];
    const label = holds.find(([, isSo]) => isSo)?.[0] ?? "unknown";
    return { label, answers: [circle, curled, wiggling].map(Number).join("") };
  };
}
