// What a creature is made of. Every position, rotation and axis here is in the creature's own
// frame at the rest pose, except for meshes and feelers, which are in their part's frame.

import type { Clip } from "./clip.ts";
import type { Mjcf } from "./mjcf.ts";
import type { Light } from "../scene/light.ts";
import type { Mesh } from "../scene/mesh.ts";
import type { Pose, Vec3 } from "../math/vector.ts";

/**
 * A creature, or scenery: immutable plain data. Its lists are sorted by name.
 *
 * @example
 * ```ts
 * import { type Creature, loadCreature } from "@cortex/cortex";
 *
 * const worm: Creature = await loadCreature("fixtures/worm/worm.glb");
 * console.log(worm.muscles.map((muscle) => muscle.name));
 * ```
 */
export interface Creature {
  readonly name: string;
  readonly parts: readonly Part[];
  readonly joints: readonly Joint[];
  readonly muscles: readonly Muscle[];
  readonly motors: readonly Motor[];
  readonly eyes: readonly Eye[];
  readonly ears: readonly Ear[];
  /** The model's own lights. One that names a `part` moves with it. */
  readonly lights: readonly (Light & { readonly part?: string })[];
  /** The keyframes that `animate` plays. */
  readonly clips: readonly Clip[];
  /** The part at the top of the tree of joints, if the model names one. */
  readonly root?: string;
  /** Whether any two parts that overlap at rest pass through each other, joined or not. */
  readonly ignoreOverlaps?: boolean;
  /** Set on a model that MuJoCo compiles itself. Its contents are private. */
  readonly mjcf?: Mjcf;
}

/** A solid given by its measurements, about its own origin. */
export type Primitive =
  | { readonly type: "box"; readonly size: Vec3 }
  | { readonly type: "sphere"; readonly radius: number }
  /** Along Y. `length` is that of the straight part. */
  | { readonly type: "capsule"; readonly radius: number; readonly length: number }
  | { readonly type: "cylinder"; readonly radius: number; readonly length: number };

/** One of a part's several collision shapes, placed in the part's frame. */
export type Shape =
  & Pose
  & (Primitive | { readonly type: "hull" | "triangles" | "decomposition"; readonly mesh: Mesh });

/** The solid that a part collides and is felt as. */
export type Collider =
  | Primitive
  /** Shapes apart from the part's look. With none, nothing hits or feels the part. */
  | { readonly type: "shapes"; readonly shapes: readonly Shape[] }
  /** All that lies below the part's origin, without end. */
  | { readonly type: "ground" }
  /** The mesh's convex hull: the default for a moving part. */
  | { readonly type: "hull" }
  /** The mesh itself: the default for a fixed part. */
  | { readonly type: "triangles" }
  /** Convex pieces that together follow a concave mesh. */
  | { readonly type: "decomposition" };

/** An inertia tensor's entries xx, yy, zz, xy, xz, yz, in kg·m². */
export type Inertia = readonly [number, number, number, number, number, number];

/** One rigid piece. */
export interface Part extends Pose {
  readonly name: string;
  /** 0 fixes the part in space. */
  readonly mass: number;
  /** In the part's frame. Default that of its solid, evenly filled. */
  readonly centreOfMass?: Vec3;
  /** About the centre of mass, in the part's axes. Default that of its solid, evenly filled. */
  readonly inertia?: Inertia;
  /** What it looks like. A bare frame has no triangles. */
  readonly mesh: Mesh;
  readonly collider: Collider;
  readonly friction: number;
  /** The share of its speed that the part keeps in a bounce. */
  readonly restitution: number;
  /** A part that is not physical is seen, but nothing hits or feels it, and it does not fall. */
  readonly physical: boolean;
  readonly tags: readonly string[];
  readonly skin?: Skin;
}

/** A part's feelers, in the row-major order of the painted image. */
export interface Skin {
  /** The size of the painted image. */
  readonly width: number;
  readonly height: number;
  /** x, y in the image, for each feeler. */
  readonly pixels: Uint16Array;
  /** x, y in the compact map, for each feeler. Default one that is worked out from `pixels`. */
  readonly topology?: Uint16Array;
  /** x, y, z of each feeler's root. */
  readonly origins: Float32Array;
  /** The unit x, y, z along which each feeler points. */
  readonly normals: Float32Array;
  readonly lengths: Float32Array;
}

