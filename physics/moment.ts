import * as check from "../model/check.ts";
import type { Light } from "../model/light.ts";
import { memo } from "../model/memo.ts";
import type { Body } from "../model/scene.ts";
import {
  add,
  compose,
  IDENTITY,
  normalize,
  type Pose,
  relativeTo,
  rotate,
  scale,
  toOuter,
  type Vec3,
  ZERO,
} from "../model/vector.ts";
import { nameOf, partIndex } from "./body.ts";
import { castLayout, layoutOf } from "./layout.ts";
import type { Machine } from "./machine.ts";
import type { Source } from "./sources.ts";
import {
  findMember,
  type Member,
  poseAt,
  type Roster,
  spinAt,
  type Stage,
  velocityAt,
} from "./stage.ts";
import type { RayHit, RayOptions, State, WorldPart } from "./state.ts";

const bodiesOf = memo(({ members }: Roster) => members.map(({ body }) => body));
const litMembers = memo(({ members }: Roster) =>
  members.filter(({ body }) => body.creature.lights.length > 0)
);

/** The part that carries a model's unparented lights when it is placed anew: a fixed one. */
function anchorOf({ creature }: Body): string | undefined {
  return creature.parts.find(({ mass }) => mass === 0)?.name;
}

/** A `State`, together with what only the library's own senses read. */
export class Moment implements State {
  readonly index: number;
  readonly time: number;
  readonly fps: number;
  readonly sampleRate: number;
  readonly gravity: Vec3;
  readonly background: Vec3;
  readonly sources: readonly Source[];
  readonly stage: Stage;
  /** The stage of the frame before; at frame 0, the same one. */
  readonly before: Stage;
  /** The run that this is a moment of. It may have moved on. */
  readonly machine: Machine;

  constructor(machine: Machine, stage: Stage, before: Stage) {
    this.index = machine.index;
    this.time = machine.index / machine.world.fps;
    this.fps = machine.world.fps;
    this.sampleRate = machine.world.sampleRate;
    this.gravity = machine.gravity;
    this.background = machine.world.background;
    this.sources = machine.sources;
    this.stage = stage;
    this.before = before;
    this.machine = machine;
  }

  get bodies(): readonly Body[] {
    return bodiesOf(this.stage.roster);
  }

  get parts(): readonly WorldPart[] {
    return this.stage.roster.parts;
  }

  get lights(): readonly Light[] {
    const own = litMembers(this.stage.roster).flatMap(({ body, first }) =>
      body.creature.lights.map(({ part = anchorOf(body), ...light }) => {
        const index = partIndex(body, part);
        const rest = relativeTo(body.creature.parts[index], { position: ZERO, rotation: IDENTITY });
        const frame = part === undefined ? body : compose(poseAt(this.stage, first + index), rest);
        const position = toOuter(frame, light.position);
        return { ...light, position, direction: rotate(frame.rotation, light.direction) };
      })
    );
    return own.length > 0 ? [...this.machine.world.lights, ...own] : this.machine.world.lights;
  }

  has(body: Body | string): boolean {
    return findMember(this.stage.roster, nameOf("The body to look for", body)) !== undefined;
  }

  pose(body: Body | string, part?: string): Pose {
    return poseAt(this.stage, this.#slot(body, part));
  }

  velocity(body: Body | string, part?: string): { linear: Vec3; angular: Vec3 } {
    const { stage } = this, slot = this.#slot(body, part);
    const linear = velocityAt(stage, slot, poseAt(stage, slot).position);
    return { linear, angular: spinAt(stage, slot) };
  }

  tags(body: Body | string, part?: string): readonly string[] {
    if (part !== undefined) return this.parts[this.#slot(body, part)].part.tags;
    const { parts } = this.#member(body).body.creature;
    return [...new Set(parts.flatMap(({ tags }) => tags))];
  }

  castRay(origin: Vec3, direction: Vec3, options: RayOptions = {}): RayHit | undefined {
    check.knownOptions("castRay", options, ["maxDistance", "ignore"]);
    const from = check.vec3("A ray's origin", origin);
    const along = check.direction("A ray's direction", direction);
    const far = check.between("A ray's maxDistance", options.maxDistance ?? Infinity, 0, Infinity);
    const ignored = options.ignore === undefined ? "" : nameOf("A ray's `ignore`", options.ignore);
    const { parts, stage } = this;
    const ray = Float64Array.of(...from, ...along);
    const met = castLayout(layoutOf(stage), ray, far, (slot) => parts[slot].body.name === ignored);
    if (!met) return undefined;
    const { body, part } = parts[met.slot];
    return {
      body,
      part: part.name,
      tags: part.tags,
      distance: met.distance,
      point: add(from, scale(along, met.distance)),
      normal: normalize(rotate(poseAt(stage, met.slot).rotation, met.normal)),
    };
  }

  /** The body that a sense reads: nothing if it has been despawned, an error if it never came. */
  sensed(name: string): Member | undefined {
    const member = findMember(this.stage.roster, name);
    if (member || this.machine.departed.get(name)! <= this.index) return member;
    throw this.#absent(name);
  }

  #member(body: Body | string): Member {
    const name = nameOf("The body to look up", body);
    const member = findMember(this.stage.roster, name);
    if (!member) throw this.#absent(name);
    return member;
  }

  #slot(body: Body | string, part: string | undefined): number {
    const member = this.#member(body);
    return member.first + partIndex(member.body, part);
  }

  #absent(name: string): Error {
    const names = this.bodies.map((body) => body.name);
    const error = check.unknownName(`At frame ${this.index} the world`, "body", name, names);
    error.message += " Put it in the world, or ask `state.has(body)` first if it comes and goes.";
    return error;
  }
}

/** The inside of a state that `run` or `simulate` gave. */
export function momentOf(state: State): Moment {
  if (state instanceof Moment) return state;
  throw check.invalid("The argument of a sense", "a state, such as `simulation.state`", state);
}
