// Gathers the joints and motors that empties, constraints and bones give.

import type { Clip } from "../../model/creature/clip.ts";
import { motorName } from "../../model/creature/motor.ts";
import type { JointSpec, MotorSpec, PartSpec } from "../../model/creature/spec.ts";
import type { PropertyReader } from "../properties/reader.ts";
import type { LoadContext, Scene, SceneNode } from "../scene.ts";
import { type Chain, constraintChain, constraintMotors, type RunningMotor } from "./constraints.ts";
import { jointSpec, motorSettings, motorsOn } from "./joint_spec.ts";
import type { Rig } from "./rig/rig.ts";

/** Joints with their motors, and any unseen parts between them. */
export interface Mechanism extends Chain {
  readonly motors: MotorSpec[];
}

/** What a child of `joints`, or a rigid-body constraint, gives. */
export function chainOf(
  node: SceneNode,
  own: PropertyReader,
  parts: ReadonlyMap<string, PartSpec>,
  context: LoadContext,
): Mechanism {
  const chain = node.constraint
    ? constraintChain(node, own, parts, context)
    : { joints: [jointSpec(node, own, context)], links: [] };
  const last = chain.joints.at(-1);
  return { ...chain, motors: last ? motorsOn(last, motorSettings(own)) : [] };
}

/** The clip that runs Blender's Motor constraints at their speeds, if there are any. */
function motorClip(running: readonly RunningMotor[]): Clip[] {
  const motors = running.map(({ motor, speed }) => ({
    name: motor.name,
    times: Float32Array.of(0),
    values: Float32Array.of(speed),
  }));
  return motors.length > 0 ? [{ name: "motors", duration: 0, parts: [], motors }] : [];
}

/** All the joints and motors of a scene. */
export function mechanismOf(
  { nodes }: Scene,
  chains: readonly Mechanism[],
  rig: Rig | undefined,
  context: LoadContext,
): Mechanism & { readonly clips: Clip[] } {
  const [joints, motors] = [chains.flatMap((it) => it.joints), chains.flatMap((it) => it.motors)];
  const running = nodes.filter(({ constraint }) => constraint?.isMotor)
    .flatMap((node) => constraintMotors(node, chains, context))
    .filter(({ motor }) => !motors.some((it) => motorName(it) === motor.name));
  // A mesh on a bone that the author has given a joint of its own is not welded as well.
  const isNeeded = ({ type, parts }: JointSpec): boolean =>
    type !== "weld" || !joints.some((own) => own.parts?.[1] === parts![1]);
  return {
    joints: [...joints, ...rig?.joints.filter(isNeeded) ?? []],
    motors: [...motors, ...running.map(({ motor }) => motor), ...rig?.motors ?? []],
    links: chains.flatMap(({ links }) => links),
    clips: motorClip(running),
  };
}
