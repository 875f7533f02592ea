import { basename } from "node:path";
import type { Creature } from "../model/creature/anatomy.ts";
import * as check from "../model/check.ts";
import { creature, type CreatureOptions, warningHandler } from "../model/creature/creature.ts";
import { flag } from "../model/creature/part.ts";
import { awaitAt, startsWith, wrongFormat } from "./errors.ts";
import { modelImages } from "./model_images.ts";
import type { LoadContext, Scene } from "./scene.ts";
import { asSpelt, describe, locate, type Location, read } from "./source.ts";

/**
 * Options of `loadCreature`.
 *
 * @example
 * ```ts
 * import { loadCreature, type LoadCreatureOptions } from "@cortex/cortex";
 *
 * const strict: LoadCreatureOptions = {
 *   onWarning: (message) => {
 *     throw new Error(message);
 *   },
 * };
 * const worm = await loadCreature("fixtures/worm/worm.glb", strict);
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
}

function stemOf(location: Location): string {
  if (typeof location !== "string" && !location.protocol.startsWith("http")) return "creature";
  const path = typeof location === "string" ? location : location.pathname;
  const stem = basename(path.replaceAll("\\", "/")).replace(/\.[^.]*$/, "") || "creature";
  try {
    return typeof location === "string" ? stem : decodeURIComponent(stem);
  } catch {
    return stem;
  }
}

/** The contents tell the format, whatever the name says. Only that format's reader is loaded. */
async function readScene(context: LoadContext, unmodified: boolean): Promise<Scene> {
  const bytes = await read(context.location);
  const isCompressed = startsWith(bytes, "\x1f\x8b") || startsWith(bytes, "\x28\xb5\x2f\xfd");
  if (startsWith(bytes, "BLENDER") || isCompressed) {
    return (await import("./blend/read_blend.ts")).readBlend(bytes, context, unmodified);
  }
  // The first character after any byte-order mark and spaces, in UTF-8 or UTF-16.
  const isJson = bytes.find((byte) => byte > 0x20 && byte < 0x80) === "{".charCodeAt(0);
  if (startsWith(bytes, "glTF") || isJson) {
    return (await import("./gltf/read_gltf.ts")).readGltf(bytes, context);
  }
  throw wrongFormat("a .glb, .gltf or .blend file", bytes, "Import it into Blender, and save it.");
}

/**
 * Loads a creature, or scenery, from a .glb, .gltf or .blend at a path or URL.
 *
 * @example
 * ```ts
 * import { loadCreature } from "@cortex/cortex";
 *
 * const worm = await loadCreature("fixtures/worm/worm.blend");
 * console.log(worm.joints.map(({ name, parts }) => `${name} joins ${parts.join(" and ")}`));
 * ```
 */
export async function loadCreature(
  source: string | URL,
  options: LoadCreatureOptions = {},
): Promise<Creature> {
  check.knownOptions("loadCreature()", options, [
    "name",
    "unmodified",
    "scale",
    "rig",
    "onWarning",
  ]);
  const location = await asSpelt(locate(source));
  const name = options.name ?? stemOf(location);
  const unmodified = flag('The option "unmodified"', options.unmodified ?? false);
  const scale = check.positive('The option "scale"', options.scale ?? 1);
  const rig = flag('The option "rig"', options.rig ?? false);
  const onWarning = warningHandler(options);
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(`${describe(location)}: ${message}`);
  const context = { location, warn, scale, rig, images: modelImages(location, warn) };
  try {
    return await awaitAt(describe(location), async () => {
      const scene = await readScene(context, unmodified);
      const { creatureSpec } = await import("./convention/creature_spec.ts");
      return creature({ ...await creatureSpec(scene, context), name }, { onWarning: warn });
    });
  } finally {
    // Here a handler that throws cannot be mistaken for a fault of the file.
    for (const warning of warnings) onWarning(warning);
  }
}
