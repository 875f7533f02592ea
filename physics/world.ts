import * as check from "../model/check.ts";
import { type Color, linearColor } from "../model/media/color.ts";
import { light, type LightSpec } from "../model/scene/light.ts";
import type { Body, Engine, World } from "../model/scene/scene.ts";
import type { Vec3 } from "../model/math/vector.ts";
import { checkBody } from "./body.ts";
import { checkBodies, ENGINES } from "./engines.ts";

/**
 * Options of `world`.
 *
 * @example
 * ```ts
 * import type { WorldOptions } from "@cortex/cortex";
 *
 * const moon: WorldOptions = { gravity: [0, -1.62, 0], fps: 120, background: "black" };
 * ```
 */
export interface WorldOptions {
  /** Frames a simulated second. Default 60. */
  readonly fps?: number;
  /** Default `[0, -9.81, 0]`, or that of the first MJCF model. */
  readonly gravity?: Vec3;
  /** The least physics steps in a frame. Default as many as keep a step within 1/60 s. */
  readonly substeps?: number;
  /** Default a soft ambient light, a sun and a fill light. A model's own lights add to these. */
  readonly lights?: readonly LightSpec[];
  /** What an eye sees where there is nothing. Default black. */
  readonly background?: Color;
  /** Samples a second that ears hear. Default 44,100. */
  readonly sampleRate?: number;
  /** Makes collisions audible, the louder the harder. Default false. */
  readonly impactSounds?: boolean;
  /** From `await loadEngine(…)`. Default Rapier, or MuJoCo if a body is an MJCF model. */
  readonly engine?: Engine;
}

const DEFAULTS: Required<Omit<WorldOptions, "substeps">> = {
  fps: 60,
  gravity: [0, -9.81, 0],
  lights: [
    { type: "ambient", intensity: 0.3 },
    { type: "directional", direction: [-0.45, -0.8, -0.4], intensity: 0.7 },
    { type: "directional", direction: [0.7, -0.15, 0.7], intensity: 0.2 },
  ],
  background: "black",
  sampleRate: 44100,
  impactSounds: false,
  engine: "default",
};

/** The most physics steps that one frame may hold. */
export const MAX_SUBSTEPS = 10_000;

/** The error for a second body of one name. */
export function duplicateName(name: string): Error {
  return new Error(
    `The world already has a body named "${name}". ` +
      `Pass another \`name\`, as in body(creature, { name: "${name}-2" }).`,
  );
}

/**
 * Gathers bodies into a world, ready for `run`.
 *
 * @throws If two bodies have one name, or the engine cannot run one of them.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { floor, sphere, world } from "@cortex/cortex";
 *
 * const drop = world([floor(), sphere(0.1, { position: [0, 2, 0] })], { fps: 120 });
 * assert.deepEqual([drop.bodies.length, drop.gravity], [2, [0, -9.81, 0]]);
 * ```
 */
export function world(bodies: readonly Body[], options: WorldOptions = {}): World {
  if (!Array.isArray(bodies)) throw check.invalid("The bodies of a world", "a list", bodies);
  check.knownOptions("world", options, [...Object.keys(DEFAULTS), "substeps"]);
  const names = new Set<string>();
  bodies.forEach((each: Body, i: number) => {
    checkBody(`Entry ${i} of a world's bodies`, each);
    if (names.has(each.name) && !each.unnamed) throw duplicateName(each.name);
    names.add(each.name);
  });
  const fps = check.between("The world's fps", options.fps ?? DEFAULTS.fps, 0.01, 100_000);
  const substeps = options.substeps ?? Math.max(1, Math.ceil(60 / fps - 0.01));
  const sampleRate = options.sampleRate ?? DEFAULTS.sampleRate;
  const mjcf = bodies.find(({ creature }: Body) => creature.mjcf)?.creature.mjcf;
  const asked = options.engine ?? DEFAULTS.engine;
  const engine = mjcf && asked === "default" ? "mujoco" : asked;
  if (!ENGINES.includes(engine)) throw check.unknownName("A world", "engine", engine, ENGINES);
  checkBodies(engine, bodies);
  const lights = options.lights ?? DEFAULTS.lights;
  if (!Array.isArray(lights)) throw check.invalid("The world's lights", "a list", lights);
  return {
    bodies: [...bodies],
    fps,
    gravity: check.vec3(
      "The world's gravity",
      options.gravity ?? mjcf?.gravity ?? DEFAULTS.gravity,
    ),
    substeps: check.whole("The world's substeps", substeps, 1, MAX_SUBSTEPS),
    lights: lights.map(light),
    background: linearColor("The world's background", options.background ?? DEFAULTS.background),
    sampleRate: check.whole("The world's sampleRate", sampleRate, 100, 384_000),
    impactSounds: check.flag(
      "The world's impactSounds",
      options.impactSounds ?? DEFAULTS.impactSounds,
    ),
    engine,
  };
}
