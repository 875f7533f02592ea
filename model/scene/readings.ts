// What the senses report. A reading is a list of one of these, sorted by name. Arrays of values
// are new in every frame; arrays that describe the sensors are shared and must not be changed.

import type { Channel } from "../creature/anatomy.ts";
import type { Pose, Vec3 } from "../math/vector.ts";

/**
 * Where the sensors of one skin or retina lie.
 *
 * @example
 * ```ts
 * import type { SensorSheet } from "@cortex/cortex";
 *
 * const sensorCount = ({ pixels }: SensorSheet) => pixels.length / 2;
 * ```
 */
export interface SensorSheet {
  /** That of the part or the eye. */
  readonly name: string;
  /** The width of the painted image. */
  readonly width: number;
  /** The height of the painted image. */
  readonly height: number;
  /** x, y in the painted image, for each sensor. */
  readonly pixels: Uint16Array;
  /** x, y in a compact map without gaps, in which neighbours stay near one another. */
  readonly topology: Uint16Array;
}

/**
 * What one part's skin feels.
 *
 * @example
 * ```ts
 * import type { TouchEntry } from "@cortex/cortex";
 *
 * const feels = ({ distance, length }: TouchEntry) => distance.some((d, i) => d < length[i]);
 * ```
 */
export interface TouchEntry extends SensorSheet {
  /** From the skin to the first other solid: `length` for nothing, 0 when pressed or buried. */
  readonly distance: Float32Array;
  /** How far each feeler reaches. */
  readonly length: Float32Array;
}

/**
 * The forces on one part's skin, in newtons.
 *
 * @example
 * ```ts
 * import type { PressureEntry } from "@cortex/cortex";
 *
 * const load = (paw: PressureEntry) => paw.normal.reduce((a, b) => a + b, 0);
 * ```
 */
export interface PressureEntry extends SensorSheet {
  /** How hard each feeler is pressed. */
  readonly normal: Float32Array;
  /** x, y, z of the friction on each feeler, in the part's axes. */
  readonly shear: Float32Array;
}

/**
 * One point at which something presses on one of a body's parts. All is in world axes.
 *
 * @example
 * ```ts
 * import type { ContactEntry } from "@cortex/cortex";
 *
 * const support = (feet: ContactEntry[]) => feet.reduce((sum, { force }) => sum + force[1], 0);
 * ```
 */
export interface ContactEntry {
  /** The body's own part. */
  readonly name: string;
  /** The other body. */
  readonly body: string;
  /** The other body's part. */
  readonly part: string;
  /** Where they touch. */
  readonly point: Vec3;
  /** A unit vector into the body's own part: up, for a foot on the floor. */
  readonly normal: Vec3;
  /** On the body's own part, in newtons, friction included. */
  readonly force: Vec3;
}

/**
 * What one channel of one eye sees.
 *
 * @example
 * ```ts
 * import type { VisionEntry } from "@cortex/cortex";
 *
 * const nearest = (depth: VisionEntry) => depth.values.reduce((a, b) => Math.min(a, b));
 * ```
 */
export interface VisionEntry extends SensorSheet {
  /** What the sensors measure. */
  readonly channel: Channel;
  /** Colour from 0 to 1; depth in metres, `Infinity` for nothing; a label, 0 for nothing. */
  readonly values: Float32Array;
  /** On the `"label"` channel: the part that each value stands for. */
  readonly labels?: Readonly<Record<number, { readonly body: string; readonly part: string }>>;
}

/**
 * What one ear heard during the step that led to this frame.
 *
 * @example
 * ```ts
 * import type { HearingEntry } from "@cortex/cortex";
 *
 * const isLoud = (ear: HearingEntry) => ear.samples.some((sample) => sample > 0.1);
 * ```
 */
export interface HearingEntry {
  /** The ear's name. */
  readonly name: string;
  /** Samples a second. */
  readonly rate: number;
  /** The sound, oldest first. A sine of amplitude 1 from 1 m away peaks at 1. */
  readonly samples: Float32Array;
}

/**
 * One ear's sound as a row of frequency-tuned sensors, from low to high.
 *
 * @example
 * ```ts
 * import type { CochleaEntry } from "@cortex/cortex";
 *
 * const pitch = ({ frequencies, values }: CochleaEntry) =>
 *   frequencies[values.indexOf(Math.max(...values))];
 * ```
 */
export interface CochleaEntry {
  /** The ear's name. */
  readonly name: string;
  /** The frequency each sensor is tuned to, in Hz. */
  readonly frequencies: Float32Array;
  /** The amplitude at each sensor: 1 for a sine of amplitude 1 at its frequency. */
  readonly values: Float32Array;
}

/**
 * How one joint is turned from rest, in radians, each angle in (−π, π].
 *
 * @example
 * ```ts
 * import type { ProprioceptionEntry } from "@cortex/cortex";
 *
 * const swing = (joint: ProprioceptionEntry) => Math.hypot(joint.heading, joint.pitch);
 * ```
 */
export interface ProprioceptionEntry {
  /** The joint's name. */
  readonly name: string;
  /** Swing about the joint's Y (Blender's Z). */
  readonly heading: number;
  /** Swing about the joint's Z. */
  readonly pitch: number;
  /** Twist about the joint's X. */
  readonly roll: number;
}

/**
 * Where one hinge or slider is, and how fast it moves.
 *
 * @example
 * ```ts
 * import type { JointStateEntry } from "@cortex/cortex";
 *
 * const turns = (wheel: JointStateEntry) => wheel.position / (2 * Math.PI);
 * ```
 */
export interface JointStateEntry {
  /** The joint's name. */
  readonly name: string;
  /** Radians from rest, counting whole turns; or metres. */
  readonly position: number;
  /** In rad/s or m/s. */
  readonly velocity: number;
}

/**
 * How hard one muscle pulls.
 *
 * @example
 * ```ts
 * import type { MovementEntry } from "@cortex/cortex";
 *
 * const isSlack = (muscle: MovementEntry) => muscle.tension === 0;
 * ```
 */
export interface MovementEntry {
  /** The muscle's name. */
  readonly name: string;
  /** From 0 to 1. */
  readonly tension: number;
}

/**
 * Where one part is in the world.
 *
 * @example
 * ```ts
 * import type { PoseEntry } from "@cortex/cortex";
 *
 * const height = (part: PoseEntry) => part.position[1];
 * ```
 */
export interface PoseEntry extends Pose {
  /** The part's name. */
  readonly name: string;
}

/**
 * What an inner ear at a part's origin feels, in that part's axes.
 *
 * @example
 * ```ts
 * import type { VestibularEntry } from "@cortex/cortex";
 *
 * const isFalling = (head: VestibularEntry) => Math.hypot(...head.acceleration) < 1;
 * ```
 */
export interface VestibularEntry {
  /** The part's name. */
  readonly name: string;
  /** As an accelerometer reads, in m/s²: 9.81 upwards at rest, 0 in free fall. */
  readonly acceleration: Vec3;
  /** The rate of turn, in rad/s. */
  readonly angularVelocity: Vec3;
}

/**
 * One moment of a run: what every sense reported. It stays valid for ever.
 *
 * @example
 * ```ts
 * import type { Frame, PoseEntry } from "@cortex/cortex";
 *
 * const height = ({ senses }: Frame<{ ball: PoseEntry[] }>) => senses.ball[0].position[1];
 * ```
 */
export interface Frame<Readings = Record<string, unknown>> {
  /** How many steps came before it. */
  readonly index: number;
  /** Simulated seconds. */
  readonly time: number;
  /** Each sense's reading, under the sense's name. */
  readonly senses: Readings;
}
