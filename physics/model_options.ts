// MuJoCo has one set of options for a world, however many MJCF models are in it.

import * as check from "../model/check.ts";
import type { Mjcf } from "../model/creature/mjcf.ts";
import { memo } from "../model/memo.ts";
import type { Body } from "../model/scene/scene.ts";

/** What a model sets in `<option>` and `<flag>`, spelt so that equal numbers are equal text. */
const optionsOf = memo(({ xml, timestep, gravity }: Mjcf): Map<string, string> => {
  const options = new Map<string, string>();
  for (const [tag] of xml.matchAll(/<(?:option|flag)\s[^>]*>/g)) {
    for (const [, name, value] of tag.matchAll(/(\w+)="([^"]*)"/g)) {
      options.set(
        name,
        value.trim().split(/\s+/).map((word) => isNaN(+word) ? word : +word).join(),
      );
    }
  }
  return options.set("timestep", String(timestep)).set("gravity", gravity.join());
});

/** A world is often run many times over. */
const warned = new Set<string>();

/** Says, once, which options hold where the MJCF models among some bodies set them differently. */
export function warnOfModelOptions(bodies: readonly Body[]): void {
  const [first, ...others] = bodies.map(({ creature }) => creature).filter(({ mjcf }) => mjcf);
  for (const other of others) {
    const [held, own] = [optionsOf(first.mjcf!), optionsOf(other.mjcf!)];
    const differing = [...new Set([...held.keys(), ...own.keys()])]
      .filter((name) => held.get(name) !== own.get(name)).sort();
    const warning = `The models "${first.name}" and "${other.name}" differ in the options ` +
      `${check.listed(differing)}. The shortest time step and the world's gravity hold for all ` +
      `bodies, and otherwise the options of "${first.name}", which comes first.`;
    if (differing.length === 0 || warned.has(warning)) continue;
    warned.add(warning);
    console.warn(warning);
  }
}
