import * as check from "../../model/check.ts";
import type { Body } from "../../model/scene/scene.ts";
import { poseAt } from "../kinematics.ts";
import { checkNewPosture, moveInstance, placeInstance, spawnBody } from "./placement.ts";
import { checkMovable, clipOf } from "./motion.ts";
import { startPlayback } from "./playback.ts";
import { engineModule } from "../engines.ts";
import { indexIn, partIndex } from "../body.ts";
import type { Effect, Effects } from "./effect.ts";
import { addPush, recruit, setTargets } from "./actuation.ts";
import {
  type BodyInstance,
  type PhysicsWorld,
  readInstance,
  removeBody,
} from "../physics_world.ts";
import type { Play } from "../sound/voice.ts";
import { silenced, startSource } from "../sound/sources.ts";
import { duplicateName } from "../world.ts";

const TYPES: Readonly<Record<Effect["type"], true>> = {
  contract: true,
  drive: true,
  push: true,
  place: true,
  move: true,
  animate: true,
  spawn: true,
  despawn: true,
  recolor: true,
  setGravity: true,
  setSubsteps: true,
  play: true,
  silence: true,
};

function flatten(effects: Effects, list: Effect[]): Effect[] {
  if (Array.isArray(effects)) {
    for (const each of effects) flatten(each, list);
  } else if (effects instanceof Promise) {
    throw new TypeError(
      "A controller returned a promise, but `run` is synchronous. Use `simulate` to await.",
    );
  } else if (effects) {
    if (TYPES[(effects as Effect).type] !== true) {
      const required = "an effect such as `contract(…)`, a list of effects, or nothing";
      throw check.invalid("What a controller returns", required, effects);
    }
    list.push(effects as Effect);
  }
  return list;
}

/** Throws if an effect does not suit the body that it names. */
function checkAgainst(physics: PhysicsWorld, body: Body, effect: Effect): void {
  switch (effect.type) {
    case "contract":
      for (const muscle in effect.muscles) indexIn(body, "muscle", muscle);
      return;
    case "drive":
      for (const motor in effect.motors) indexIn(body, "motor", motor);
      return;
    case "push":
    case "play":
      partIndex(body, effect.part);
      return;
    case "place":
      return effect.posture && checkNewPosture(physics, body, effect.posture);
    case "move":
      return checkMovable(body);
    case "animate":
      if (effect.clip !== null) clipOf(body, effect.clip);
  }
}

/**
 * The effects as a flat list. Throws if any of them cannot be applied, so that a step takes all
 * of its effects or none.
 */
export function checkEffects(physics: PhysicsWorld, effects: Effects): Effect[] {
  const list = flatten(effects, []);
  // The bodies of each name that earlier effects in the list spawn or despawn.
  let changed: Map<string, Body[]> | undefined;
  const present = (name: string): Body[] =>
    changed?.get(name) ?? physics.named.get(name)?.map(({ body }) => body) ?? [];

  for (const effect of list) {
    if (effect.type === "spawn") {
      const { name, unnamed } = effect.body;
      if (!unnamed && present(name).length > 0) throw duplicateName(name);
      engineModule(physics.world.engine).check(effect.body);
      const bodies = [effect.body, ...present(name)];
      (changed ??= new Map()).set(name, bodies);
      continue;
    }
    const name = (effect as { body?: string }).body;
    if (name === undefined) continue;
    const body = changed ? present(name)[0] : physics.named.get(name)?.[0].body;
    if (!body) {
      const names = [...physics.named.keys()].filter((each) => each !== name);
      throw check.unknownName(`For \`${effect.type}\`, the world`, "body", name, names);
    }
    if (effect.type === "despawn") {
      const bodies = present(name).slice(1);
      (changed ??= new Map()).set(name, bodies);
    }
    checkAgainst(physics, body, effect);
  }
  return list;
}

function instanceNamed(physics: PhysicsWorld, name: string): BodyInstance {
  return physics.named.get(name)![0];
}

function silence(physics: PhysicsWorld, name: string): void {
  const time = physics.index / physics.world.fps;
  physics.sources = physics.sources.map((each) => each.name === name ? silenced(each, time) : each);
}

function carrierOf(
  physics: PhysicsWorld,
  body: string,
  part?: string,
): Parameters<typeof startSource>[3] {
  const instance = instanceNamed(physics, body);
  const index = partIndex(instance.body, part);
  return {
    label: instance.parts[index].label,
    pose: poseAt(readInstance(physics, instance), index),
  };
}

function play(physics: PhysicsWorld, effect: Play): void {
  const { name, body, part } = effect;
  if (name !== undefined) silence(physics, name);
  const carrier = body === undefined ? undefined : carrierOf(physics, body, part);
  const source = startSource(effect, physics.index, physics.world.fps, carrier);
  physics.sources = [...physics.sources, source];
}

/** Applies one effect that `checkEffects` has passed. */
export function applyEffect(physics: PhysicsWorld, effect: Effect): void {
  switch (effect.type) {
    case "contract":
      return recruit(instanceNamed(physics, effect.body), effect.muscles);
    case "push":
      return addPush(
        instanceNamed(physics, effect.body),
        effect.force,
        effect.torque,
        effect.part,
      );
    case "place":
      return placeInstance(physics, instanceNamed(physics, effect.body), effect);
    case "drive":
      return setTargets(instanceNamed(physics, effect.body), effect.motors);
    case "move":
      return moveInstance(physics, instanceNamed(physics, effect.body), effect);
    case "animate":
      return startPlayback(instanceNamed(physics, effect.body), effect);
    case "spawn":
      return spawnBody(physics, effect.body);
    case "despawn":
      return removeBody(physics, effect.body);
    case "recolor": {
      const instance = instanceNamed(physics, effect.body);
      instance.parts = instance.parts.map((part) => ({
        ...part,
        materials: part.materials.map((material) => ({ ...material, color: effect.color })),
      }));
      physics.bodyIndex = undefined;
      return;
    }
    case "setGravity":
      physics.gravity = effect.gravity;
      return;
    case "setSubsteps":
      physics.substeps = effect.substeps;
      return;
    case "play":
      return play(physics, effect);
    case "silence":
      return silence(physics, effect.name);
  }
}
