// What decides how an MJCF model compiles.

import type { Creature } from "../../../model/creature/anatomy.ts";
import { ORIGIN, type Pose } from "../../../model/math/vector.ts";
import { memo } from "../../../model/memo.ts";
import { digest } from "../build/xml.ts";
import type { MjcfInstance } from "../instance.ts";

const digestOf = memo(({ mjcf }: Creature) => digest(mjcf!.xml));

/** The frame that a model is compiled in. One that `move` drives gets its pose from its state. */
export function compiledFrame({ state }: MjcfInstance): Pose {
  return state.isMoved ? ORIGIN : state.frame;
}

/** What instances that compile alike have in common. */
export function mjcfKey(instance: MjcfInstance): string {
  const { body, state } = instance, { position, rotation } = compiledFrame(instance);
  return `${digestOf(body.creature)} ${body.fixed} ${state.isMoved} ${position} ${rotation}`;
}
