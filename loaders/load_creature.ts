import { basename } from "node:path";
import type { Creature } from "../model/creature/anatomy.ts";
import * as check from "../model/check.ts";
import { creature, type CreatureOptions, warningHandler } from "../model/creature/creature.ts";
import { awaitAt, startsWith, wrongFormat } from "./errors.ts";
import { modelImages } from "./model_images.ts";
import type { LoadContext, Scene } from "./scene.ts";
import { asSpelt, describe, locate, type Location, read } from "./source.ts";
import { checkMotorModes, type MotorModes, type Packages } from "./urdf/options.ts";

/**
 * Options of `loadCreature`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadCreature, type LoadCreatureOptions } from "@cortex/cortex";
 *
 * const strict: LoadCreatureOptions = {
 *   onWarning: (message) => {
 *     throw new Error(message);
 *   },
 * };
 * const worm = await loadCreature("fixtures/worm/worm.glb", strict);
 * assert.equal(worm.name, "worm");
 * ```
 */
export interface LoadCreatureOptions extends CreatureOptions {
  /** Default the file's name, without its extension. */
  readonly name?: string;
  /**
   * Takes a .blend's objects as they are stored, without the modifiers, constraints, instances and
   * linked data that only Blender can work out. Blender is then never run. Default false.
   */
  readonly unmodified?: boolean;
  /** Multiplies every length, such as 0.01 for a model in centimetres. Masses stay. Default 1. */
  readonly scale?: number;
  /** Makes each armature a jointed body with motors, cut from the meshes it deforms. Default false. */
  readonly rig?: boolean;
  /** The motors of a URDF or rig. Default `"position"`, and `"velocity"` on a continuous joint. */
  readonly motors?: MotorModes;
  /** Where a URDF's `package://` leads, if that is not around the file. */
  readonly packages?: Packages;
  /** The values of a Xacro file's arguments. */
  readonly args?: Readonly<Record<string, string | number | boolean>>;
}

const OPTIONS = ["name", "unmodified", "scale", "rig", "motors", "packages", "args", "onWarning"];
const FORMATS = "a .glb, .gltf or .blend file, nor URDF or MJCF";

function stemOf(location: Location): string {
  if (typeof location !== "string" && !location.protocol.startsWith("http")) return "creature";
  const path = typeof location === "string" ? location : location.pathname;
  const stem = basename(path.replaceAll("\\", "/")).replace(/(\.urdf)?\.[^.]*$/i, "") || "creature";
  try {
    return typeof location === "string" ? stem : decodeURIComponent(stem);
  } catch {
    return stem;
  }
}

/** The first character after any byte-order mark and spaces, in any encoding of Unicode. */
function firstCharacter(bytes: Uint8Array): string {
  return String.fromCharCode(bytes.find((byte) => byte > 0x20 && byte < 0x80) ?? 0);
}

async function readScene(
  bytes: Uint8Array,
  context: LoadContext,
  unmodified: boolean,
): Promise<Scene> {
  const isCompressed = startsWith(bytes, "\x1f\x8b") || startsWith(bytes, "\x28\xb5\x2f\xfd");
  if (startsWith(bytes, "BLENDER") || isCompressed) {
    return await (await import("./blend/read_blend.ts")).readBlend(bytes, context, unmodified);
  }
  if (startsWith(bytes, "glTF") || firstCharacter(bytes) === "{") {
    return await (await import("./gltf/read_gltf.ts")).readGltf(bytes, context);
  }
  throw wrongFormat(FORMATS, bytes, "Import it into Blender, and save it.");
}

/** Says which of these options, that were given, mean nothing for this format. */
function warnOfUnused(
  options: LoadCreatureOptions,
  unused: readonly (keyof LoadCreatureOptions)[],
  format: string,
  { warn }: LoadContext,
): void {
  for (const name of unused) {
    if (options[name]) warn(`The option "${name}" does nothing for ${format}.`);
  }
}

/** The contents tell the format, whatever the name says. Only that format's reader is loaded. */
async function readCreature(
  context: LoadContext,
  options: LoadCreatureOptions,
  name: string,
): Promise<Creature> {
  const bytes = await read(context.location);
  if (firstCharacter(bytes) !== "<") {
    warnOfUnused(options, ["packages", "args"], "a .blend or glTF file", context);
    const scene = await readScene(bytes, context, options.unmodified ?? false);
    const { creatureSpec } = await import("./convention/creature_spec.ts");
    const spec = await creatureSpec(scene, context);
    return creature({ ...spec, name }, { onWarning: context.warn });
  }
  const root = (await import("./xml/parse.ts")).parseXml(bytes, context.warn);
  if (root.name === "robot") {
    warnOfUnused(options, ["rig", "unmodified"], "a URDF", context);
    const spec = await (await import("./urdf/read_urdf.ts")).readUrdf(root, context, options);
    // A URDF leaves no doubt about units or about the order of a joint's parts.
    return creature({ ...spec, name }, { onWarning: () => {} });
  }
  if (root.name === "mujoco") {
    if (context.scale !== 1) {
      throw new Error(
        'MuJoCo runs an MJCF model as it is, so it cannot be scaled. Leave out "scale".',
      );
    }
    warnOfUnused(options, ["rig", "unmodified", "motors", "packages", "args"], "MJCF", context);
    return (await import("./mjcf/read_mjcf.ts")).readMjcf(root, context, name);
  }
  throw wrongFormat(FORMATS, bytes, "Its XML must begin with <robot> or <mujoco>.");
}

/**
 * Loads a creature, or scenery, from a .blend, glTF, URDF, Xacro or MJCF file at a path or URL.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadCreature } from "@cortex/cortex";
 *
 * const worm = await loadCreature("fixtures/worm/worm.blend");
 * assert.equal(worm.joints.length, 4);
 *
 * const arm = await loadCreature("fixtures/robots/arm_description/urdf/arm.xacro");
 * assert.deepEqual(arm.motors.map(({ name }) => name), ["elbow", "left_finger", "shoulder", "wrist"]);
 * ```
 */
export async function loadCreature(
  source: string | URL,
  options: LoadCreatureOptions = {},
): Promise<Creature> {
  check.knownOptions("loadCreature()", options, OPTIONS);
  const location = await asSpelt(locate(source));
  const name = options.name ?? stemOf(location);
  check.flag('The option "unmodified"', options.unmodified ?? false);
  const scale = check.positive('The option "scale"', options.scale ?? 1);
  const rig = check.flag('The option "rig"', options.rig ?? false);
  const motors = checkMotorModes(options.motors);
  const onWarning = warningHandler(options);
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(`${describe(location)}: ${message}`);
  const context = { location, warn, scale, rig, motors, images: modelImages(location, warn) };
  try {
    return await awaitAt(describe(location), () => readCreature(context, options, name));
  } finally {
    // Here a handler that throws cannot be mistaken for a fault of the file.
    for (const warning of warnings) onWarning(warning);
  }
}
