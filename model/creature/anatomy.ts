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
  /** The default name of its bodies. */
  readonly name: string;
  /** Its rigid pieces. */
  readonly parts: readonly Part[];
  /** What holds the parts together. */
  readonly joints: readonly Joint[];
  /** What `contract` sets. */
  readonly muscles: readonly Muscle[];
  /** What `drive` sets. */
  readonly motors: readonly Motor[];
  /** What `vision` reads. */
  readonly eyes: readonly Eye[];
  /** What `hearing` reads. */
  readonly ears: readonly Ear[];
  /** The model's own lights. One that names a `part` moves with it. */
  readonly lights: readonly (Light & { readonly part?: string })[];
  /** The keyframes that `animate` plays. */
  readonly clips: readonly Clip[];
  /** The part at the top of the tree of joints, if the model names one. */
  readonly root?: string;
  /** Whether any two parts that overlap, at rest or in a clip, pass through each other. */
  readonly ignoreOverlaps?: boolean;
  /** Set on a model that MuJoCo compiles itself. Its contents are private. */
  readonly mjcf?: Mjcf;
}

/**
 * A solid given by its measurements, about its own origin.
 *
 * @example
 * ```ts
 * import type { Primitive } from "@cortex/cortex";
 *
 * const ball: Primitive = { type: "sphere", radius: 0.1 };
 * ```
 */
export type Primitive =
  | { readonly type: "box"; readonly size: Vec3 }
  | { readonly type: "sphere"; readonly radius: number }
  /** Along Y. `length` is that of the straight part. */
  | { readonly type: "capsule"; readonly radius: number; readonly length: number }
  | { readonly type: "cylinder"; readonly radius: number; readonly length: number };

/**
 * One of a part's several collision shapes, placed in the part's frame.
 *
 * @example
 * ```ts
 * import type { Shape } from "@cortex/cortex";
 *
 * const triangleCount = (shape: Shape) => "mesh" in shape ? shape.mesh.indices.length / 3 : 0;
 * ```
 */
export type Shape =
  & Pose
  & (Primitive | { readonly type: "hull" | "triangles" | "decomposition"; readonly mesh: Mesh });

/**
 * The solid that a part collides and is felt as.
 *
 * @example
 * ```ts
 * import type { Collider } from "@cortex/cortex";
 *
 * const isRound = (collider: Collider) => ["sphere", "capsule"].includes(collider.type);
 * ```
 */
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
export type Inertia = NonNullable<Part["inertia"]>;

/**
 * One rigid piece of a creature. Its pose is in the creature's frame, at rest.
 *
 * @example
 * ```ts
 * import type { Part } from "@cortex/cortex";
 *
 * const isFixed = (part: Part) => part.mass === 0;
 * ```
 */
export interface Part extends Pose {
  /** Unique within the creature. */
  readonly name: string;
  /** 0 fixes the part in space. */
  readonly mass: number;
  /** In the part's frame. Default that of its solid, evenly filled. */
  readonly centreOfMass?: Vec3;
  /** About the centre of mass, in the part's axes. Default that of its solid, evenly filled. */
  readonly inertia?: readonly [
    xx: number,
    yy: number,
    zz: number,
    xy: number,
    xz: number,
    yz: number,
  ];
  /** What it looks like. A bare frame has no triangles. */
  readonly mesh: Mesh;
  /** The solid that it collides and is felt as. */
  readonly collider: Collider;
  /** The coefficient of friction. */
  readonly friction: number;
  /** The share of its speed that the part keeps in a bounce. */
  readonly restitution: number;
  /** A part that is not physical is seen, but nothing hits or feels it, and it does not fall. */
  readonly physical: boolean;
  /** Words for your own code. */
  readonly tags: readonly string[];
  /** Its feelers, if it has any. */
  readonly skin?: Skin;
}

/**
 * A part's feelers, in the row-major order of the painted image.
 *
 * @example
 * ```ts
 * import type { Skin } from "@cortex/cortex";
 *
 * const feelerCount = (skin: Skin) => skin.lengths.length;
 * ```
 */
export interface Skin {
  /** The width of the painted image. */
  readonly width: number;
  /** The height of the painted image. */
  readonly height: number;
  /** x, y in the image, for each feeler. */
  readonly pixels: Uint16Array;
  /** x, y in the compact map, for each feeler. Default one that is worked out from `pixels`. */
  readonly topology?: Uint16Array;
  /** x, y, z of each feeler's root. */
  readonly origins: Float32Array;
  /** The unit x, y, z along which each feeler points. */
  readonly normals: Float32Array;
  /** How far each feeler reaches. */
  readonly lengths: Float32Array;
}

/** The least and the greatest of some value. */
export type Range = readonly [low: number, high: number];

/**
 * One of the three angles of a point or cone joint, as proprioception reads them.
 *
 * @example
 * ```ts
 * import type { JointAxis } from "@cortex/cortex";
 *
 * const swings: JointAxis[] = ["heading", "pitch"];
 * ```
 */
export type JointAxis = "heading" | "pitch" | "roll";

/**
 * What holds two parts together. Its `rotation` is the frame that proprioception reads in.
 *
 * @example
 * ```ts
 * import type { Joint } from "@cortex/cortex";
 *
 * const isLimitedHinge = (joint: Joint) => joint.type === "hinge" && joint.limit !== undefined;
 * ```
 */
