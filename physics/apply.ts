import * as check from "../model/check.ts";
import type { Body } from "../model/scene.ts";
import { type Actor, placeActor, poseOf } from "./actor.ts";
import { indexIn, partIndex } from "./body.ts";
import type { Effect, Effects } from "./effects.ts";
import { addPush, recruit } from "./loads.ts";
import { addBody, type Machine, removeBody } from "./machine.ts";
import type { Play } from "./play.ts";
import { silenced, startSource } from "./sources.ts";
import { duplicateName } from "./world.ts";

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
export function checkEffects(machine: Machine, effects: Effects): Effect[] {
  const list = flatten(effects, []);
  // The bodies of each name that earlier effects in the list spawn or despawn.
  let changed: Map<string, Body[]> | undefined;
  const present = (name: string): Body[] =>
    changed?.get(name) ?? machine.named.get(name)?.map(({ body }) => body) ?? [];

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
    const body = changed ? present(name)[0] : machine.named.get(name)?.[0].body;
    if (!body) {
      const names = [...machine.named.keys()].filter((each) => each !== name);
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

function actorNamed(machine: Machine, name: string): Actor {
  return machine.named.get(name)![0];
}

function silence(machine: Machine, name: string): void {
  const time = machine.index / machine.world.fps;
  machine.sources = machine.sources.map((each) => each.name === name ? silenced(each, time) : each);
}

function carrierOf(
  machine: Machine,
  body: string,
  part?: string,
): Parameters<typeof startSource>[3] {
  const actor = actorNamed(machine, body);
  const index = partIndex(actor.body, part);
  const rigid = machine.physics.getRigidBody(actor.handles[index]);
  return { label: actor.parts[index].label, pose: poseOf(rigid) };
}

function play(machine: Machine, effect: Play): void {
  const { name, body, part } = effect;
  if (name !== undefined) silence(machine, name);
  const carrier = body === undefined ? undefined : carrierOf(machine, body, part);
  const source = startSource(effect, machine.index, machine.world.fps, carrier);
  machine.sources = [...machine.sources, source];
}

/** Applies one effect that `checkEffects` has passed. */
export function applyEffect(machine: Machine, effect: Effect): void {
  switch (effect.type) {
    case "contract":
      return recruit(actorNamed(machine, effect.body), effect.muscles);
    case "push":
      return addPush(actorNamed(machine, effect.body), effect.force, effect.torque, effect.part);
    case "place":
      return placeActor(machine.physics, actorNamed(machine, effect.body), effect);
    case "spawn":
      return addBody(machine, effect.body);
    case "despawn":
      return removeBody(machine, effect.body);
    case "recolor": {
      const actor = actorNamed(machine, effect.body);
      actor.parts = actor.parts.map((part) => ({
        ...part,
        materials: part.materials.map((material) => ({ ...material, color: effect.color })),
      }));
      machine.roster = undefined;
      return;
    }
    case "setGravity":
      machine.gravity = effect.gravity;
      return;
    case "setSubsteps":
      machine.substeps = effect.substeps;
      return;
    case "play":
      return play(machine, effect);
    case "silence":
      return silence(machine, effect.name);
  }
}
