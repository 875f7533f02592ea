// @ts-check
/// <reference lib="dom" />
/** @import { SceneMessage } from "../live/messages.ts" */
/** @import { Send } from "./connection.js" */

import { byId, element, setOptions } from "./dom.js";

/** A slider stays where the hand put it for this long, while the simulation catches up. */
const SETTLING_MS = 400;
const LONGEST_NAME = 24;

/**
 * A slider for each muscle of the chosen body.
 * @param {Send} send
 */
export function createSliders(send) {
  const chooser = byId("body", HTMLSelectElement);
  /** @type {SceneMessage["bodies"]} */
  let bodies = [];
  /** @type {ReturnType<typeof slider>[]} */
  let sliders = [];
  let built = "";

  /**
   * @param {string} body
   * @param {SceneMessage["bodies"][number]["muscles"][number]} muscle
   */
  function slider(body, { name, neurons }) {
    const range = element("input", { type: "range", max: String(neurons), value: "0" });
    const figure = element("output", {}, "0");
    let moved = { at: -Infinity, frame: -1 }, newestFrame = 0;
    range.oninput = () => {
      moved = { at: performance.now(), frame: newestFrame };
      figure.value = range.value;
      send({ type: "input", input: { body, muscle: name, neurons: range.valueAsNumber } });
    };
    return {
      row: element("label", { title: name }, element("span", {}, name), range, figure),
      /** @type {(recruited: number, frame: number) => void} */
      show(recruited, frame) {
        newestFrame = frame;
        if (frame === moved.frame || performance.now() - moved.at < SETTLING_MS) return;
        figure.value = range.value = String(recruited);
      },
    };
  }

  function build() {
    const chosen = bodies.find(({ name }) => name === chooser.value);
    if (built === (built = JSON.stringify(chosen ?? null))) return;
    sliders = chosen?.muscles.map((muscle) => slider(chosen.name, muscle)) ?? [];
    const list = byId("sliders", HTMLElement);
    const letters = Math.max(0, ...chosen?.muscles.map(({ name }) => name.length) ?? []);
    list.style.setProperty("--name-width", `${0.85 * Math.min(letters, LONGEST_NAME) + 0.5}ch`);
    list.replaceChildren(...sliders.map(({ row }) => row));
  }
  chooser.addEventListener("change", build);

  return {
    chosenBody: () => chooser.value,

    /** @param {SceneMessage} sceneMessage */
    setScene(sceneMessage) {
      bodies = sceneMessage.bodies.filter(({ muscles }) => muscles.length > 0);
      setOptions(chooser, bodies.map(({ name }) => [name, name]));
      chooser.hidden = bodies.length < 2;
      build();
    },

    /** @type {(recruited: readonly number[], frame: number) => void} */
    update(recruited, frame) {
      recruited.forEach((neurons, i) => sliders[i]?.show(neurons, frame));
    },
  };
}
