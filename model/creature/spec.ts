// A creature as a program or a loader describes it, before `creature` checks it, fills in the
// defaults and binds each organ to a part. Positions, rotations and axes are as in `anatomy.ts`.

import type { JointAxis, Part } from "./anatomy.ts";
import type { Clip } from "./clip.ts";
import type { Color } from "../media/color.ts";
import type { LightSpec } from "../scene/light.ts";
import type { Image } from "../media/media.ts";
import type { Mesh } from "../scene/mesh.ts";
import type { Quat, Vec3 } from "../math/vector.ts";

/**
 * What `creature` builds from.
 *
 * @example
 * ```ts
 * import { creature, type CreatureSpec } from "@cortex/cortex";
 *
 * const spec: CreatureSpec = { name: "brick", parts: [{ name: "brick", box: [0.2, 0.1, 0.1] }] };
 * const brick = creature(spec);
 * ```
 */
export interface CreatureSpec {
  /** Default `"creature"`. */
  readonly name?: string;
  /** At least one. */
  readonly parts: readonly PartSpec[];
  /** What holds the parts together. */
  readonly joints?: readonly JointSpec[];
  /** What `contract` sets. */
  readonly muscles?: readonly MuscleSpec[];
  /** What `drive` sets. */
  readonly motors?: readonly MotorSpec[];
  /** What `vision` reads. */
  readonly eyes?: readonly EyeSpec[];
  /** What `hearing` reads. */
  readonly ears?: readonly EarSpec[];
  /** Lights of its own. One that names a `part` moves with it. */
  readonly lights?: readonly (LightSpec & { readonly part?: string })[];
  /** Keyframes for `animate`. */
  readonly clips?: readonly Clip[];
  /** The part that `fixed` pins. Default the one that the joints lead away from. */
  readonly root?: string;
  /** Lets any two parts that overlap, at rest or in a clip, pass through each other. Default false. */
  readonly ignoreOverlaps?: boolean;
}

/**
 * Exactly one of `box`, `sphere`, `capsule`, `cylinder` and `mesh`, and its place.
 *
 * @example
 * ```ts
 * import type { ShapeSpec } from "@cortex/cortex";
 *
 * const heel: ShapeSpec = { sphere: 0.03, position: [-0.08, 0, 0] };
 * ```
 */
export interface ShapeSpec {
  /** Full extents. */
  readonly box?: Vec3;
  /** A radius. */
  readonly sphere?: number;
  /** Along Y. The length is that of the straight part. */
  readonly capsule?: readonly [radius: number, length: number];
  /** Along Y. */
  readonly cylinder?: readonly [radius: number, length: number];
  /** Without `normals` it is shaded flat; without `groups` it takes `color` and `texture`. */
  readonly mesh?: Pick<Mesh, "positions" | "indices"> & Partial<Mesh>;
  /** Default the origin. */
  readonly position?: Vec3;
  /** Default none. */
  readonly rotation?: Quat;
  /** Makes a moving mesh collide as convex pieces, not as its hull. */
  readonly concave?: boolean;
}

/**
 * A part. Its own shape is what it looks like and, without `shapes`, what it collides as.
 *
 * @example
 * ```ts
 * import type { PartSpec } from "@cortex/cortex";
 *
 * const shin: PartSpec = { name: "shin", capsule: [0.04, 0.3], position: [0, 0.2, 0], mass: 2 };
 * ```
 */
export interface PartSpec extends ShapeSpec {
  /** Unique within the creature. */
  readonly name: string;
  /**
   * What it collides and is felt as, each placed in the part's frame. A mesh among them counts as
   * its hull unless it is `concave`. If the part has no shape of its own, they are its look too.
   */
  readonly shapes?: readonly ShapeSpec[];
  /** Default 1. 0 fixes the part in space. */
  readonly mass?: number;
  /** In the part's frame. Default that of its solid, evenly filled. */
  readonly centreOfMass?: Vec3;
  /** About the centre of mass, in the part's axes: xx, yy, zz, and optionally xy, xz, yz. */
  readonly inertia?: Vec3 | Part["inertia"];
  /** Default light grey. */
  readonly color?: Color;
  /** An image over its surface, which multiplies `color`. */
  readonly texture?: Image;
  /** Light that the surface gives off. */
  readonly emissive?: Color;
  /** Below 1, what is behind the part shows through. */
  readonly opacity?: number;
  /** Default 0.5. */
  readonly friction?: number;
  /** Default 0. */
  readonly restitution?: number;
  /** If false it is seen, but is not hit or felt, and does not fall. Default true. */
  readonly physical?: boolean;
  /** Words for your own code. */
  readonly tags?: readonly string[];
  /**
   * Grows a feeler from each pixel that is not black. On a `box` the image is a 3 × 2 grid of
   * faces: +x, −x, +y above −y, +z, −z.
   */
  readonly touch?: Image;
  /** The length of a white pixel's feeler. Default 0.1. */
  readonly scale?: number;
  /** u, v for each vertex, where `touch` is not laid out by the mesh's own `uvs`. */
  readonly touchUvs?: Float32Array;
}

/**
 * A joint. Without `parts` it binds the two whose surfaces are nearest.
 *
 * @example
 * ```ts
 * import type { JointSpec } from "@cortex/cortex";
 *
 * const knee: JointSpec = { name: "knee", type: "hinge", position: [0, 0.4, 0], limit: [0, 2] };
 * ```
 */