/** What every type of joint has. */
export interface JointBase extends Pose {
  readonly name: string;
  readonly parts: readonly [first: string, second: string];
  /** Whether the two parts may collide. They never do if they touch or overlap at rest. */
  readonly collide: boolean;
  /** A spring towards the rest pose, in N·m per radian, or N per metre on a slider. */
  readonly stiffness: number;
  /** Viscous friction, in N·m per rad/s, or N per m/s on a slider. */
  readonly damping: number;
  /** Dry friction, in N·m, or N on a slider. */
  readonly friction: number;
}

/** The least and the greatest of some value. */
export type Range = readonly [low: number, high: number];

/** One of the three angles of a point or cone joint, as proprioception reads them. */
export type JointAxis = "heading" | "pitch" | "roll";

/** Ties a hinge or slider to another: its position is `multiplier × other + offset`. */
export interface Mimic {
  readonly joint: string;
  readonly multiplier: number;
  readonly offset: number;
}

/** What holds two parts together. Its `rotation` is the frame that proprioception reads in. */
export type Joint =
  | JointBase & { readonly type: "point" }
  | JointBase & {
    readonly type: "hinge";
    /** A unit vector in the joint's own frame. */
    readonly axis: Vec3;
    /** The least and greatest turn of the second part, right-handed about the axis. */
    readonly limit?: Range;
    readonly mimic?: Mimic;
  }
  | JointBase & {
    readonly type: "slider";
    /** A unit vector in the joint's own frame. */
    readonly axis: Vec3;
    /** The least and greatest travel of the second part along the axis, in metres. */
    readonly limit?: Range;
    readonly mimic?: Mimic;
  }
  | JointBase & { readonly type: "weld" }
  | JointBase & {
    readonly type: "cone";
    /** The greatest swing in Blender's XY plane: about the joint's Y, read as `heading`. */
    readonly limitXY: number;
    /** The greatest swing in Blender's XZ plane: about the joint's Z, read as `pitch`. */
    readonly limitXZ: number;
    /** The greatest roll about the joint's X. A limit of π or more is no limit. */
    readonly twist: number;
    /** Uneven limits. Each takes the place of the even one for its angle. */
    readonly ranges?: Readonly<Partial<Record<JointAxis, Range>>>;
  };

/** A motor, which `drive` sets. */
export interface Motor {
  readonly name: string;
  /** Only an MJCF actuator may have none, as on a tendon. */
  readonly joint?: string;
  /** The angle that it turns, on a point or cone joint. */
  readonly axis?: JointAxis;
  /** What a value means. `"ctrl"` is an MJCF actuator's own control. */
  readonly mode: "force" | "position" | "velocity" | "ctrl";
  /** Its greatest torque or force. */
  readonly strength: number;
  /** The gains of its controller. Those left out are fitted to the load. */
  readonly stiffness?: number;
  readonly damping?: number;
  /** The values that it is meant for: the span of its slider in the viewer, or of an action. */
  readonly range: Range;
}

/** A pool of motor neurons that turns a part. */
export interface Muscle {
  readonly name: string;
  readonly part: string;
  /** The part that takes the opposite torque. Without one the torque is free. */
  readonly against?: string;
  readonly position: Vec3;
  /** The unit axis of the torque at rest. It turns with `part`. */
  readonly axis: Vec3;
  /** The torque at full tension, in N·m. */
  readonly strength: number;
  /** The weight of each motor neuron, in the order they are recruited. Their sum is above 0. */
  readonly pool: readonly number[];
}

/**
 * What a retina's sensors measure. `"0xRRGGBB"` (upper-case digits) weighs the three colours.
 *
 * @example
 * ```ts
 * import type { Channel } from "@cortex/cortex";
 *
 * const channels: Channel[] = ["red", "depth", "0xFFFF00"];
 * ```
 */
export type Channel = "red" | "green" | "blue" | "all" | "depth" | "label" | `0x${string}`;

/** The sensors of one channel of an eye. */
export interface Retina {
  readonly channel: Channel;
  /** x, y for each sensor, in row-major order. Channels painted with one image share the array. */
  readonly pixels: Uint16Array;
}

/** A camera on a part. It looks along its own X, with its own Y up. */
export interface Eye extends Pose {
  readonly name: string;
  readonly part: string;
  /** The vertical field of view. */
  readonly fov: number;
  readonly width: number;
  readonly height: number;
  /** In the order red, green, blue, all, other colours by name, depth, label. */
  readonly retinas: readonly Retina[];
}

/** A microphone on a part. */
export interface Ear {
  readonly name: string;
  readonly part: string;
  readonly position: Vec3;
}

/** Orders by name, in code units, so that no locale can change a reading's order. */
export function byName(a: { readonly name: string }, b: { readonly name: string }): number {
  return a.name < b.name ? -1 : a.name > b.name ? 1 : 0;
}
