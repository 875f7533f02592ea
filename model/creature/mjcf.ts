import type { Vec3 } from "../math/vector.ts";

/**
 * A model that MuJoCo compiles itself, as a creature carries it. The creature's parts, joints and
 * motors have the names of the model's bodies, joints and actuators. A part that names no body
 * belongs to the model's world body.
 *
 * @internal
 */
export interface Mjcf {
  /** The whole model, with no includes, and with nothing that is only seen. */
  readonly xml: string;
  /** The files that `xml` names. Models share a world, so equal names must mean equal bytes. */
  readonly files: Readonly<Record<string, Uint8Array>>;
  /** The model's own time step, in seconds. */
  readonly timestep: number;
  /** The model's own gravity, in our axes. It is zero where the model switches gravity off. */
  readonly gravity: Vec3;
}
