// The state of an MJCF model that is added, placed or first moved.

import { jointFramesOf } from "../../../model/creature/joint_frames.ts";
import {
  compose,
  dot,
  invert,
  multiply,
  ORIGIN,
  type Pose,
  relativeTo,
  rotate,
  ZERO,
} from "../../../model/math/vector.ts";
import { memo } from "../../../model/memo.ts";
import type { Body } from "../../../model/scene/scene.ts";
import type { BodyModel } from "../../engine.ts";
import { type BodyState, centreVelocityAt, poseAt, rotationAt, spinAt } from "../../kinematics.ts";
import { poseToZUp, quatToZUp } from "../axes.ts";
import { PLANE } from "../contacts/geoms.ts";
import { IDLE, type MjcfInstance, type MjcfState } from "../instance.ts";
import { frameIn, freeVelocities } from "../placement.ts";
import { loadGroup, readGroup } from "../transfer.ts";
import type { MjcfJoint } from "../workspace.ts";
import { workspaceFor } from "../workspaces.ts";
import { BALL, FREE } from "./layout.ts";

/** What holds for a model wherever it is. */
interface Facts {
  readonly joints: readonly MjcfJoint[];
  /** For each of the creature's joints, if it is a hinge or a slider. */
  readonly scalars: readonly (MjcfJoint | undefined)[];
  readonly qpos0: Float64Array;
  readonly nv: number;
  readonly na: number;
  /** Whether anything but free joints ties it to the world. If not, its frame does not matter. */
  readonly isAnchored: boolean;
  /** Whether it has a plane or a mocap body. */
  readonly needsWorld: boolean;
}

const NONE = new Float64Array(0);
const UNPLACED: MjcfState = {
  qpos: NONE,
  qvel: NONE,
  qacc: NONE,
  anchors: NONE,
  motion: NONE,
  act: NONE,
  isMoved: false,
  frame: ORIGIN,
};

/** An instance that has no state yet. */
export function mjcfInstance(body: Body, model: BodyModel): MjcfInstance {
  return { body, model, firstSlot: 0, actuation: IDLE, blueprint: undefined, state: UNPLACED };
}

const known = memo((_: BodyModel): { facts?: Facts } => ({}));

function factsOf({ body, model: bodyModel }: MjcfInstance): Facts {
  const entry = known(bodyModel);
  if (entry.facts) return entry.facts;
  const { model, models: [layout] } = workspaceFor({
    own: [],
    models: [mjcfInstance(body, bodyModel)],
  });
  const { joints, nv, activations } = layout, { eq_obj2id, site_bodyid, geom_bodyid } = model;
  const tops = model.body_parentid.filter((parent: number) => parent === 0).length - 1;
  return entry.facts = {
    joints,
    scalars: body.creature.joints.map((_, i) =>
      joints.find(({ type, index }) => index === i && type > BALL)
    ),
    qpos0: model.qpos0.slice(),
    nv,
    na: activations.length,
    isAnchored: tops > joints.filter(({ type }) => type === FREE).length ||
      [eq_obj2id, site_bodyid, geom_bodyid].some((bodies) => bodies.includes(0)),
    needsWorld: model.nmocap > 0 || model.geom_type.includes(PLANE),
  };
}

/** How many positions and velocities come before the model's own. */
function carrierSize({ isMoved }: MjcfState): [qpos: number, dof: number] {
  return isMoved ? [7, 6] : [0, 0];
}

/** Writes a model's hinges and sliders into `coordinates`, from the joint `first` on. */
export function readMjcfJoints(instance: MjcfInstance, coordinates: number[], first: number): void {
  const { state } = instance, [qpos, dof] = carrierSize(state);
  factsOf(instance).scalars.forEach((joint, i) => {
    coordinates[2 * (first + i)] = joint ? state.qpos[qpos + joint.qpos] : 0;
    coordinates[2 * (first + i) + 1] = joint ? state.qvel[dof + joint.dof] : 0;
  });
}

/** Where a model's world body is once its parts are as given. */
function frameFor(instance: MjcfInstance, given: BodyState): Pose {
  const { body: { creature }, model, state } = instance;
  const fixed = model.links.find(({ isFixed }) => isFixed)?.parts[0];
  const from = fixed === undefined
    ? relativeTo(state.frame, poseAt({ motion: [...state.motion] }, 0))
    : creature.parts[fixed];
  const frame = compose(poseAt(given, fixed ?? 0), relativeTo(from, ORIGIN));
  // A change of posture alone may turn any part but a fixed one, and rounding is no move.
  const isPosed = fixed === undefined &&
    factsOf(instance).scalars.some((joint, i) =>
      joint && given.coordinates[2 * i] !== state.qpos[joint.qpos]
    );
  const [now, next] = [state.frame, frame].map(poseToZUp);
  return isPosed || now.every((x, i) => Math.abs(x - next[i]) < 1e-9) ? state.frame : frame;
}

