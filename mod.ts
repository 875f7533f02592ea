export type { Channel, Creature } from "./model/creature/anatomy.ts";
export type { Color } from "./model/media/color.ts";
export { creature, type CreatureOptions } from "./model/creature/creature.ts";
export type { LightSpec } from "./model/scene/light.ts";
export { type Image, type Sound, tone } from "./model/media/media.ts";
export { seededRandom } from "./model/math/random.ts";
export type * from "./model/scene/readings.ts";
export type { Body, World } from "./model/scene/scene.ts";
export type { Posture } from "./model/creature/posture.ts";
export type { CreatureSpec } from "./model/creature/spec.ts";
export { axisAngle, type Pose, type Quat, rotate, type Vec3 } from "./model/math/vector.ts";

export { body } from "./physics/body.ts";
export type { Effect, Effects } from "./physics/effects/effect.ts";
export { despawn, recolor, setGravity, setSubsteps, spawn } from "./physics/effects/effects.ts";
export { contract, drive, push } from "./physics/effects/forces.ts";
export {
  animate,
  type AnimateOptions,
  move,
  place,
  type PlaceOptions,
} from "./physics/effects/motion.ts";
export { loadEngine } from "./physics/engines.ts";
export { motorProgram } from "./physics/effects/motor_program.ts";
export { play, silence } from "./physics/effects/play.ts";
export { box, capsule, cylinder, floor, sphere } from "./physics/props.ts";
export { type Readings, run, type RunOptions, type Senses } from "./physics/run.ts";
export { simulate, type Simulation } from "./physics/simulate.ts";
export { snapshot } from "./physics/snapshot.ts";
export type { Sense, State } from "./physics/state.ts";
export { world } from "./physics/world.ts";

export { camera, type CameraOptions, type CameraReading } from "./senses/camera.ts";
export { cochlea } from "./senses/hearing/cochlea.ts";
export { hearing, microphone } from "./senses/hearing/hearing.ts";
export { contacts } from "./senses/contacts.ts";
export { jointState } from "./senses/joint_state.ts";
export { movement } from "./senses/movement.ts";
export { pose } from "./senses/pose.ts";
export { pressure } from "./senses/pressure/pressure.ts";
export { proprioception } from "./senses/proprioception.ts";
export { contact, rectRegion, type Region } from "./senses/touch/contact.ts";
export { touch } from "./senses/touch/touch.ts";
export { vestibular } from "./senses/vestibular.ts";
export type { Backend } from "./senses/vision/backend.ts";
export { foveatedRetina, fullRetina, logPolarRetina } from "./senses/vision/retinas.ts";
export { vision, type VisionOptions } from "./senses/vision/vision.ts";
export { type SensesSpec, type SkinSpec, withSenses } from "./senses/with_senses.ts";

export * from "./batch/mod.ts";
export * from "./empath/mod.ts";
export * from "./loaders/mod.ts";
export * from "./recording/mod.ts";
export * from "./view/mod.ts";
