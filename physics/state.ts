import type { Light } from "../model/scene/light.ts";
import type { Material } from "../model/scene/mesh.ts";
import type { Part } from "../model/creature/anatomy.ts";
import type { Body } from "../model/scene/scene.ts";
import type { Pose, Vec3 } from "../model/math/vector.ts";

/**
 * The world at one frame, as a sense sees it. It never changes, so it may be kept. Where a method
 * takes a `part`, it defaults to the body's first.
 *
 * @example
 * ```ts
 * import type { State } from "@cortex/cortex";
 *
 * const whatIsBelow = (state: State) => state.castRay([0, 5, 0], [0, -1, 0])?.tags;
 * ```
 */
export interface State {
  /** How many steps came before it. */
  readonly index: number;
  /** Simulated seconds. */
  readonly time: number;
  /** Frames a simulated second. */
  readonly fps: number;
  /** Samples a second that ears hear. */
  readonly sampleRate: number;
  /** In m/s², after any `setGravity`. */
  readonly gravity: Vec3;
  /** The linear colour seen where there is nothing. */
  readonly background: Vec3;
  /** The world's lights and those of its bodies, where they are now. */
  readonly lights: readonly Light[];
  /** The bodies in the world now, in the order they entered it. */
  readonly bodies: readonly Body[];
  /** Every part of every body. The list is replaced when a body comes, goes or changes colour. */
  readonly parts: readonly WorldPart[];
  /** Whether the body is in the world now. */
  has(body: Body | string): boolean;
  /** Where a part is. */
  pose(body: Body | string, part?: string): Pose;
  /** How the origin of a part moves, in world axes: m/s and rad/s. */
  velocity(body: Body | string, part?: string): { readonly linear: Vec3; readonly angular: Vec3 };
  /** The tags of a part or, without `part`, those of all the body's parts. */
  tags(body: Body | string, part?: string): readonly string[];
  /** The first physical part along a ray. A ray that starts inside one hits it at distance 0. */
  castRay(origin: Vec3, direction: Vec3, options?: RayOptions): RayHit | undefined;
}

/**
 * A part of a body in a running world.
 *
 * @example
 * ```ts
 * import type { WorldPart } from "@cortex/cortex";
 *
 * const isFood = ({ part }: WorldPart) => part.tags.includes("food");
 * ```
 */
export interface WorldPart {
  /** The body that it belongs to. */
  readonly body: Body;
  /** The part as its creature has it, at rest. `State.pose` says where it is now. */
  readonly part: Part;
  /** What the `"label"` channel reports for it: from 1, and never reused within a run. */
  readonly label: number;
  /** Its centre of mass, in its own frame. */
  readonly centre: Vec3;
  /** The material of each of the mesh's groups, after any `recolor`. */
  readonly materials: readonly Material[];
}

/**
 * Options of `State.castRay`.
 *
 * @example
 * ```ts
 * import type { RayOptions } from "@cortex/cortex";
 *
 * const whisker: RayOptions = { maxDistance: 0.2, ignore: "rat" };
 * ```
 */
export interface RayOptions {
  /** Default no limit. */
  readonly maxDistance?: number;
  /** A body that the ray passes through, such as the one that casts it. */
  readonly ignore?: Body | string;
}

/**
 * What a ray met.
 *
 * @example
 * ```ts
 * import type { RayHit } from "@cortex/cortex";
 *
 * const isSteep = (hit: RayHit) => hit.normal[1] < 0.7;
 * ```
 */
export interface RayHit {
  /** The body that it met. */
  readonly body: Body;
  /** The name of that body's part. */
  readonly part: string;
  /** That part's tags. */
  readonly tags: readonly string[];
  /** From the ray's origin, in metres. */
  readonly distance: number;
  /** Where it met the surface, in the world. */
  readonly point: Vec3;
  /** The unit normal of the surface, on the side the ray came from. */
  readonly normal: Vec3;
}

/**
 * A sense: a function of the state that changes nothing.
 *
 * @example
 * ```ts
 * import type { Sense } from "@cortex/cortex";
 *
 * const altitude: Sense<number> = (state) => state.pose("ball").position[1];
 * ```
 */
export type Sense<Reading> = (state: State) => Reading;
