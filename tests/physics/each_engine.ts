import { world } from "../../mod.ts";
import { ENGINES } from "../engines.ts";

/** Runs a test on each engine. It is given a `world` that builds on that engine. */
export function onEachEngine(name, check) {
  for (const engine of ENGINES) {
    const onEngine = (bodies, options) => world(bodies, { ...options, engine });
    Deno.test(`${name} (${engine})`, () => check(onEngine));
  }
}
