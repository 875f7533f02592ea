// What all the environments of one spec share: the checked spec, the spaces and the camera.

import * as check from "../model/check.ts";
import { add, scale, subtract } from "../model/math/vector.ts";
import { seededRandom } from "../model/math/random.ts";
import type { World } from "../model/scene/scene.ts";
import { nameOf } from "../physics/body.ts";
import { checkWorld, simulate } from "../physics/simulate.ts";
import { simulationState } from "../physics/simulation_state.ts";
import type { State } from "../physics/state.ts";
import type { CameraOptions } from "../senses/camera.ts";
import { follower } from "../senses/follow.ts";
import { overviewOf } from "../view/overview.ts";
import { actionSpaceOf, actorIn } from "./action.ts";
import { readSenses, spacesOf } from "./observation.ts";
import type { ActionSpace, ArraySpace, EnvironmentSpec } from "./types.ts";

const FUNCTIONS = ["world", "reward"] as const;
const OPTIONAL_FUNCTIONS = ["terminated", "effects", "info"] as const;
const FIELDS = [...FUNCTIONS, ...OPTIONAL_FUNCTIONS, "actor", "senses", "frames", "camera"];
/** How much further than an overview the default camera stands, to leave room for moving limbs. */
const CAMERA_ROOM = 1.4;

/** A spec, with what its first world shows. */
export interface Task {
  readonly spec: EnvironmentSpec;
  readonly actor: string;
  readonly actionSpace: ActionSpace;
  readonly observationSpace: Readonly<Record<string, ArraySpace>>;
  readonly fps: number;
  readonly camera: CameraOptions;
}

function checkFunction(what: string, value: unknown): void {
  if (typeof value !== "function") throw check.invalid(what, "a function", value);
}

function checkSpec(spec: EnvironmentSpec): void {
  check.knownOptions("environment", spec, FIELDS);
  const given = OPTIONAL_FUNCTIONS.filter((field) => spec[field] !== undefined);
  for (const field of [...FUNCTIONS, ...given]) {
    checkFunction(`An environment's \`${field}\``, spec[field]);
  }
  const { senses, frames = Infinity } = spec;
  if (typeof senses !== "object" || Object.keys(senses ?? {}).length === 0) {
    const required = 'an object such as { joints: jointState("cart") }';
    throw check.invalid("An environment's `senses`", required, senses);
  }
  for (const name in senses) checkFunction(`The sense "${name}"`, senses[name]);
  if (frames !== Infinity) check.whole("An environment's `frames`", frames, 1);
}

function cameraOf(state: State, actor: string, chosen: CameraOptions = {}): CameraOptions {
  const look = { width: 480, height: 360, shadows: true, antialias: true };
  if (chosen.position !== undefined || chosen.follow !== undefined) return { ...look, ...chosen };
  const current = simulationState(state), whole = overviewOf(state);
  const lookAt = subtract(whole.lookAt, follower(actor)(current, current.kinematics));
  const position = add(lookAt, scale(subtract(whole.position, whole.lookAt), CAMERA_ROOM));
  return { ...look, follow: actor, position, lookAt, ...chosen };
}

/** An episode's world. */
export function worldOf(
  spec: EnvironmentSpec,
  random: () => number,
  options: Readonly<Record<string, unknown>>,
): World {
  return checkWorld("What an environment's `world` returns", spec.world(random, options));
}

/** Checks a spec, and finds its spaces from the first frame of the world of seed 0. */
export function taskOf(spec: EnvironmentSpec): Task {
  checkSpec(spec);
  const actor = nameOf("An environment's `actor`, if not a name,", spec.actor);
  const world = worldOf(spec, seededRandom(0), {});
  const actionSpace = actionSpaceOf(actorIn(world, actor));
  using simulation = simulate(world);
  const { state } = simulation;
  return {
    spec,
    actor,
    actionSpace,
    observationSpace: spacesOf(readSenses(spec.senses, state), world.fps),
    fps: world.fps,
    camera: cameraOf(state, actor, spec.camera),
  };
}
