import {
  body,
  type CameraOptions,
  type Creature,
  type Effects,
  type Frame,
  loadCreature,
  movement,
  type MovementEntry,
  type Pose,
  pose,
  type PoseEntry,
  proprioception,
  type ProprioceptionEntry,
  rotate,
  type Sense,
  touch,
  type TouchEntry,
  type World,
} from "../../mod.ts";
import { studio } from "../lib/studio.ts";

/** What the worm feels in one frame. Its `parts` serve only to put a cube beside it. */
export interface Feelings {
  readonly joints: readonly ProprioceptionEntry[];
  readonly skin: readonly TouchEntry[];
  readonly muscles: readonly MovementEntry[];
  readonly parts: readonly PoseEntry[];
}

/** Frames up to the present, oldest first, whether felt or imagined. */
export type Experience = readonly Frame<Feelings>[];

/** The hinges, from head to tail. */
export const HINGES = ["a", "b", "c", "d"] as const;

/** The worm of the thesis. */
export function loadWorm(): Promise<Creature> {
  return loadCreature(new URL("../../fixtures/worm/worm.glb", import.meta.url));
}

/** The worm's name in its world. */
export const WORM = "worm";

/** The senses that give `Feelings`. */
export const senses: { readonly [Name in keyof Feelings]: Sense<Feelings[Name]> } = {
  joints: proprioception(WORM),
  skin: touch(WORM),
  muscles: movement(WORM),
  parts: pose(WORM),
};

/** A worm on a floor. Two substeps halve how far its hinges overshoot their limits. */
export function wormWorld(worm: Creature, place: Partial<Pose> = {}): World {
  return studio([body(worm, { name: WORM, ...place })], { substeps: 2 });
}

/** Something for a worm to do, in one run. */
export interface Routine {
  readonly world: World;
  act(frame: Frame<Feelings>): Effects;
}

/** A camera that follows the worm from the side, from where its bends show. */
export function sideView(world: World): CameraOptions {
  const { rotation } = world.bodies.find(({ name }) => name === WORM)!;
  return { follow: WORM, position: rotate(rotation, [4.6, 1.5, 1.2]), lookAt: [0, 0.1, 0] };
}
