// The simplest creature that EMPATH can know: one joint, and no physics.
import { phiSpace } from "../../mod.ts";

export const knee = (roll) => [{ name: "knee", heading: 0, pitch: 0, roll }];

export const kneeFrames = (rolls) =>
  rolls.map((roll, index) => ({ index, time: index / 60, senses: { joints: knee(roll) } }));

export const kneeSpace = (rolls) => phiSpace(kneeFrames(rolls));
