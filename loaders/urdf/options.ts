import * as check from "../../model/check.ts";

/**
 * Where the packages of `package://name/…` are: a folder for each name, or one or more folders
 * that hold packages.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadCreature, type Packages } from "@cortex/cortex";
 *
 * const packages: Packages = { arm_description: "fixtures/robots/arm_description" };
 * const arm = await loadCreature("fixtures/robots/arm_description/urdf/arm.xacro", { packages });
 * assert.equal(arm.joints[0].name, "elbow");
 * ```
 */
export type Packages =
  | string
  | URL
  | readonly (string | URL)[]
  | Readonly<Record<string, string | URL>>;

/**
 * The mode of the motors that a file's joints get, or `"none"`: one for all joints, or for some by
 * name.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadCreature, type MotorModes } from "@cortex/cortex";
 *
 * const motors: MotorModes = { shoulder: "force", elbow: "none" };
 * const arm = await loadCreature("fixtures/robots/arm_description/urdf/arm.xacro", { motors });
 * assert.deepEqual(arm.motors.map(({ name }) => name), ["left_finger", "shoulder", "wrist"]);
 * ```
 */
export type MotorModes =
  | "force"
  | "position"
  | "velocity"
  | "none"
  | Readonly<Record<string, "force" | "position" | "velocity" | "none">>;

/** The options of `loadCreature` that only a URDF has use for. */
export interface UrdfOptions {
  readonly packages?: Packages;
  readonly motors?: MotorModes;
  readonly args?: Readonly<Record<string, string | number | boolean>>;
}

const MODES = ["force", "position", "velocity", "none"] as const;

/** `option`, if it is one mode or a mode for each of some names. */
export function checkMotorModes(option: MotorModes | undefined): MotorModes | undefined {
  if (option === undefined) return undefined;
  if (typeof option !== "object" || !option || Array.isArray(option)) {
    return check.oneOf('The option "motors"', option, MODES);
  }
  for (const [name, mode] of Object.entries(option)) {
    check.oneOf(`The motor of "${name}"`, mode, MODES);
  }
  return option;
}