/** Works out each part's pose and velocity from the coordinates. Stacked joints make ours unfit. */
function settle(instance: MjcfInstance): void {
  const group = { own: [], models: [instance] }, workspace = workspaceFor(group);
  loadGroup(workspace, group);
  readGroup(workspace, group);
}

/** A planar model hangs from the world by sliders. They take the velocity that it is given. */
function throwSliders(instance: MjcfInstance, given: BodyState): void {
  const { body: { creature }, model, state } = instance;
  jointFramesOf(creature).forEach(({ joint, first, second, inFirst }, i) => {
    const at = factsOf(instance).scalars[i];
    if (!at || joint.type !== "slider" || state.qvel[at.dof] !== 0) return;
    if (!model.links[model.parts[first].link].isFixed) return;
    const axis = rotate(multiply(rotationAt(given, first), inFirst.rotation), joint.axis);
    const isTurning = spinAt(given, second).some((x) => x !== 0);
    if (!isTurning) state.qvel[at.dof] = dot(axis, centreVelocityAt(given, second));
  });
}

/** Sets a model's state. Without a `frame`, that is worked out from its parts. */
export function placeMjcf(instance: MjcfInstance, given: BodyState, frame?: Pose): void {
  const { body: { creature }, model, state: old } = instance, facts = factsOf(instance);
  const isNew = old === UNPLACED, [firstQpos, firstDof] = carrierSize(old);
  const qpos = facts.qpos0.slice(), qvel = new Float64Array(facts.nv);
  const isTurning = creature.parts.some((_, part) => spinAt(given, part).some((x) => x !== 0));
  for (const { type, part, index, ...at } of facts.joints) {
    if (type === FREE) {
      const moving = frameIn(given, model, part, ZERO);
      qpos.set(poseToZUp(moving), at.qpos);
      qvel.set(freeVelocities(moving), at.dof);
    } else if (isNew || index < 0) continue;
    else if (type === BALL) {
      const { first, second } = jointFramesOf(creature)[index], { parts } = creature;
      const atRest = multiply(invert(parts[first].rotation), parts[second].rotation);
      const turn = multiply(
        invert(multiply(rotationAt(given, first), atRest)),
        rotationAt(given, second),
      );
      qpos.set(quatToZUp(turn), at.qpos);
      if (isTurning) qvel.set(old.qvel.subarray(firstDof + at.dof, firstDof + at.dof + 3), at.dof);
    } else [qpos[at.qpos], qvel[at.dof]] = given.coordinates.slice(2 * index, 2 * index + 2);
  }
  instance.state = {
    qpos,
    qvel,
    qacc: new Float64Array(facts.nv),
    anchors: NONE,
    motion: Float64Array.from(given.motion),
    act: isNew ? new Float64Array(facts.na) : old.act,
    memory: old.memory,
    isMoved: false,
    frame: facts.isAnchored ? frame ?? frameFor(instance, given) : ORIGIN,
  };
  throwSliders(instance, given);
  if (firstQpos > 0) carry(instance);
  if (!isNew || instance.body.velocity.some((x) => x !== 0)) settle(instance);
}

/** Puts a model into a body that `move` can drive. */
function carry(instance: MjcfInstance): void {
  const { state } = instance, anchors = Float64Array.from(poseToZUp(state.frame));
  const after = (start: ArrayLike<number>, rest: Float64Array): Float64Array =>
    Float64Array.of(...Array.from(start), ...rest);
  const [qvel, qacc] = [state.qvel, state.qacc].map((rest) => after(new Float64Array(6), rest));
  instance.state = {
    ...state,
    isMoved: true,
    anchors,
    qpos: after(anchors, state.qpos),
    qvel,
    qacc,
  };
}

/** Whether `move` can drive a model. Planes, and free and mocap bodies, must hang from the world. */
export function isMovable(instance: MjcfInstance): boolean {
  const { joints, needsWorld } = factsOf(instance);
  return !needsWorld && joints.every(({ type }) => type !== FREE);
}

/** Sends a model on its way, so that its fixed `link` arrives at `pose`. */
export function moveMjcf(instance: MjcfInstance, link: number, pose: Pose): void {
  if (!instance.state.isMoved) carry(instance);
  const rest = instance.body.creature.parts[instance.model.links[link].parts[0]];
  const frame = compose(pose, relativeTo(rest, ORIGIN));
  instance.state = { ...instance.state, frame, anchors: Float64Array.from(poseToZUp(frame)) };
}