export type Joint =
  & Pose
  & {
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
  & (
    | { readonly type: "point" }
    | {
      readonly type: "hinge";
      /** A unit vector in the joint's own frame. */
      readonly axis: Vec3;
      /** The least and greatest turn of the second part, right-handed about the axis. */
      readonly limit?: readonly [low: number, high: number];
      readonly mimic?: Mimic;
    }
    | {
      readonly type: "slider";
      /** A unit vector in the joint's own frame. */
      readonly axis: Vec3;
      /** The least and greatest travel of the second part along the axis, in metres. */
      readonly limit?: readonly [low: number, high: number];
      readonly mimic?: Mimic;
      /** It allows no turn. */
      readonly limitXY: 0;
      readonly limitXZ: 0;
      readonly twist: 0;
    }
    | {
      readonly type: "weld";
      /** It allows no turn. */
      readonly limitXY: 0;
      readonly limitXZ: 0;
      readonly twist: 0;
    }
    | {
      readonly type: "cone";
      /** The greatest swing in Blender's XY plane: about the joint's Y, read as `heading`. */
      readonly limitXY: number;
      /** The greatest swing in Blender's XZ plane: about the joint's Z, read as `pitch`. */
      readonly limitXZ: number;
      /** The greatest roll about the joint's X. A limit of π or more is no limit. */
      readonly twist: number;
      /** Uneven limits. Each takes the place of the even one for its angle. */
      readonly ranges?: Readonly<Partial<Record<JointAxis, readonly [low: number, high: number]>>>;
    }
  );

/** What every type of joint has. */
export type JointBase = Omit<Joint, "type">;

/**
 * Ties a hinge or slider to another: its position is `multiplier × other + offset`.
 *
 * @example
 * ```ts
 * import type { Mimic } from "@cortex/cortex";
 *
 * const mirrored: Mimic = { joint: "left-finger", multiplier: -1, offset: 0 };
 * ```
 */
export interface Mimic {
  /** The joint that leads. */
  readonly joint: string;
  /** The gear ratio. */
  readonly multiplier: number;
  /** In radians or metres. */
  readonly offset: number;
}

/**
 * A motor, which `drive` sets.
 *
 * @example
 * ```ts
 * import type { Motor } from "@cortex/cortex";
 *
 * const midpoint = ({ range: [low, high] }: Motor) => (low + high) / 2;
 * ```
 */
export interface Motor {
  /** Its key in `drive`. */
  readonly name: string;
  /** Only an MJCF actuator may have none, as on a tendon. */
  readonly joint?: string;
  /** The angle that it turns, on a point or cone joint. */
  readonly axis?: JointAxis;
  /** What a value means. `"ctrl"` is an MJCF actuator's own control. */
  readonly mode: "force" | "position" | "velocity" | "ctrl";
  /** Its greatest torque or force. */
  readonly strength: number;
  /** Its controller's gain on position. If left out, it is fitted to the load. */
  readonly stiffness?: number;
  /** Its controller's gain on speed. If left out, it is fitted to the load. */
  readonly damping?: number;
  /** The values that it is meant for: the span of its slider in the viewer, or of an action. */
  readonly range: readonly [low: number, high: number];
}

/**
 * A pool of motor neurons that turns a part.
 *
 * @example
 * ```ts
 * import type { Muscle } from "@cortex/cortex";
 *
 * const flatOut = (muscle: Muscle) => ({ [muscle.name]: muscle.pool.length });
 * ```
 */
export interface Muscle {
  /** Its key in `contract`. */
  readonly name: string;
  /** The part that it turns. */
  readonly part: string;
  /** The part that takes the opposite torque. Without one the torque is free. */
  readonly against?: string;
  /** Where it is drawn. */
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
export type Retina = Eye["retinas"][number];

/**
 * A camera on a part. It looks along its own X, with its own Y up.
 *
 * @example
 * ```ts
 * import type { Eye } from "@cortex/cortex";
 *
 * const seesDepth = (eye: Eye) => eye.retinas.some(({ channel }) => channel === "depth");
 * ```
 */
export interface Eye extends Pose {
  /** The name of its entries in `vision`. */
  readonly name: string;
  /** The part that it rides on. */
  readonly part: string;
  /** The vertical field of view. */
  readonly fov: number;
  /** The width of its picture, in pixels. */
  readonly width: number;
  /** The height of its picture, in pixels. */
  readonly height: number;
  /** In the order red, green, blue, all, other colours by name, depth, label. */
  readonly retinas: readonly {
    readonly channel: Channel;
    /** x, y for each sensor, in row-major order. Channels painted with one image share the array. */
    readonly pixels: Uint16Array;
  }[];
}

/**
 * A microphone on a part.
 *
 * @example
 * ```ts
 * import type { Ear } from "@cortex/cortex";
 *
 * const isOnTheLeft = (ear: Ear) => ear.position[2] < 0;
 * ```
 */
export interface Ear {
  /** The name of its entry in `hearing`. */
  readonly name: string;
  /** The part that it rides on. */
  readonly part: string;
  /** In the creature's frame, at rest. */
  readonly position: Vec3;
}

/** Orders by name, in code units, so that no locale can change a reading's order. */
export function byName(a: { readonly name: string }, b: { readonly name: string }): number {
  return a.name < b.name ? -1 : a.name > b.name ? 1 : 0;
}
