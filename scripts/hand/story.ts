// What the hand does: it makes a fist and opens, a block appears with a tone, the hand flings it.

import {
  type Body,
  body,
  box,
  contract,
  type Effects,
  hearing,
  loadCreature,
  movement,
  play,
  proprioception,
  spawn,
  tone,
  touch,
  vision,
} from "../../mod.ts";

/** The hand, lying palm up at the origin with its fingers towards −Z. */
export async function loadHand(): Promise<Body> {
  return body(await loadCreature(new URL("../../fixtures/hand/hand.glb", import.meta.url)));
}

/** The five senses of the hand. */
export const senses = {
  skin: touch("hand"),
  sight: vision("hand"),
  ears: hearing("hand"),
  joints: proprioception("hand"),
  muscles: movement("hand"),
};

/** The frames at which each thing begins. */
export const CUES = { curl: 15, open: 135, block: 195, launch: 270, relax: 282, end: 360 } as const;

/** The fingers, in the order in which they curl. */
export const FINGERS = ["little", "ring", "middle", "index", "thumb"] as const;

/** The pitch of the tone that announces the block. */
export const CHIME_HZ = 660;

const block = box([0.032, 0.032, 0.032], {
  name: "block",
  mass: 0.015,
  color: "red",
  position: [0, 0.07, -0.105],
});
const chime = tone(CHIME_HZ, 0.4);

/** Sets a finger's flexors, from the knuckle to the tip. */
export function flex(finger: string, neurons: readonly number[]): Effects {
  return contract(
    "hand",
    Object.fromEntries(neurons.map((n, i) => [`${finger}-${i + 1}-flex`, n])),
  );
}

const FIST = { finger: [33, 35, 26], thumb: [24, 27, 24] };

/** Closes a finger by a share of a fist. */
export function curl(finger: string, share: number): Effects {
  // Each neuron is stronger than the last, so tension grows with the square of their number.
  const effort = Math.sqrt(Math.max(0, Math.min(1, share)));
  return flex(finger, FIST[finger === "thumb" ? "thumb" : "finger"].map((n) => n * effort));
}

/** The controller. */
export function act({ index }: { readonly index: number }): Effects {
  if (index < CUES.open) return FINGERS.map((f, i) => curl(f, (index - CUES.curl - 12 * i) / 40));
  if (index < CUES.block) return FINGERS.map((f) => curl(f, 1 - (index - CUES.open) / 30));
  if (index === CUES.block) return [spawn(block), play(chime, { from: block, gain: 0.5 })];
  if (index === CUES.launch) return FINGERS.slice(0, 4).map((finger) => flex(finger, [40, 14, 10]));
  return index === CUES.relax && FINGERS.map((finger) => curl(finger, 0));
}
