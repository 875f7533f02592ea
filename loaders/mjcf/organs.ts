// The joints, motors and eyes of a compiled model.

import * as check from "../../model/check.ts";
import { byName, type Motor, type Range } from "../../model/creature/anatomy.ts";
import type { EyeSpec, JointSpec } from "../../model/creature/spec.ts";
import { budget, LIMITS } from "../../model/limits.ts";
import {
  compose,
  multiply,
  type Pose,
  type Quat,
  toOuter,
  vectorAt,
} from "../../model/math/vector.ts";
import { fromZUp } from "../meshes/z_up.ts";
import type { CompiledModel } from "./compile.ts";
import { JOINT, poseAt } from "./model_arrays.ts";
import { isAnchored } from "./parts.ts";

/** A camera looks along its −Z with its Y up, and an eye along its X with its Y up. */
const EYE_IN_CAMERA: Quat = [-0.5, 0.5, -0.5, 0.5];
/** The side of an eye whose camera states no resolution, and the most that a stated one gives. */
const DEFAULT_SIDE = 128, MAX_SIDE = 640;
/** MuJoCo's `mjNGAIN` and `mjNBIAS`. */
const PARAMETERS = 10;

const pairAt = (pairs: ArrayLike<number>, i: number): Range => [pairs[2 * i], pairs[2 * i + 1]];

function movingJoint(model: CompiledModel, joint: number): Omit<JointSpec, "name" | "position"> {
  const dof = model.dof_jntid.indexOf(joint);
  const limit = model.jnt_limited[joint] ? pairAt(model.jnt_range, joint) : undefined;
  const passive = {
    stiffness: Math.max(model.jnt_stiffness[joint], 0),
    damping: Math.max(model.dof_damping[dof], 0),
    friction: Math.max(model.dof_frictionloss[dof], 0),
  };
  if (model.jnt_type[joint] === JOINT.ball) return { ...passive, type: "point" };
  const type = model.jnt_type[joint] === JOINT.slide ? "slider" : "hinge";
  return { ...passive, type, axis: fromZUp(vectorAt(model.jnt_axis, joint)), limit };
}

/** A joint for each of the model's but the free ones, and a weld for each body without one. */
export function jointsOf(model: CompiledModel, poses: readonly Pose[]): JointSpec[] {
  const { body: bodies, joint: joints } = model.names;
  const between = (body: number): Pick<JointSpec, "parts" | "collide"> => ({
    parts: [bodies[model.body_parentid[body]], bodies[body]],
    collide: false,
  });
  const moving = joints.flatMap((name, joint): JointSpec[] => {
    if (!name || model.jnt_type[joint] === JOINT.free) return [];
    const body = model.jnt_bodyid[joint], { rotation } = poses[body];
    const position = toOuter(poses[body], fromZUp(vectorAt(model.jnt_pos, joint)));
    return [{ name, position, rotation, ...between(body), ...movingJoint(model, joint) }];
  });
  const welds = bodies.flatMap((name, body): JointSpec[] =>
    model.body_jntnum[body] > 0 || isAnchored(model, body)
      ? []
      : [{ name: `${name}-weld`, type: "weld", ...poses[body], ...between(body) }]
  );
  return [...moving, ...welds];
}

function motorOf(model: CompiledModel, actuator: number): Motor {
  const control = model.actuator_ctrladr[actuator], target = model.actuator_trnid[2 * actuator];
  const isOnJoint = model.actuator_trntype[actuator] <= 1 && model.jnt_type[target] >= JOINT.slide;
  const gain = model.actuator_gainprm[PARAMETERS * actuator];
  const output = 6 * model.actuator_outadr[actuator];
  const gear = Math.hypot(...model.actuator_gear.subarray(output, output + 6));
  // A position servo pushes with its gain times the control, less as much times the position.
  const isServo = isOnJoint && gear === 1 &&
    model.actuator_biasprm[PARAMETERS * actuator + 1] === -gain;
  const range = model.actuator_ctrllimited[control]
    ? pairAt(model.actuator_ctrlrange, control)
    : isServo && model.jnt_limited[target]
    ? pairAt(model.jnt_range, target)
    : [-1, 1] as const;
  const forces = model.actuator_forcelimited[actuator]
    ? pairAt(model.actuator_forcerange, actuator)
    : range.map((end) => end * gain);
  return {
    name: model.names.actuator[actuator],
    ...isOnJoint && { joint: model.names.joint[target] },
    mode: "ctrl",
    strength: gear * Math.max(...forces.map(Math.abs)),
    range,
  };
}

/** A motor for each actuator that has a control. */
export function motorsOf(model: CompiledModel, warn: (message: string) => void): Motor[] {
  const { actuator: names } = model.names;
  const wide = names.filter((_, actuator) => model.actuator_ctrlnum[actuator] > 1);
  if (wide.length > 0) warn(`Only the first control of ${check.listed(wide)} can be driven.`);
  return [...names.keys()].filter((actuator) => model.actuator_ctrlnum[actuator] > 0)
    .map((actuator) => motorOf(model, actuator)).sort(byName);
}

/** An eye that sees in colour for each camera. */
export function eyesOf(
  model: CompiledModel,
  poses: readonly Pose[],
  warn: (message: string) => void,
): EyeSpec[] {
  const { camera: names, body: bodies } = model.names;
  const tracking = names.filter((_, camera) => model.cam_mode[camera] !== 0);
  if (tracking.length > 0) {
    warn(
      `The cameras ${check.listed(tracking)} track a body, but as eyes they turn with their own.`,
    );
  }
  const spend = budget("The number of sensors", LIMITS.sensors, "Remove some cameras.");
  return names.map((name, camera) => {
    const body = model.cam_bodyid[camera];
    const { position, rotation } = compose(
      poses[body],
      poseAt(model.cam_pos, model.cam_quat, camera),
    );
    const stated = pairAt(model.cam_resolution, camera);
    const shrink = Math.ceil(Math.max(...stated) / MAX_SIDE);
    const [width, height] = stated[0] * stated[1] > 1
      ? stated.map((side) => Math.max(1, Math.round(side / shrink)))
      : [DEFAULT_SIDE, DEFAULT_SIDE];
    if (shrink > 1) warn(`The camera "${name}" is scaled down to ${width} × ${height}.`);
    spend(3 * width * height);
    const isOrthographic = model.cam_projection[camera] !== 0;
    if (isOrthographic) {
      warn(`The camera "${name}" is orthographic, but its eye sees in perspective.`);
    }
    const all = { width, height, data: new Uint8Array(4 * width * height).fill(255) };
    return {
      name,
      part: bodies[body],
      position,
      rotation: multiply(rotation, EYE_IN_CAMERA),
      fov: isOrthographic ? undefined : model.cam_fovy[camera] * Math.PI / 180,
      retinas: { red: all, green: all, blue: all },
    };
  });
}
