import { importRapierBuild, RAPIER } from "../../deps.ts";
import * as check from "../../model/check.ts";
import type { Engine } from "../../model/scene/scene.ts";
import type { Quat, Vec3 } from "../../model/math/vector.ts";

/** The module of one of Rapier's builds. They all have the same interface. */
export type Rapier = typeof RAPIER;

/** The names of the builds. */
export const ENGINES: readonly Engine[] = ["default", "simd", "deterministic"];

await RAPIER.init();

const loaded = new Map<Engine, Rapier>([["default", RAPIER]]);
// A second `init` would replace the WebAssembly instance under the worlds that run on it.
const loading = new Map<Engine, Promise<void>>();

/**
 * Loads another build of Rapier and returns its name, for the `engine` option of `world`.
 * `"simd"` is faster on crowded worlds; `"deterministic"` steps alike on every platform.
 *
 * @example
 * ```ts
 * import { floor, loadEngine, world } from "@cortex/cortex";
 *
 * const arena = world([floor()], { engine: await loadEngine("simd") });
 * ```
 */
export async function loadEngine(engine: Engine): Promise<Engine> {
  if (!ENGINES.includes(engine)) throw check.unknownName("Cortex", "engine", engine, ENGINES);
  if (engine === "default") return engine;
  if (!loading.has(engine)) loading.set(engine, load(engine));
  await loading.get(engine);
  return engine;
}

async function load(engine: Exclude<Engine, "default">): Promise<void> {
  const { default: rapier } = await importRapierBuild[engine]() as { default: Rapier };
  await rapier.init();
  loaded.set(engine, rapier);
}

/** A build that has been loaded. */
export function rapierOf(engine: Engine): Rapier {
  const rapier = loaded.get(engine);
  if (rapier) return rapier;
  throw new Error(
    `The world runs on the "${engine}" engine, which is not loaded. ` +
      `Call \`await loadEngine("${engine}")\` first, in each worker too.`,
  );
}

/** Our vector in Rapier's form. */
export function toRapierVector(v: Vec3): RAPIER.Vector {
  return { x: v[0], y: v[1], z: v[2] };
}

/** Our rotation in Rapier's form. */
export function toRapierRotation(q: Quat): RAPIER.Rotation {
  return { x: q[0], y: q[1], z: q[2], w: q[3] };
}

/** Rapier's vector in our form. */
export function fromRapierVector({ x, y, z }: RAPIER.Vector): Vec3 {
  return [x, y, z];
}

/** Rapier's rotation in our form. */
export function fromRapierRotation({ x, y, z, w }: RAPIER.Rotation): Quat {
  return [x, y, z, w];
}
