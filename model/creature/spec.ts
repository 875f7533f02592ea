// A creature as a program or a loader describes it, before `creature` checks it, fills in the
// defaults and binds each organ to a part. Positions, rotations and axes are as in `anatomy.ts`.

import type { Inertia, JointAxis, Range } from "./anatomy.ts";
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
  readonly parts: readonly PartSpec[];
  readonly joints?: readonly JointSpec[];
  readonly muscles?: readonly MuscleSpec[];
  readonly motors?: readonly MotorSpec[];
  readonly eyes?: readonly EyeSpec[];
  readonly ears?: readonly EarSpec[];
  readonly lights?: readonly (LightSpec & { readonly part?: string })[];
  /** Keyframes for `animate`. */
  readonly clips?: readonly Clip[];
  /** The part that `fixed` pins. Default the one that the joints lead away from. */
  readonly root?: string;
  /** Lets any two parts that overlap at rest pass through each other. Default false. */
  readonly ignoreOverlaps?: boolean;
}

/** Exactly one of `box`, `sphere`, `capsule`, `cylinder` and `mesh`, and its place. */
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
  readonly position?: Vec3;
  readonly rotation?: Quat;
  /** Makes a moving mesh collide as convex pieces, not as its hull. */
  readonly concave?: boolean;
}

/** A part. Its own shape is what it looks like and, without `shapes`, what it collides as. */
export interface PartSpec extends ShapeSpec {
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
  readonly inertia?: Vec3 | Inertia;
  readonly color?: Color;
  readonly texture?: Image;
  /** Light that the surface gives off. */
  readonly emissive?: Color;
  /** Below 1, what is behind the part shows through. */
  readonly opacity?: number;
  /** Default 0.5. */
  readonly friction?: number;
  /** Default 0. */
  readonly restitution?: number;
  /** Default true. */
  readonly physical?: boolean;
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

/** A joint. Without `parts` it binds the two whose surfaces are nearest. */
export interface JointSpec {
  readonly name: string;
  readonly type: "point" | "hinge" | "cone" | "slider" | "weld";
  readonly position: Vec3;
  readonly rotation?: Quat;
  readonly parts?: readonly [first: string, second: string];
  /** Of a hinge or slider, in the joint's own frame. Default X. */
  readonly axis?: Vec3;
  /** Of a hinge, or of a slider in metres. Default none. */
  readonly limit?: Range;
  /** Of a hinge or slider: keeps it at `multiplier` (1) times another's position plus `offset` (0). */
  readonly mimic?: {
    readonly joint: string;
    readonly multiplier?: number;
    readonly offset?: number;
  };
  /** Of a cone. Each defaults to π, which is no limit. */
  readonly limitXY?: number;
  readonly limitXZ?: number;
  readonly twist?: number;
  /** Of a cone: uneven limits, in place of those above. */
  readonly ranges?: Readonly<Partial<Record<JointAxis, Range>>>;
  /** Default true. */
  readonly collide?: boolean;
  /** Default 0. */
  readonly stiffness?: number;
  /** Default 0. */
  readonly damping?: number;
  /** Dry friction. Default 0. */
  readonly friction?: number;
}

/** A motor on a hinge or slider, or on one angle of a point or cone joint. */
export interface MotorSpec {
  /** Default the joint's name, with `-heading`, `-pitch` or `-roll` if there is an `axis`. */
  readonly name?: string;
  readonly joint: string;
  /** On a point or cone joint: the angle that it turns. */
  readonly axis?: JointAxis;
  /** What `drive` sets: a share of `strength` from −1 to 1, an angle or distance, or a speed. */
  readonly mode: "force" | "position" | "velocity";
  /** Its greatest torque or force. */
  readonly strength: number;
  /** The gains of its controller. By default they are fitted to the load. */
  readonly stiffness?: number;
  readonly damping?: number;
  /** The values that it is meant for. Default the joint's limits, or ±10 rad/s, or ±1 m/s. */
  readonly range?: Range;
}

/** A muscle. Without `part` it binds the one nearest to `position`. */
export interface MuscleSpec {
  readonly name: string;
  readonly part?: string;
  /** Default the origin of `part`. */
  readonly position?: Vec3;
  readonly against?: string;
  readonly axis: Vec3;
  /** Default 1. */
  readonly strength?: number;
  /** The neurons' weights, a number of equal neurons (default 40), or a profile image. */
  readonly pool?: readonly number[] | number | Image;
}

/** An eye. Without `part` it binds the one nearest to `position`. */
export interface EyeSpec {
  readonly name: string;
  readonly part?: string;
  readonly position: Vec3;
  readonly rotation?: Quat;
  /** Default 45°. */
  readonly fov?: number;
  /** An image for each channel, all of one size. Each pixel brighter than half is a sensor. */
  readonly retinas: Readonly<Record<string, Image>>;
}

/** An ear. Without `part` it binds the one nearest to `position`. */
export interface EarSpec {
  readonly name: string;
  readonly part?: string;
  readonly position: Vec3;
}
