export type { Channel, Creature } from "./model/anatomy.ts";
export type { Color } from "./model/color.ts";
export type { LightSpec } from "./model/light.ts";
export { type Image, type Sound, tone } from "./model/media.ts";
export { seededRandom } from "./model/random.ts";
export type * from "./model/readings.ts";
export type { Body, World } from "./model/scene.ts";
export type { CreatureSpec } from "./model/spec.ts";
export { axisAngle, type Pose, type Quat, rotate, type Vec3 } from "./model/vector.ts";
export type { Sense, State } from "./physics/state.ts";

export * from "./batch/mod.ts";
export * from "./empath/mod.ts";
export * from "./loaders/mod.ts";
export * from "./view/mod.ts";
