// A creature as a program or a loader describes it, before `creature` checks it, fills in the
// defaults and binds each organ to a part. Positions, rotations and axes are as in `anatomy.ts`.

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
  readonly eyes?: readonly EyeSpec[];
  readonly ears?: readonly EarSpec[];
  readonly lights?: readonly (LightSpec & { readonly part?: string })[];
}

/** A part, with exactly one of `box`, `sphere` and `mesh`. */
export interface PartSpec {
  readonly name: string;
  /** Full extents. */
  readonly box?: Vec3;
  /** A radius. */
  readonly sphere?: number;
  /** Without `normals` it is shaded flat; without `groups` it takes `color` and `texture`. */
  readonly mesh?: Pick<Mesh, "positions" | "indices"> & Partial<Mesh>;
  readonly position?: Vec3;
  readonly rotation?: Quat;
  /** Default 1. 0 fixes the part in space. */
  readonly mass?: number;
  /** Makes a moving mesh collide as convex pieces, not as its hull. */
  readonly concave?: boolean;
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
  readonly type: "point" | "hinge" | "cone";
  readonly position: Vec3;
  readonly rotation?: Quat;
  readonly parts?: readonly [first: string, second: string];
  /** Of a hinge, in the joint's own frame. Default X. */
  readonly axis?: Vec3;
  /** Of a hinge. Default none. */
  readonly limit?: readonly [number, number];
  /** Of a cone. Each defaults to π, which is no limit. */
  readonly limitXY?: number;
  readonly limitXZ?: number;
  readonly twist?: number;
  /** Default true. */
  readonly collide?: boolean;
  /** Default 0. */
  readonly stiffness?: number;
  /** Default 0. */
  readonly damping?: number;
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
