// Joint angles do not say which way up a body is, so small errors can topple the observer where the
// watched creature stays upright. Memory knows how the root was carried.

import {
  compose,
  invert,
  multiply,
  ORIGIN,
  relativeTo,
  rotate,
  rotationBetween,
  ZERO,
} from "../../model/math/vector.ts";
import type { Body } from "../../model/scene/scene.ts";
import type { Effects } from "../../physics/effects/effect.ts";
import { place } from "../../physics/effects/motion.ts";
import type { State } from "../../physics/state.ts";
import { skeletonOf } from "../skeleton.ts";
import type { Recollection } from "./recall.ts";

/** A body has toppled if its root tilts this many radians from a like memory's, for this long. */
const TOPPLED = { radians: 0.25, seconds: 0.25 };

/** Takes each frame, and gives the effect that sets a toppled body as it is remembered. */
export function righter(body: Body): (state: State, recalled: Recollection) => Effects {
  const part = body.creature.parts[skeletonOf(body.creature).root];
  let frames = 0;
  return (state, { root, samePosture, sameMotion, isStill }) => {
    if (!root || body.fixed || part.mass === 0) return;
    const now = state.pose(body, part.name);
    const up = rotate(now.rotation, rotate(invert(root.rotation), [0, 1, 0]));
    frames = samePosture * (isStill ? 1 : sameMotion) > 0.5 && up[1] < Math.cos(TOPPLED.radians)
      ? frames + 1
      : 0;
    if (frames < TOPPLED.seconds * state.fps) return;
    frames = 0;
    const rotation = multiply(rotationBetween(up, [0, 1, 0]), now.rotation);
    const position = [now.position[0], root.position[1], now.position[2]] as const;
    return place(body, {
      ...compose({ position, rotation }, relativeTo(part, ORIGIN)),
      velocity: ZERO,
    });
  };
}