export interface JointSpec {
  /** The name of its entry in a reading, and its key in a posture. */
  readonly name: string;
  /** How the second part may move against the first. */
  readonly type: "point" | "hinge" | "cone" | "slider" | "weld";
  /** In the creature's frame. */
  readonly position: Vec3;
  /** Turns its own axes. Default none. */
  readonly rotation?: Quat;
  /** The first should be the one nearer to the root. */
  readonly parts?: readonly [first: string, second: string];
  /** Of a hinge or slider, in the joint's own frame. Default X. */
  readonly axis?: Vec3;
  /** Of a hinge, or of a slider in metres. Default none. */
  readonly limit?: readonly [low: number, high: number];
  /** Of a hinge or slider: keeps it at `multiplier` (1) times another's position plus `offset` (0). */
  readonly mimic?: {
    readonly joint: string;
    readonly multiplier?: number;
    readonly offset?: number;
  };
  /** Of a cone: the greatest swing about its Y. Default π, which is no limit. */
  readonly limitXY?: number;
  /** Of a cone: the greatest swing about its Z. Default π. */
  readonly limitXZ?: number;
  /** Of a cone: the greatest roll about its X. Default π. */
  readonly twist?: number;
  /** Of a cone: uneven limits, in place of those above. */
  readonly ranges?: Readonly<Partial<Record<JointAxis, readonly [low: number, high: number]>>>;
  /** Whether the two parts collide. Default true. */
  readonly collide?: boolean;
  /** A spring towards the rest pose. Default 0. */
  readonly stiffness?: number;
  /** Viscous friction. Default 0. */
  readonly damping?: number;
  /** Dry friction. Default 0. */
  readonly friction?: number;
}

/**
 * A motor on a hinge or slider, or on one angle of a point or cone joint.
 *
 * @example
 * ```ts
 * import type { MotorSpec } from "@cortex/cortex";
 *
 * const servo: MotorSpec = { joint: "knee", mode: "position", strength: 20 };
 * ```
 */
export interface MotorSpec {
  /** Default the joint's name, with `-heading`, `-pitch` or `-roll` if there is an `axis`. */
  readonly name?: string;
  /** The joint's name. */
  readonly joint: string;
  /** On a point or cone joint: the angle that it turns. */
  readonly axis?: JointAxis;
  /** What `drive` sets: a share of `strength` from −1 to 1, an angle or distance, or a speed. */
  readonly mode: "force" | "position" | "velocity";
  /** Its greatest torque or force. */
  readonly strength: number;
  /** Its controller's gain on position. By default it is fitted to the load. */
  readonly stiffness?: number;
  /** Its controller's gain on speed. By default it is fitted to the load. */
  readonly damping?: number;
  /** The values that it is meant for. Default the joint's limits, or ±10 rad/s, or ±1 m/s. */
  readonly range?: readonly [low: number, high: number];
}

/**
 * A muscle. Without `part` it binds the one nearest to `position`.
 *
 * @example
 * ```ts
 * import type { MuscleSpec } from "@cortex/cortex";
 *
 * const biceps: MuscleSpec = { name: "biceps", part: "lower", against: "upper", axis: [0, 0, 1] };
 * ```
 */
export interface MuscleSpec {
  /** Its key in `contract`. */
  readonly name: string;
  /** The part that it turns. */
  readonly part?: string;
  /** Default the origin of `part`. */
  readonly position?: Vec3;
  /** The part that takes the opposite torque. Without one the torque is free. */
  readonly against?: string;
  /** The axis of the torque at rest, right-handed. */
  readonly axis: Vec3;
  /** The torque at full tension, in N·m. Default 1. */
  readonly strength?: number;
  /** The neurons' weights, a number of equal neurons (default 40), or a profile image. */
  readonly pool?: readonly number[] | number | Image;
}

/**
 * An eye. Without `part` it binds the one nearest to `position`.
 *
 * @example
 * ```ts
 * import { fullRetina, type EyeSpec } from "@cortex/cortex";
 *
 * const eye: EyeSpec = { name: "eye", position: [0.1, 1, 0], retinas: { all: fullRetina(32) } };
 * ```
 */
export interface EyeSpec {
  /** The name of its entries in `vision`. */
  readonly name: string;
  /** The part that it rides on. */
  readonly part?: string;
  /** In the creature's frame. */
  readonly position: Vec3;
  /** It looks along its own X, with its own Y up. Default none. */
  readonly rotation?: Quat;
  /** The vertical field of view, in radians. Default π/4. */
  readonly fov?: number;
  /** An image for each channel, all of one size. Each pixel brighter than half is a sensor. */
  readonly retinas: Readonly<Record<string, Image>>;
}

/**
 * An ear. Without `part` it binds the one nearest to `position`.
 *
 * @example
 * ```ts
 * import type { EarSpec } from "@cortex/cortex";
 *
 * const ear: EarSpec = { name: "left", part: "head", position: [0, 1, -0.1] };
 * ```
 */
export interface EarSpec {
  /** The name of its entry in `hearing`. */
  readonly name: string;
  /** The part that it rides on. */
  readonly part?: string;
  /** In the creature's frame. */
  readonly position: Vec3;
}
