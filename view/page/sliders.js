// @ts-check
/// <reference lib="dom" />
/** @import { SceneMessage, Update } from "../live/messages.ts" */
/** @import { Input } from "../live/replay_file.ts" */
/** @import { Send } from "./connection.js" */

import { byId, element, setOptions } from "./dom.js";

/** A slider stays where it was put for this long, while the simulation catches up. */
const SETTLING_MS = 400;
const MAX_NAME_LENGTH = 24;

/**
 * A slider for each muscle and motor of the chosen body.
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
   * @param {string} name
   * @param {{ min: number, max: number, step: number | "any" }} span
   * @param {(value: number) => Input} inputOf
   */
  function slider(name, { min, max, step }, inputOf) {
    const range = element("input", {
      type: "range",
      min: `${min}`,
      max: `${max}`,
      step: `${step}`,
      value: "0",
    });
    const figure = element("output", {});
    /** @param {number | null} value */
    const label = (value) => figure.value = value === null ? "idle" : String(+value.toFixed(2) + 0);
    let moved = { at: -Infinity, frame: -1 }, newestFrame = 0;
    range.oninput = () => {
      moved = { at: performance.now(), frame: newestFrame };
      label(range.valueAsNumber);
      send({ type: "input", input: inputOf(range.valueAsNumber) });
    };
    return {
      row: element(
        "label",
        { title: name, className: step === "any" ? "motor" : "" },
        element("span", {}, name),
        range,
        figure,
      ),
      /** @type {(value: number | null, frame: number) => void} */
      show(value, frame) {
        newestFrame = frame;
        if (frame === moved.frame || performance.now() - moved.at < SETTLING_MS) return;
        range.value = String(value ?? 0);
        label(value);
      },
    };
  }

  function build() {
    const chosen = bodies.find(({ name }) => name === chooser.value);
    if (built === (built = JSON.stringify(chosen ?? null))) return;
    const { name: body = "", muscles = [], motors = [] } = chosen ?? {};
    sliders = [
      ...muscles.map(({ name, neurons: max }) =>
        slider(name, { min: 0, max, step: 1 }, (neurons) => ({ body, muscle: name, neurons }))
      ),
      ...motors.map(({ name, range: [min, max] }) =>
        slider(name, { min, max, step: "any" }, (value) => ({ body, motor: name, value }))
      ),
    ];
    const list = byId("sliders", HTMLElement);
    const letters = Math.max(0, ...[...muscles, ...motors].map(({ name }) => name.length));
    list.style.setProperty("--name-width", `${0.85 * Math.min(letters, MAX_NAME_LENGTH) + 0.5}ch`);
    list.replaceChildren(...sliders.map(({ row }) => row));
  }
  chooser.addEventListener("change", build);

  return {
    chosenBody: () => chooser.value,

    /** @param {SceneMessage} sceneMessage */
    setScene(sceneMessage) {
      bodies = sceneMessage.bodies.filter(({ muscles, motors }) =>
        muscles.length + motors.length > 0
      );
      setOptions(chooser, bodies.map(({ name }) => [name, name]));
      chooser.hidden = bodies.length < 2;
      build();
    },

    /** @param {Update} update */
    update({ recruited, targets, index }) {
      [...recruited, ...targets].forEach((value, i) => sliders[i]?.show(value, index));
    },
  };
}
