// Turns an action, from −1 to 1, into effects on the actor's motors and muscles.

import * as check from "../model/check.ts";
import type { Body, World } from "../model/scene/scene.ts";
import type { Effect } from "../physics/effects/effect.ts";
import { contract, drive } from "../physics/effects/forces.ts";
import type { ActionSpace } from "./types.ts";

/** The body of this name in an episode's world. */
export function actorIn({ bodies }: World, name: string): Body {
  const actor = bodies.find((body) => body.name === name);
  if (actor) return actor;
  const names = bodies.map((body) => body.name);
  throw check.unknownName("For `actor`, the environment's world", "body", name, names);
}

/** The actions that a body takes. */
export function actionSpaceOf({ name, creature }: Body): ActionSpace {
  const names = [...creature.motors, ...creature.muscles].map((each) => each.name);
  if (names.length === 0) {
    throw new Error(`The actor "${name}" cannot act. Give it a motor or a muscle.`);
  }
  return { names, shape: [names.length], dtype: "float32", low: -1, high: 1 };
}

/** Throws if an episode's actor does not take the actions of the space. */
export function checkActor(actor: Body, space: ActionSpace): void {
  const { names } = actionSpaceOf(actor);
  if (names.length === space.names.length && names.every((n, i) => n === space.names[i])) return;
  throw new Error(
    `The actor's motors and muscles changed from ${check.listed(space.names)} to ` +
      `${check.listed(names)}. They must be the same in every episode.`,
  );
}

function checkAction(action: ArrayLike<number>, { names }: ActionSpace): void {
  if (typeof action !== "object" || action?.length !== names.length) {
    const required = `a list of length ${names.length}, for ${check.listed(names)}`;
    throw check.invalid("An action", required, action);
  }
  for (let i = 0; i < names.length; i++) {
    if (Number.isFinite(action[i])) continue;
    throw check.invalid(`The action for "${names[i]}"`, "a finite number", action[i]);
  }
}

/** Sets each motor within its `range`, and recruits from none to all of each muscle's pool. */
export function effectsOf(action: ArrayLike<number>, actor: Body, space: ActionSpace): Effect[] {
  checkAction(action, space);
  const { motors, muscles } = actor.creature, effects: Effect[] = [];
  const clipped = (i: number): number => Math.max(-1, Math.min(1, action[i]));
  if (motors.length > 0) {
    const targets: Record<string, number> = {};
    motors.forEach(({ name, range: [low, high] }, i) => {
      targets[name] = (low + high) / 2 + clipped(i) * (high - low) / 2;
    });
    effects.push(drive(actor.name, targets));
  }
  if (muscles.length > 0) {
    const neurons: Record<string, number> = {};
    muscles.forEach(({ name, pool }, i) => {
      neurons[name] = Math.round((clipped(motors.length + i) + 1) / 2 * pool.length);
    });
    effects.push(contract(actor.name, neurons));
  }
  return effects;
}
