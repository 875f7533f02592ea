import type { Creature } from "../creature/anatomy.ts";
import type { Posture } from "../creature/posture.ts";
import type { Light } from "./light.ts";
import type { Pose, Vec3 } from "../math/vector.ts";

/**
 * A creature or prop, named and placed: immutable plain data. Senses and effects find it in a
 * running world by its name.
 *
 * @example
 * ```ts
 * import { type Body, sphere } from "@cortex/cortex";
 *
 * const ball: Body = sphere(0.1, { name: "ball", position: [0, 1, 0] });
 * ```
 */
export interface Body extends Pose {
  /** Unique within a world. */
  readonly name: string;
  /** Set on a prop that was given no name. Only these may share a name. */
  readonly unnamed: boolean;
  /** What it is made of. */
  readonly creature: Creature;
  /** The velocity that every part starts with. */
  readonly velocity: Vec3;
  /** Where its joints start. Default the rest pose. */
  readonly posture?: Posture;
  /** Whether its root part is pinned in space. */
  readonly fixed?: boolean;
}

/**
 * The name of a physics engine: one of Rapier's builds, or MuJoCo. `loadEngine` loads it.
 *
 * @example
 * ```ts
 * import type { Engine } from "@cortex/cortex";
 *
 * const portable: Engine = "deterministic";
 * ```
 */
export type Engine = "default" | "simd" | "deterministic" | "mujoco";

/**
 * Everything a run starts from: immutable plain data.
 *
 * @example
 * ```ts
 * import { floor, type World, world } from "@cortex/cortex";
 *
 * const moon: World = world([floor()], { gravity: [0, -1.62, 0] });
 * ```
 */
export interface World {
  /** Those that it starts with. */
  readonly bodies: readonly Body[];
  /** Frames a simulated second. */
  readonly fps: number;
  /** In m/s². */
  readonly gravity: Vec3;
  /** The least physics steps in a frame. */
  readonly substeps: number;
  /** Its own lights, to which its bodies' are added. */
  readonly lights: readonly Light[];
  /** The linear colour that an eye sees where there is nothing. */
  readonly background: Vec3;
  /** Samples a second that ears hear. */
  readonly sampleRate: number;
  /** Whether collisions make sounds. */
  readonly impactSounds: boolean;
  /** What steps it. */
  readonly engine: Engine;
  /** In a snapshot: the moment to go on from. Its contents are private. */
  readonly resume?: unknown;
}
