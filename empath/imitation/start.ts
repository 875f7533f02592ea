import { add, type Pose, toOuter, vectorAt } from "../../model/math/vector.ts";
import type { Body, World } from "../../model/scene/scene.ts";
import { place } from "../../physics/effects/motion.ts";
import { simulate, type Simulation } from "../../physics/simulate.ts";
import type { Observed } from "../observation.ts";
import { skeletonOf } from "../skeleton.ts";
import { limited, strike, valuesIn } from "./posing.ts";

/** A body that is this near to the first posture, in every angle, starts as it is. */
const NEAR = 0.02;

function lowestOf({ creature }: Body, poses: readonly Pose[]): number {
  let lowest = Infinity;
  creature.parts.forEach(({ mesh: { positions } }, part) => {
    for (let i = 0; i < positions.length / 3; i++) {
      lowest = Math.min(lowest, toOuter(poses[part], vectorAt(positions, i))[1]);
    }
  });
  return lowest;
}

/**
 * A run of the world with its body as it is first seen. A free body's lowest point stays at its
 * height.
 */
export function startingIn(world: World, body: Body, { posture, seen }: Observed): Simulation {
  const simulation = simulate(world), { state } = simulation, now = valuesIn(state, body);
  const { parts } = body.creature, skeleton = skeletonOf(body.creature);
  const values = skeleton.values(posture).map((value, i) => {
    const { type, name } = skeleton.coordinates[i].joint;
    return type !== "slider" && seen.includes(name) ? value : now[i];
  });
  if (now.every((value, i) => Math.abs(value - values[i]) < NEAR)) return simulation;
  const root = state.pose(body, parts[skeleton.root].name);
  const [before, after] = [now, limited(body, values)].map((each) =>
    lowestOf(body, skeleton.poses(root, each))
  );
  const isFree = !body.fixed && parts.every(({ mass }) => mass > 0);
  const position = add(body.position, [0, before - after || 0, 0]);
  simulation.step([strike(state, body, values), isFree && place(body, { position })]);
  return simulation;
}
