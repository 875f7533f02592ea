import * as check from "../../model/check.ts";
import type { Body } from "../../model/scene/scene.ts";
import { type BodyInstance, placeActor, poseOf } from "../rapier/bodies.ts";
import { indexIn, partIndex } from "../body.ts";
import type { Effect, Effects } from "./effect.ts";
import { addPush, recruit } from "../rapier/forces.ts";
import { addBody, type PhysicsWorld, removeBody } from "../physics_world.ts";
import type { Play } from "../sound/voice.ts";
import { silenced, startSource } from "../sound/sources.ts";
import { duplicateName } from "../world.ts";

const TYPES: ReadonlySet<unknown> = new Set<Effect["type"]>([
  "contract",
  "push",
  "place",
  "spawn",
  "despawn",
  "recolor",
  "setGravity",
  "setSubsteps",
  "play",
  "silence",
]);

function flatten(effects: Effects, list: Effect[]): Effect[] {
  if (Array.isArray(effects)) {
    for (const each of effects) flatten(each, list);
  } else if (effects instanceof Promise) {
    throw new TypeError(
      "A controller returned a promise, but `run` is synchronous. Use `simulate` to await.",
    );
  } else if (effects) {
    if (!TYPES.has((effects as Effect).type)) {
      const required = "an effect such as `contract(…)`, a list of effects, or nothing";
      throw check.invalid("What a controller returns", required, effects);
    }
    list.push(effects as Effect);
  }
  return list;
}

/**
 * The effects as a flat list. Throws if any of them cannot be applied, so that a step takes all
 * of its effects or none.
 */
export function checkEffects(physicsWorld: PhysicsWorld, effects: Effects): Effect[] {
  const list = flatten(effects, []);
  // The bodies of each name that earlier effects in the list spawn or despawn.
  let changed: Map<string, Body[]> | undefined;
  const present = (name: string): Body[] =>
    changed?.get(name) ?? physicsWorld.named.get(name)?.map(({ body }) => body) ?? [];

  for (const effect of list) {
    if (effect.type === "spawn") {
      const { name, unnamed } = effect.body;
      if (!unnamed && present(name).length > 0) throw duplicateName(name);
      const bodies = [effect.body, ...present(name)];
      (changed ??= new Map()).set(name, bodies);
      continue;
    }
    const name = (effect as { body?: string }).body;
    if (name === undefined) continue;
    const body = changed ? present(name)[0] : physicsWorld.named.get(name)?.[0].body;
    if (!body) {
      const names = [...physicsWorld.named.keys()].filter((each) => each !== name);
      throw check.unknownName(`For \`${effect.type}\`, the world`, "body", name, names);
    }
    if (effect.type === "despawn") {
      const bodies = present(name).slice(1);
      (changed ??= new Map()).set(name, bodies);
    } else if (effect.type === "contract") {
      for (const muscle in effect.muscles) indexIn(body, "muscle", muscle);
    } else if (effect.type === "push" || effect.type === "play") {
      partIndex(body, effect.part);
    }
  }
  return list;
}

function actorNamed(physicsWorld: PhysicsWorld, name: string): BodyInstance {
  return physicsWorld.named.get(name)![0];
}

function silence(physicsWorld: PhysicsWorld, name: string): void {
  const time = physicsWorld.index / physicsWorld.world.fps;
  physicsWorld.sources = physicsWorld.sources.map((each) =>
    each.name === name ? silenced(each, time) : each
  );
}

function carrierOf(
  physicsWorld: PhysicsWorld,
  body: string,
  part?: string,
): Parameters<typeof startSource>[3] {
  const instance = actorNamed(physicsWorld, body);
  const index = partIndex(instance.body, part);
  const rigid = physicsWorld.physics.getRigidBody(instance.handles[index]);
  return { label: instance.parts[index].label, pose: poseOf(rigid) };
}

function play(physicsWorld: PhysicsWorld, effect: Play): void {
  const { name, body, part } = effect;
  if (name !== undefined) silence(physicsWorld, name);
  const carrier = body === undefined ? undefined : carrierOf(physicsWorld, body, part);
  const source = startSource(effect, physicsWorld.index, physicsWorld.world.fps, carrier);
  physicsWorld.sources = [...physicsWorld.sources, source];
}

/** Applies one effect that `checkEffects` has passed. */
export function applyEffect(physicsWorld: PhysicsWorld, effect: Effect): void {
  switch (effect.type) {
    case "contract":
      return recruit(actorNamed(physicsWorld, effect.body), effect.muscles);
    case "push":
      return addPush(
        actorNamed(physicsWorld, effect.body),
        effect.force,
        effect.torque,
        effect.part,
      );
    case "place":
      return placeActor(physicsWorld.physics, actorNamed(physicsWorld, effect.body), effect);
    case "spawn":
      return addBody(physicsWorld, effect.body);
    case "despawn":
      return removeBody(physicsWorld, effect.body);
    case "recolor": {
      const instance = actorNamed(physicsWorld, effect.body);
      instance.parts = instance.parts.map((part) => ({
        ...part,
        materials: part.materials.map((material) => ({ ...material, color: effect.color })),
      }));
      physicsWorld.bodyIndex = undefined;
      return;
    }
    case "setGravity":
      physicsWorld.gravity = effect.gravity;
      return;
    case "setSubsteps":
      physicsWorld.substeps = effect.substeps;
      return;
    case "play":
      return play(physicsWorld, effect);
    case "silence":
      return silence(physicsWorld, effect.name);
  }
}
