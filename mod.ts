/**
 * Creatures that see, hear, feel and move. Make one with {@linkcode loadCreature} or
 * {@linkcode creature}, give it a place with {@linkcode body}, gather bodies into a
 * {@linkcode world}, and {@linkcode run} that with the senses that you want to read. Units are
 * metres, kilograms, seconds and radians, with Y up.
 *
 * @module
 */

export type {
  Channel,
  Collider,
  Creature,
  Ear,
  Eye,
  Joint,
  JointAxis,
  Mimic,
  Motor,
  Muscle,
  Part,
  Primitive,
  Shape,
  Skin,
} from "./model/creature/anatomy.ts";
export type { Clip, LoopMode } from "./model/creature/clip.ts";
export type { Color } from "./model/media/color.ts";
export { creature, type CreatureOptions } from "./model/creature/creature.ts";
export type { Light, LightSpec } from "./model/scene/light.ts";
export type { Material, Mesh, Texture } from "./model/scene/mesh.ts";
export { type Image, type Sound, tone } from "./model/media/media.ts";
export { seededRandom } from "./model/math/random.ts";
export type * from "./model/scene/readings.ts";
export type { Body, Engine, World } from "./model/scene/scene.ts";
export type { Posture } from "./model/creature/posture.ts";
export type {
  CreatureSpec,
  EarSpec,
  EyeSpec,
  JointSpec,
  MotorSpec,
  MuscleSpec,
  PartSpec,
  ShapeSpec,
} from "./model/creature/spec.ts";
export { axisAngle, type Pose, type Quat, rotate, type Vec3 } from "./model/math/vector.ts";

export { body, type BodyOptions } from "./physics/body.ts";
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
export { play, type PlayOptions, silence } from "./physics/effects/play.ts";
export { box, capsule, cylinder, floor, type PropOptions, sphere } from "./physics/props.ts";
export { type Readings, run, type RunOptions, type Senses } from "./physics/run.ts";
export { simulate, type Simulation } from "./physics/simulate.ts";
export { snapshot } from "./physics/snapshot.ts";
export type { RayHit, RayOptions, Sense, State, WorldPart } from "./physics/state.ts";
export { world, type WorldOptions } from "./physics/world.ts";

export { camera, type CameraOptions, type CameraReading } from "./senses/camera.ts";
export { cochlea, type CochleaOptions } from "./senses/hearing/cochlea.ts";
export {
  hearing,
  type HearingOptions,
  microphone,
  type MicrophoneOptions,
} from "./senses/hearing/hearing.ts";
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
export * from "./environment/mod.ts";
export * from "./loaders/mod.ts";
export * from "./recording/mod.ts";
export * from "./view/mod.ts";
