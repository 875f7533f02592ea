// @ts-check
/// <reference lib="dom" />
/** @import { Hello } from "../live/messages.ts" */
/** @import { Send } from "./connection.js" */

import { byId, element } from "./dom.js";

/** The buttons that these keys press, unless the key map has a use for them. */
const SHORTCUTS = new Map([["space", "pause"], [".", "step"]]);

/**
 * Sends presses and releases of the mapped keys, and shows each key as a button that does the same.
 * @param {Hello["keys"]} keys
 * @param {Send} send
 */
export function bindKeys(keys, send) {
  const buttons = new Map(keys.map(({ key, label }) => {
    const button = element("button", { type: "button" }, element("kbd", {}, key), label);
    button.onpointerdown = ({ pointerId }) => {
      button.setPointerCapture(pointerId);
      set(key, true);
    };
    button.onlostpointercapture = () => set(key, false);
    return [key, button];
  }));
  byId("keys", HTMLElement).append(...buttons.values());

  /**
   * @param {string} key
   * @param {boolean} pressed
   */
  function set(key, pressed) {
    const classes = buttons.get(key)?.classList;
    if (!classes || classes.contains("down") === pressed) return;
    classes.toggle("down", pressed);
    send({ type: "input", input: { key, pressed } });
  }

  /** @type {Map<string, string>} What each physical key typed: Shift may change before it is up. */
  const typed = new Map();
  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key === " " ? "space" : event.key.toLowerCase();
    const shortcut = SHORTCUTS.get(key);
    if (buttons.has(key)) {
      event.preventDefault();
      if (event.repeat) return;
      typed.set(event.code, key);
      set(key, true);
    } else if (shortcut && !(key === "space" && event.target !== document.body)) {
      event.preventDefault();
      byId(shortcut, HTMLElement).click();
    }
  });
  addEventListener("keyup", (event) => {
    const key = typed.get(event.code);
    if (key === undefined) return;
    event.preventDefault();
    typed.delete(event.code);
    set(key, false);
  });
  // A page that has lost the focus never hears of the release.
  addEventListener("blur", () => buttons.forEach((_, key) => set(key, false)));
}
