// A body in a running world. Its whole state is here, in JavaScript, and is only lent to MuJoCo for
// a step. So a run holds none of MuJoCo's memory, and a fork is a copy of these arrays.

import type { Pose } from "../../model/math/vector.ts";
import type { Body } from "../../model/scene/scene.ts";
import type { Actuation, BodyModel } from "../engine.ts";
import type { Blueprint } from "./build/blueprint.ts";

/** A body's state, as plain data. Coordinates are MuJoCo's. */
export interface InstanceState {
  readonly qpos: Float64Array;
  readonly qvel: Float64Array;
  /** The last step's acceleration, which the solver starts from. */
  readonly qacc: Float64Array;
  /** For each fixed link, the seven numbers of its pose, or of where it is being moved to. */
  readonly anchors: Float64Array;
  /** As in `Kinematics`, in our axes. */
  readonly motion: Float64Array;
  /** Whether `move` has ever been used on it. */
  readonly isMoved: boolean;
}

/** The state of an MJCF model. */
export interface MjcfState extends InstanceState {
  /** Where the model's world body is. */
  readonly frame: Pose;
  /** Its actuators' activations. */
  readonly act: Float64Array;
  /** The first model of a world keeps what all of them remember, as `Workspace.firstMemory` lists it. */
  memory?: Float64Array;
}

interface InstanceBase {
  readonly body: Body;
  readonly model: BodyModel;
  /** The slot of its first part in the world. */
  firstSlot: number;
  actuation: Actuation;
}

/** One of our own creatures or props. */
export interface OwnInstance extends InstanceBase {
  blueprint: Blueprint;
  state: InstanceState;
}

/** An MJCF model. */
export interface MjcfInstance extends InstanceBase {
  readonly blueprint: undefined;
  state: MjcfState;
}

/** Either kind of body. */
export type Instance = OwnInstance | MjcfInstance;

/** What acts on a body that has not been actuated yet. */
export const IDLE: Actuation = { tensions: [], targets: [], pushes: [], moves: [] };
