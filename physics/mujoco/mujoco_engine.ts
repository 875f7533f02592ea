// MuJoCo behind the engine interface.

import { length } from "../../model/math/vector.ts";
import type { Body, World } from "../../model/scene/scene.ts";
import { bodyModelOf } from "../body_model.ts";
import type {
  Actuation,
  BodyModel,
  EngineModule,
  PhysicsEngine,
  Push,
  StepSettings,
} from "../engine.ts";
import { type BodyState, type Contact, type IndexedBody, MOTION } from "../kinematics.ts";
import { advance, Instability } from "./advance.ts";
import { toZUp } from "./axes.ts";
import { blueprintOf } from "./build/blueprint.ts";
import { ContactLog } from "./contacts/log.ts";
import { groupsOf } from "./groups.ts";
import { IDLE, type Instance, type InstanceState, type MjcfState } from "./instance.ts";
import { mjcfInstance, placeMjcf, readMjcfJoints } from "./mjcf/placement.ts";
import { applyMoves } from "./moves.ts";
import { placedState, readOwnJoints, restingState } from "./placement.ts";
import { scheduleOf } from "./schedule.ts";
import { keyOf, tick } from "./workspaces.ts";

/** What `save` returns. */
interface Saved {
  readonly states: readonly InstanceState[];
  readonly contacts: Float64Array;
  readonly lead: number;
  readonly frames: number;
  readonly owed: readonly (readonly Push[])[];
}

class MujocoEngine implements PhysicsEngine {
  readonly #frame: number;
  readonly #instances: Instance[] = [];
  #log = new ContactLog();
  /** How far the physics is ahead of the last frame's time, and how many frames there have been. */
  #lead = 0;
  #frames = 0;
  /** The pushes of frames that were too short to hold a step. */
  readonly #owed = new Map<Instance, readonly Push[]>();

  constructor({ fps }: World) {
    this.#frame = 1 / fps;
  }

  add(body: Body, model: BodyModel): void {
    const rest = restingState(body, model);
    if (body.creature.mjcf) {
      const instance = mjcfInstance(body, model);
      tick();
      placeMjcf(instance, rest, { position: body.position, rotation: body.rotation });
      this.#instances.push(instance);
      return;
    }
    const blueprint = blueprintOf(body.creature, model, false),
      state = placedState(blueprint, rest);
    this.#instances.push({ body, model, firstSlot: 0, actuation: IDLE, blueprint, state });
  }

  remove(index: number): void {
    this.#owed.delete(this.#instances.splice(index, 1)[0]);
  }

  place(index: number, state: BodyState): void {
    const instance = this.#instances[index];
    if (instance.blueprint) instance.state = placedState(instance.blueprint, state);
    else placeMjcf(instance, state);
  }

  actuate(index: number, actuation: Actuation): void {
    const instance = this.#instances[index];
    instance.actuation = actuation;
    if (actuation.moves.length > 0) applyMoves(instance);
  }

  step({ substeps, gravity, afterSubstep }: StepSettings): void {
    const instances = this.#instances, frame = this.#frame, g = length(gravity);
    const { count, seconds, lead } = scheduleOf(instances, frame, substeps, g, this.#lead);
    this.#lead = lead;
    this.#frames++;
    this.#settlePushes(count);
    let slots = 0;
    for (const instance of instances) {
      instance.firstSlot = slots;
      slots += instance.model.parts.length;
    }
    tick();
    if (count > 0) this.#log.clear();
    const groups = groupsOf(instances, frame, g), keys = groups.map(keyOf);
    const pushShare = Math.abs(frame / (count * seconds) - 1) < 1e-9
      ? 1
      : frame / (count * seconds);
    try {
      for (let left = count - 1; left >= 0; left--) {
        const isRead = left === 0 || afterSubstep !== undefined;
        const substep = {
          seconds,
          left,
          share: 1 / count,
          isRead,
          halvings: 0,
          gravity: toZUp(gravity),
          pushShare,
        };
        for (let i = 0; i < groups.length; i++) advance(groups[i], keys[i], substep, this.#log);
        afterSubstep?.(left, count);
      }
    } catch (error) {
      if (!(error instanceof Instability)) throw error;
      const { name, creature } = error.instance.body;
      throw new RangeError(
        `The part "${creature.parts[error.part].name}" of "${name}" blew up at frame ` +
          `${this.#frames}. Use more substeps, smaller forces, or masses that are more alike.`,
      );
    }
  }

  /** Keeps the pushes of a frame without substeps for the next that has some. */
  #settlePushes(count: number): void {
    if (count > 0 && this.#owed.size === 0) return;
    for (const instance of this.#instances) {
      const pushes = [...this.#owed.get(instance) ?? [], ...instance.actuation.pushes];
      if (count === 0) this.#owed.set(instance, pushes);
      else instance.actuation = { ...instance.actuation, pushes };
    }
    if (count > 0) this.#owed.clear();
  }

  read({ index, first, firstJoint }: IndexedBody, motion: number[], coordinates: number[]): void {
    const instance = this.#instances[index], own = instance.state.motion;
    for (let i = 0, at = MOTION * first; i < own.length; i++) motion[at + i] = own[i];
    if (instance.blueprint) readOwnJoints(instance, coordinates, firstJoint);
    else readMjcfJoints(instance, coordinates, firstJoint);
  }

  contacts(): Contact[] {
    return this.#log.unpack();
  }

  save(): Saved {
    return {
      states: structuredClone(this.#instances.map(({ state }) => state)),
      contacts: this.#log.save(),
      lead: this.#lead,
      frames: this.#frames,
      owed: this.#instances.map((instance) => this.#owed.get(instance) ?? []),
    };
  }

  /** Takes on a saved state, for these bodies. */
  resume(bodies: readonly Body[], models: readonly BodyModel[], saved: Saved): this {
    structuredClone(saved.states).forEach((state, i) => {
      const body = bodies[i], model = models[i];
      const instance: Instance = body.creature.mjcf
        ? { ...mjcfInstance(body, model), state: state as MjcfState }
        : {
          body,
          model,
          firstSlot: 0,
          actuation: IDLE,
          blueprint: blueprintOf(body.creature, model, state.isMoved),
          state,
        };
      this.#instances.push(instance);
      if (saved.owed[i].length > 0) this.#owed.set(instance, saved.owed[i]);
    });
    this.#log = new ContactLog(saved.contacts);
    this.#lead = saved.lead;
    this.#frames = saved.frames;
    return this;
  }

  /** A run holds none of MuJoCo's memory. */
  free(): void {}
}

/** The MuJoCo engine. */
export const mujocoEngine: EngineModule = {
  check(body: Body): void {
    if (!body.creature.mjcf) blueprintOf(body.creature, bodyModelOf(body), false);
  },
  create: (world) => new MujocoEngine(world),
  restore: (world, saved, models) =>
    new MujocoEngine(world).resume(world.bodies, models, saved as Saved),
};
