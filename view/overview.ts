import { boundsOf } from "../model/scene/mesh.ts";
import type { World } from "../model/scene/scene.ts";
import * as v from "../model/math/vector.ts";
import { simulationState } from "../physics/simulation_state.ts";
import { simulate } from "../physics/simulate.ts";
import { poseAt } from "../physics/kinematics.ts";
import type { State, WorldPart } from "../physics/state.ts";

/** Of a camera with the default 45° field and a picture at least 4:3. */
const SLOPES = { up: Math.tan(Math.PI / 8), across: Math.tan(Math.PI / 8) * 4 / 3 };
const MARGIN = 1.15;
/** A fixed part that is longer than this, in metres, is ground rather than a subject. */
const MAX_SUBJECT_SIZE = 200;

function cornersOf(positions: ArrayLike<number>): v.Vec3[] {
  const { min, max } = boundsOf(positions);
  const pick = (corner: number, axis: number): number => (corner >> axis & 1 ? max : min)[axis];
  return Array.from({ length: 8 }, (_, i) => [pick(i, 0), pick(i, 1), pick(i, 2)]);
}

/** Whether a part belongs to something that moves or senses. A fixed base does, but not a wall. */
function isSubject({ body: { creature }, part }: WorldPart): boolean {
  const { parts, joints, eyes, ears } = creature;
  if (!parts.some(({ mass }) => mass > 0)) {
    return eyes.length + ears.length > 0 || parts.some(({ skin }) => skin);
  }
  return part.mass > 0 || joints.some((joint) => joint.parts.includes(part.name));
}

/** The corners of the box around what moves or senses, or failing that around the scenery. */
function subjectOf(state: State): v.Vec3[] {
  const isSeen = ({ part }: WorldPart): boolean => part.mesh.positions.length > 0;
  const hasSubject = state.parts.some((each) => isSeen(each) && isSubject(each));
  const points = state.parts.flatMap((each, slot) => {
    if (!isSeen(each) || hasSubject && !isSubject(each)) return [];
    const corners = cornersOf(each.part.mesh.positions);
    const isGround = v.length(v.subtract(corners[7], corners[0])) > MAX_SUBJECT_SIZE;
    if (isGround && each.part.mass === 0) return [];
    return corners.flatMap((corner) =>
      v.toOuter(poseAt(simulationState(state).kinematics, slot), corner)
    );
  });
  return cornersOf(points.length > 0 ? points : [-1, 0, -1, 1, 1, 1]);
}

/** `overview`, of a world that is already running. */
export function overviewOf(state: State): { position: v.Vec3; lookAt: v.Vec3 } {
  const corners = subjectOf(state);
  const size = v.subtract(corners[7], corners[0]);
  const lookAt = v.add(corners[0], v.scale(size, 0.5));
  // From above and a little aside, facing the longer side.
  const back = v.normalize(size[2] > size[0] ? [1, 0.5, 0.45] : [0.45, 0.5, 1]);
  const across = v.normalize(v.cross([0, 1, 0], back)), up = v.cross(back, across);
  const distances = corners.map((corner) => {
    const offset = v.subtract(corner, lookAt);
    const wide = Math.abs(v.dot(offset, across)) / SLOPES.across;
    const high = Math.abs(v.dot(offset, up)) / SLOPES.up;
    return v.dot(offset, back) + MARGIN * Math.max(wide, high);
  });
  return { position: v.add(lookAt, v.scale(back, Math.max(0.05, ...distances))), lookAt };
}

/**
 * A place for a camera from which all that moves or senses in a world is in view at the start.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { camera, floor, overview, run, sphere, world } from "@cortex/cortex";
 *
 * const drop = world([floor(), sphere(0.2, { name: "ball", position: [3, 1, 0] })]);
 * const scene = camera({ ...overview(drop), width: 32, height: 18, label: true });
 * const [{ senses }] = run(drop, { frames: 1, senses: { scene } });
 * assert.ok(senses.scene.label.some((label) => senses.scene.labels[label]?.body === "ball"));
 * ```
 */
export function overview(world: World): { position: v.Vec3; lookAt: v.Vec3 } {
  using simulation = simulate(world);
  return overviewOf(simulation.state);
}
