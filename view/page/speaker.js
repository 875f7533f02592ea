// @ts-check
/// <reference lib="dom" />
/** @import { SceneMessage, ClientSettings } from "../live/messages.ts" */

import { byId, setOptions } from "./dom.js";

/** Sound is played this many seconds late, which smooths over uneven arrival. */
const LATENCY = 0.1;
/** Sound that would play later than this is dropped, to stay in step with the picture. */
const LATEST = 0.4;

/** Plays what the chosen ear, or the camera, hears. */
export function createSpeaker() {
  const chooser = byId("ear", HTMLSelectElement);
  /** @type {AudioContext | undefined} */
  let context;
  let next = 0;

  return {
    /** @type {(camera?: [number, number, number]) => ClientSettings["ear"]} */
    chosenEar(position) {
      if (chooser.value === "camera") return position && { position };
      return chooser.value ? JSON.parse(chooser.value) : undefined;
    },

    /** @param {SceneMessage} sceneMessage */
    setScene({ bodies }) {
      const ears = bodies.flatMap(({ name: body, ears }) =>
        ears.map((
          name,
        ) => /** @type {const} */ ([`${body} · ${name}`, JSON.stringify({ body, name })]))
      );
      setOptions(chooser, [["Off", ""], ["At the camera", "camera"], ...ears]);
    },

    /**
     * Queues one frame's sound. It slows and deepens with the simulation.
     * @param {{ rate: number, samples: Float32Array }} sound
     * @param {number} speed
     */
    play({ rate, samples }, speed) {
      // At the ear's own rate, frames join without a click. Browsers take 8 to 96 kHz.
      const sampleRate = Math.min(96000, Math.max(8000, rate));
      context ??= new AudioContext({ sampleRate });
      const now = context.currentTime;
      if (next < now) next = Math.round((now + LATENCY) * sampleRate) / sampleRate;
      if (next > now + LATEST || samples.length === 0) return;
      const buffer = new AudioBuffer({ length: samples.length, sampleRate });
      buffer.getChannelData(0).set(samples);
      const playbackRate = speed * rate / sampleRate;
      const source = new AudioBufferSourceNode(context, { buffer, playbackRate });
      source.connect(context.destination);
      source.start(next);
      next += samples.length / rate / speed;
    },
  };
}
