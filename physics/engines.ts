// The engines by name, and their loading.

import * as check from "../model/check.ts";
import type { Body, Engine } from "../model/scene/scene.ts";
import type { EngineModule } from "./engine.ts";
import { importBuild, RAPIER } from "./rapier/builds.ts";
import { rapierEngine } from "./rapier/rapier_engine.ts";

const LOADERS: Record<Engine, () => Promise<EngineModule>> = {
  default: () => Promise.resolve(engineModule("default")),
  simd: async () => rapierEngine(await importBuild("simd")),
  deterministic: async () => rapierEngine(await importBuild("deterministic")),
  mujoco: async () => (await import("./mujoco/mujoco_engine.ts")).mujocoEngine,
};

/** The names of the engines. */
export const ENGINES = Object.keys(LOADERS) as readonly Engine[];

const loaded = new Map<Engine, EngineModule>([["default", rapierEngine(RAPIER)]]);
// Loading twice would replace the WebAssembly instance under the worlds that run on it.
const loading = new Map<Engine, Promise<EngineModule>>();

/**
 * Loads a physics engine and returns its name, for the `engine` option of `world`. `"mujoco"` has
 * exact joints and runs MJCF models. Two more builds of Rapier, the default, are `"simd"`, which is
 * faster, and `"deterministic"`, which steps alike on every platform.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { floor, loadEngine, world } from "@cortex/cortex";
 *
 * const arena = world([floor()], { engine: await loadEngine("mujoco") });
 * assert.equal(arena.engine, "mujoco");
 * ```
 */
export async function loadEngine(engine: Engine): Promise<Engine> {
  if (!ENGINES.includes(engine)) throw check.unknownName("Cortex", "engine", engine, ENGINES);
  if (!loading.has(engine)) loading.set(engine, LOADERS[engine]());
  loaded.set(engine, await loading.get(engine)!);
  return engine;
}

/** Throws if an engine cannot run one of these bodies. One that is not loaded yet says so later. */
export function checkBodies(engine: Engine, bodies: readonly Body[]): void {
  for (const body of bodies) loaded.get(engine)?.check(body);
}

/** An engine that has been loaded. */
export function engineModule(engine: Engine): EngineModule {
  const module = loaded.get(engine);
  if (module) return module;
  throw new Error(
    `The world runs on the "${engine}" engine, which is not loaded. ` +
      `Call \`await loadEngine("${engine}")\` first, in each worker too.`,
  );
}
