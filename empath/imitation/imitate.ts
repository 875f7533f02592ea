import * as check from "../../model/check.ts";
import type { Frame } from "../../model/scene/readings.ts";
import type { Body, World } from "../../model/scene/scene.ts";
import { nameOf } from "../../physics/body.ts";
import type { Readings, Senses } from "../../physics/run.ts";
import { checkWorld } from "../../physics/simulate.ts";
import { checkExperience, frameRateOf, type PhiSpace } from "../memory/phi_space.ts";
import { type Observation, observer } from "../observation.ts";
import { follower } from "./follower.ts";
import { memoryOf } from "./recall.ts";
import type { Support } from "./supports.ts";

/**
 * Options of `imitate`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { type ImitateOptions, type Senses, touch } from "@cortex/cortex";
 *
 * const lastSecond: ImitateOptions<Senses> = { senses: { skin: touch("worm") }, memory: 60 };
 * assert.deepEqual(Object.keys(lastSecond.senses), ["skin"]);
 * ```
 */
export interface ImitateOptions<S extends Senses> {
  /** What to read in the observer's world. */
  readonly senses: S;
  /**
   * What the observer has lived, at the world's frame rate. Its `movement` suggests the effort that
   * motion does not show, and its `touch` the things that the world lacks.
   */
  readonly experience?: PhiSpace<unknown>;
  /** How many frames are imagined, up to the present. Default 300. */
  readonly memory?: number;
}

/**
 * An imitation under way. Dispose of it to give the engine's memory back.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import type { Imitation } from "@cortex/cortex";
 *
 * const isSeated = ({ supports }: Pick<Imitation<unknown>, "supports">) =>
 *   supports.some(({ part }) => part === "thigh");
 * assert.ok(!isSeated({ supports: [] }));
 * ```
 */
export interface Imitation<Felt> extends Disposable {
  /**
   * Takes the next observation, and gives the last imagined frames at the world's rate, oldest
   * first.
   */
  (observation: Observation): Frame<Felt>[];
  /** What the body is now imagined to touch that its world does not hold. */
  readonly supports: readonly Support[];
}

function bodyIn({ bodies }: World, body: Body | string): Body {
  const name = nameOf("The body that imitates", body);
  const found = bodies.find((each) => each.name === name);
  if (!found) {
    throw check.unknownName(
      "For `imitate`, the world",
      "body",
      name,
      bodies.map((each) => each.name),
    );
  }
  if (found.creature.joints.length > 0) return found;
  throw new Error(
    `The body "${name}" has no joints, so it cannot imitate. Choose a creature's body.`,
  );
}

/**
 * Starts to imagine by simulating. The observer's own `body` follows the observed joint angles in a
 * run of `world`, by its muscles or motors, and the senses are read there. So it can feel actions
 * that it has never lived.
 *
 * @throws If the world lacks the body, or the experience is of another body plan or frame rate.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as cortex from "@cortex/cortex";
 *
 * const worm = cortex.body(await cortex.loadCreature("fixtures/worm/worm.glb"));
 * const scene = cortex.world([cortex.floor(), worm]);
 * const watched = cortex.run(scene, {
 *   frames: 20,
 *   senses: { joints: cortex.proprioception(worm) },
 *   act: () => cortex.contract(worm, { "d-flex": 30 }),
 * });
 *
 * using imagine = cortex.imitate(scene, worm, { senses: { muscles: cortex.movement(worm) } });
 * const imagined = [...watched].map(({ senses }) => imagine(senses.joints)).at(-1)!;
 * const [extensor, flexor] = imagined.at(-1)!.senses.muscles.slice(6);
 * assert.ok(extensor.tension === 0 && flexor.tension > 0.3);
 * ```
 */
export function imitate<S extends Senses>(
  world: World,
  body: Body | string,
  options: ImitateOptions<S>,
): Imitation<Readings<S>> {
  const own = bodyIn(checkWorld("The first argument of imitate", world), body), { creature } = own;
  check.knownOptions("imitate", options, ["senses", "experience", "memory"]);
  const { experience, memory = 300 } = options;
  check.whole("The memory", memory, 1);
  const senses = Object.entries(options.senses ?? {});
  if (senses.length === 0 || senses.some(([, sense]) => typeof sense !== "function")) {
    throw check.invalid("The senses of imitate", "such as { skin: touch(body) }", options.senses);
  }
  const fps = experience
    ? frameRateOf(checkExperience(experience, creature), world.fps)
    : world.fps;
  if (Math.abs(fps / world.fps - 1) > 0.01) {
    throw new RangeError(
      `The experience has ${fps.toFixed(1)} frames a second, but the world has ${world.fps}. ` +
        "Give the world that `fps`.",
    );
  }
  const observe = observer(creature.joints.map(({ name }) => name), world.fps, memory + world.fps);
  const double = follower(world, own, experience && memoryOf(creature, experience));
  let frames: Frame<Readings<S>>[] = [], count = 0, isOver = false;

  function imagine(observation: Observation, stray?: unknown): Frame<Readings<S>>[] {
    if (isOver) throw new Error("This imitation has ended. Start another with `imitate`.");
    const added = observe(observation, stray).map((observed) => {
      const state = double.follow(observed), index = count++;
      const readings = Object.fromEntries(senses.map(([name, sense]) => [name, sense(state)]));
      return { index, time: index / world.fps, senses: readings as Readings<S> };
    });
    frames = [...frames, ...added].slice(-memory);
    return [...frames];
  }

  function dispose(): void {
    if (!isOver) double[Symbol.dispose]();
    isOver = true;
  }

  return Object.defineProperties(imagine, {
    supports: { get: () => double.supports },
    [Symbol.dispose]: { value: dispose },
  }) as Imitation<Readings<S>>;
}
