// @ts-check
/// <reference lib="dom" />
/** @import { Update } from "../live/messages.ts" */
/** @import { Send } from "./connection.js" */

import { byId, element, setText } from "./dom.js";

/**
 * Has the browser save a replay.
 * @param {string} json
 */
export function download(json) {
  const href = URL.createObjectURL(new Blob([json], { type: "application/json" }));
  element("a", { href, download: "replay.json" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * The bar at the top: pause, step, speed, the script's switch, saving and the clock.
 * @param {Send} send
 */
export function createTransport(send) {
  const speed = byId("speed", HTMLSelectElement);
  const script = byId("script", HTMLInputElement);
  const save = byId("save", HTMLButtonElement);
  /** @type {Update | undefined} */
  let last;

  byId("pause", HTMLElement).onclick = () => send({ type: "pause", paused: !last?.paused });
  byId("step", HTMLElement).onclick = () => send({ type: "step" });
  speed.onchange = () => send({ type: "speed", speed: JSON.parse(speed.value) });
  script.onchange = () => send({ type: "input", input: { script: script.checked } });
  save.onclick = () => send({ type: "save" });

  return {
    /** @param {Update} update */
    update(update) {
      // Only on a change, or a control would spring back before the server has heard of it.
      if (update.isScriptOn !== last?.isScriptOn) script.checked = update.isScriptOn;
      if (update.speed !== last?.speed) {
        speed.value = String(update.speed);
        if (!speed.value) speed.add(new Option(`${update.speed}×`, `${update.speed}`, false, true));
      }
      last = update;
      const pace = update.paused ? "paused" : `${update.measuredSpeed.toFixed(2)}× real time`;
      setText("pause", update.paused ? "Play" : "Pause");
      setText("status", `${pace} · frame ${update.index}`);
      setText("time", `${update.time.toFixed(2)} s`);
    },

    /**
     * Turns off the controls. The replay can still be saved, if the server sent it.
     * @param {string} status
     * @param {string} [replay]
     */
    end(status, replay) {
      setText("status", `${status} · frame ${last?.index ?? 0}`);
      for (const controls of document.querySelectorAll("fieldset")) controls.disabled = true;
      if (replay === undefined) save.disabled = true;
      else save.onclick = () => download(replay);
    },
  };
}
