// What `move` does to a body's state.

import { poseToZUp } from "./axes.ts";
import { blueprintOf } from "./build/blueprint.ts";
import type { Instance } from "./instance.ts";
import { isMovable, moveMjcf } from "./mjcf/placement.ts";
import { placedState, readOwnJoints } from "./placement.ts";

/** Sets where a body's fixed links are to go. The first time, they become links that can. */
export function applyMoves(instance: Instance): void {
  const { body, model, actuation: { moves } } = instance;
  if (!instance.blueprint) {
    if (isMovable(instance)) return moveMjcf(instance, moves[0].link, moves[0].pose);
    throw new Error(
      `"${body.name}" is an MJCF model with a plane, or a free or mocap body, which ` +
        "`move` cannot carry. Use `place`, or take those out of the model.",
    );
  }
  if (!instance.state.isMoved) {
    const now = { motion: [...instance.state.motion], coordinates: [] };
    readOwnJoints(instance, now.coordinates, 0);
    instance.blueprint = blueprintOf(body.creature, model, true);
    instance.state = placedState(instance.blueprint, now);
  }
  const { roots, nodes } = instance.blueprint;
  for (const { link, pose } of moves) {
    const { anchor } = roots.find(({ node }) => nodes[node].link === link)!;
    instance.state.anchors.set(poseToZUp(pose), 7 * anchor);
  }
}
