import * as check from "../model/check.ts";
import type { Light } from "../model/scene/light.ts";
import { memo } from "../model/memo.ts";
import type { Body } from "../model/scene/scene.ts";
import {
  add,
  compose,
  normalize,
  ORIGIN,
  type Pose,
  relativeTo,
  rotate,
  scale,
  toOuter,
  type Vec3,
} from "../model/math/vector.ts";
import { nameOf, partIndex } from "./body.ts";
import { broadphaseOf, castBroadphase } from "./broadphase.ts";
import type { StepLog } from "./contact_history.ts";
import type { PhysicsWorld } from "./physics_world.ts";
import type { Source } from "./sound/sources.ts";
import {
  type BodyIndex,
  type Contact,
  findBody,
  type IndexedBody,
  type Kinematics,
  poseAt,
  spinAt,
  velocityAt,
} from "./kinematics.ts";
import type { RayHit, RayOptions, State, WorldPart } from "./state.ts";

const bodiesOf = memo(({ bodies }: BodyIndex) => bodies.map(({ body }) => body));
const litBodies = memo(({ bodies }: BodyIndex) =>
  bodies.filter(({ body }) => body.creature.lights.length > 0)
);

/** The part that carries a model's unparented lights when it is placed anew: a fixed one. */
function anchorOf({ creature }: Body): string | undefined {
  return creature.parts.find(({ mass }) => mass === 0)?.name;
}

/** A frame's contacts, or where they can be had once the run has left it. */
export type ContactSource = readonly Contact[] | {
  readonly log: StepLog;
  readonly step: number;
};

/** A `State`, together with what only the library's own senses read. */
export class SimulationState implements State {
  readonly index: number;
  readonly time: number;
  readonly fps: number;
  readonly sampleRate: number;
  readonly gravity: Vec3;
  readonly background: Vec3;
  readonly sources: readonly Source[];
  readonly kinematics: Kinematics;
  /** The kinematics of the frame before; at frame 0, the same one. */
  readonly before: Kinematics;
  /** The run that this is a frame of. It may have moved on. */
  readonly physics: PhysicsWorld;

  #contacts: ContactSource;

  constructor(
    physics: PhysicsWorld,
    kinematics: Kinematics,
    before: Kinematics,
    contacts: ContactSource,
  ) {
    this.#contacts = contacts;
    this.index = physics.index;
    this.time = physics.index / physics.world.fps;
    this.fps = physics.world.fps;
    this.sampleRate = physics.world.sampleRate;
    this.gravity = physics.gravity;
    this.background = physics.world.background;
    this.sources = physics.sources;
    this.kinematics = kinematics;
    this.before = before;
    this.physics = physics;
  }

  /** The contacts of the step that led to this frame. */
  get contacts(): readonly Contact[] {
    if (!("log" in this.#contacts)) return this.#contacts;
    const { log, step } = this.#contacts, { index, isOver, engine } = this.physics;
    return this.#contacts = index === this.index && !isOver
      ? engine.contacts()
      : log.contactsAfter(step);
  }

  get bodies(): readonly Body[] {
    return bodiesOf(this.kinematics.bodyIndex);
  }

  get parts(): readonly WorldPart[] {
    return this.kinematics.bodyIndex.parts;
  }

  get lights(): readonly Light[] {
    const own = litBodies(this.kinematics.bodyIndex).flatMap(({ body, first }) =>
      body.creature.lights.map(({ part = anchorOf(body), ...light }) => {
        const index = partIndex(body, part);
        const rest = relativeTo(body.creature.parts[index], ORIGIN);
        const frame = part === undefined
          ? body
          : compose(poseAt(this.kinematics, first + index), rest);
        const position = toOuter(frame, light.position);
        return { ...light, position, direction: rotate(frame.rotation, light.direction) };
      })
    );
    return own.length > 0 ? [...this.physics.world.lights, ...own] : this.physics.world.lights;
  }

  has(body: Body | string): boolean {
    return findBody(this.kinematics.bodyIndex, nameOf("The body to look for", body)) !== undefined;
  }

  pose(body: Body | string, part?: string): Pose {
    return poseAt(this.kinematics, this.#slot(body, part));
  }

  velocity(body: Body | string, part?: string): { linear: Vec3; angular: Vec3 } {
    const { kinematics } = this, slot = this.#slot(body, part);
    const linear = velocityAt(kinematics, slot, poseAt(kinematics, slot).position);
    return { linear, angular: spinAt(kinematics, slot) };
  }

  tags(body: Body | string, part?: string): readonly string[] {
    if (part !== undefined) return this.parts[this.#slot(body, part)].part.tags;
    const { parts } = this.#entry(body).body.creature;
    return [...new Set(parts.flatMap(({ tags }) => tags))];
  }

  castRay(origin: Vec3, direction: Vec3, options: RayOptions = {}): RayHit | undefined {
    check.knownOptions("castRay", options, ["maxDistance", "ignore"]);
    const from = check.vec3("A ray's origin", origin);
    const along = check.direction("A ray's direction", direction);
    const far = check.between("A ray's maxDistance", options.maxDistance ?? Infinity, 0, Infinity);
    const ignored = options.ignore === undefined ? "" : nameOf("A ray's `ignore`", options.ignore);
    const { parts, kinematics } = this;
    const ray = Float64Array.of(...from, ...along);
    const met = castBroadphase(
      broadphaseOf(kinematics),
      ray,
      far,
      (slot) => parts[slot].body.name === ignored,
    );
    if (!met) return undefined;
    const { body, part } = parts[met.slot];
    return {
      body,
      part: part.name,
      tags: part.tags,
      distance: met.distance,
      point: add(from, scale(along, met.distance)),
      normal: normalize(rotate(poseAt(kinematics, met.slot).rotation, met.normal)),
    };
  }

  /** The body that a sense reads: nothing if it has been despawned, an error if it never came. */
  sensed(name: string): IndexedBody | undefined {
    const entry = findBody(this.kinematics.bodyIndex, name);
    if (entry || this.physics.departed.get(name)! <= this.index) return entry;
    throw this.#absent(name);
  }

  #entry(body: Body | string): IndexedBody {
    const name = nameOf("The body to look up", body);
    const entry = findBody(this.kinematics.bodyIndex, name);
    if (!entry) throw this.#absent(name);
    return entry;
  }

  #slot(body: Body | string, part: string | undefined): number {
    const entry = this.#entry(body);
    return entry.first + partIndex(entry.body, part);
  }

  #absent(name: string): Error {
    const names = this.bodies.map((body) => body.name);
    const error = check.unknownName(`At frame ${this.index} the world`, "body", name, names);
    error.message += " Put it in the world, or ask `state.has(body)` first if it comes and goes.";
    return error;
  }
}

/** The inside of a state that `run` or `simulate` gave. */
export function simulationState(state: State): SimulationState {
  if (state instanceof SimulationState) return state;
  throw check.invalid("The argument of a sense", "a state, such as `simulation.state`", state);
}
