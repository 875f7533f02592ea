import * as check from "../../model/check.ts";
import type { Frame } from "../../model/scene/readings.ts";
import type { Effects } from "../../physics/effects/effect.ts";

type KeyAction<Readings> = (pressed: boolean, frame: Frame<Readings>) => Effects;

/**
 * What each key does when it is pressed (`true`) and released (`false`): a function that gives
 * effects, alone or with a label for the page. A key is named by the character it types, in lower
 * case, or as `"space"`, `"enter"`, `"arrowup"` and the like.
 *
 * @example
 * ```ts
 * import { contract, type KeyMap, setGravity } from "@cortex/cortex";
 *
 * const keys: KeyMap = {
 *   f: { label: "flex", act: (pressed) => contract("worm", { "a-flex": pressed ? 40 : 0 }) },
 *   space: (pressed) => setGravity([0, pressed ? 0 : -9.81, 0]),
 * };
 * ```
 */
export type KeyMap<Readings = unknown> = Readonly<
  Record<
    string,
    ((pressed: boolean, frame: Frame<Readings>) => Effects) | {
      readonly label: string;
      readonly act: (pressed: boolean, frame: Frame<Readings>) => Effects;
    }
  >
>;

const NAMED_KEYS = [
  ...["space", "enter", "tab", "escape", "backspace", "delete", "shift", "home", "end"],
  ...["pageup", "pagedown", "arrowup", "arrowdown", "arrowleft", "arrowright"],
];

/** A key map, checked, with every key in the same form. */
export function bindings<Readings>(
  keys: KeyMap<Readings> = {},
): Map<string, { label: string; act: KeyAction<Readings> }> {
  return new Map(
    Object.entries(keys).map(([key, given]) => {
      const isCharacter = /^\S$/u.test(key) && key === key.toLowerCase();
      if (!isCharacter && !NAMED_KEYS.includes(key)) {
        const valid = `one character in lower case, or one of ${check.listed(NAMED_KEYS)}`;
        throw check.invalid("The name of a key", valid, key);
      }
      const binding = typeof given === "function" ? { label: "", act: given } : given;
      if (typeof binding?.act !== "function") {
        throw check.invalid(`The key "${key}"`, "a function or { label, act }", given);
      }
      return [key, { label: String(binding.label ?? ""), act: binding.act }];
    }),
  );
}
