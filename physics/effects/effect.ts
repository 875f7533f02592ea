import type { LoopMode } from "../../model/creature/clip.ts";
import type { Posture } from "../../model/creature/posture.ts";
import type { Quat, Vec3 } from "../../model/math/vector.ts";
import type { Body } from "../../model/scene/scene.ts";
import type { Play } from "../sound/voice.ts";

/**
 * A change to the running world, as plain data. Build effects with the functions named after
 * them: their fields are private.
 *
 * @example
 * ```ts
 * import { type Effect, setGravity } from "@cortex/cortex";
 *
 * const weightless: Effect = setGravity([0, 0, 0]);
 * ```
 */
export type Effect = EffectData;

/**
 * The fields of each effect.
 *
 * @internal
 */
type EffectData =
  | { type: "contract"; body: string; muscles: Readonly<Record<string, number>> }
  | { type: "push"; body: string; part?: string; force: Vec3; torque: Vec3 }
  | { type: "drive"; body: string; motors: Readonly<Record<string, number | null>> }
  | {
    type: "place";
    body: string;
    position?: Vec3;
    rotation?: Quat;
    velocity?: Vec3;
    posture?: Posture;
  }
  | { type: "move"; body: string; position?: Vec3; rotation?: Quat }
  | {
    type: "animate";
    body: string;
    clip?: string | null;
    loop?: LoopMode;
    speed: number;
    time?: number;
  }
  | { type: "spawn"; body: Body }
  | { type: "despawn"; body: string }
  | { type: "recolor"; body: string; color: Vec3 }
  | { type: "setGravity"; gravity: Vec3 }
  | { type: "setSubsteps"; substeps: number }
  | Play
  | { type: "silence"; name: string };

/**
 * What a controller returns: an effect, nothing, or a list of these.
 *
 * @example
 * ```ts
 * import { contract, type Effects, type Frame } from "@cortex/cortex";
 *
 * const act = ({ index }: Frame): Effects => index === 60 && contract("worm", { "a-flex": 40 });
 * ```
 */
export type Effects = Effect | readonly Effects[] | undefined | null | false | void;
