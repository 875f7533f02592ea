import type { Channel, Eye, Retina } from "../../model/creature/anatomy.ts";
import * as check from "../../model/check.ts";
import { checkImage, type Image } from "../../model/media/media.ts";
import { memo } from "../../model/memo.ts";
import type { VisionEntry } from "../../model/scene/readings.ts";
import { byChannel, canonicalChannel, sensorPixels } from "../../model/creature/retina.ts";
import type { Body } from "../../model/scene/scene.ts";
import { compose, relativeTo } from "../../model/math/vector.ts";
import { partIndex } from "../../physics/body.ts";
import { poseAt } from "../../physics/kinematics.ts";
import type { Sense } from "../../physics/state.ts";
import { bodySense } from "../body_sense.ts";
import { type Backend, checkBackend } from "./backend.ts";
import { CPU } from "./cpu/render.ts";
import { labelsOf } from "./labels.ts";
import { type Optics, opticsOf } from "./optics.ts";
import { valuesOf } from "./values.ts";

/**
 * Options of `vision`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, loadCreature, run, vision, type VisionOptions, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const thrifty: VisionOptions = { channels: ["depth"], every: 2 };
 * const frames = run(world([worm]), { frames: 3, senses: { sight: vision(worm, thrifty) } });
 * assert.deepEqual([...frames].map(({ senses }) => senses.sight.length), [1, 0, 1]);
 * ```
 */
export interface VisionOptions {
  /** The channels to report, instead of the eye's own. A new one has every sensor of the eye. */
  readonly channels?: readonly Channel[];
  /** A retina for every eye and channel, instead of their own. Bright pixels are sensors. */
  readonly retina?: Image;
  /** Renders only each nth frame; at the others the reading is an empty list. Default 1. */
  readonly every?: number;
  /** Casts a ray to each light. Default false. */
  readonly shadows?: boolean;
  /** Smooths textures that are far away. Default false. */
  readonly mipmaps?: boolean;
  /** Default the CPU renderer. */
  readonly backend?: Backend;
}

const OPTIONS = ["channels", "retina", "every", "shadows", "mipmaps", "backend"];

const ownOptics = memo<Eye, Optics>(opticsOf);

const allPixels = memo((eye: Eye): Uint16Array => {
  const { xs, ys } = ownOptics(eye).grid;
  return eye.retinas.find(({ pixels }) => pixels.length === 2 * xs.length)?.pixels ??
    Uint16Array.from({ length: 2 * xs.length }, (_, i) => (i & 1 ? ys : xs)[i >> 1]);
});

function refitted(eye: Eye, channels: readonly Channel[] | undefined, image?: Image): Optics {
  const names = channels ?? eye.retinas.map(({ channel }) => channel);
  const retinas = names.map((channel): Retina => {
    const own = eye.retinas.find((retina) => retina.channel === channel);
    return { channel, pixels: image ? sensorPixels(image) : own?.pixels ?? allPixels(eye) };
  });
  const { width, height } = image ?? eye;
  return opticsOf({ width, height, retinas: retinas.sort(byChannel) });
}

function checkChannels(channels: readonly Channel[]): Channel[] {
  if (!Array.isArray(channels) || channels.length === 0) {
    throw check.invalid("`channels`", 'a list such as ["red", "depth"]', channels);
  }
  return [...new Set(channels.map((channel) => canonicalChannel("An eye", channel)))];
}

/**
 * What each channel of each eye sees in this frame.
 *
 * @param body The body whose eyes look, or its name.
 * @throws If an option or a channel is unknown.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, floor, foveatedRetina, loadCreature, run, vision, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const sight = vision(worm, { retina: foveatedRetina(128), channels: ["all", "depth"] });
 * const [{ senses }] = run(world([floor(), worm]), { frames: 1, senses: { sight } });
 * const [brightness, depth] = senses.sight;
 * assert.equal(brightness.channel, "all");
 * assert.ok(depth.values.includes(Infinity)); // the sky
 * ```
 */
export function vision(body: Body | string, options: VisionOptions = {}): Sense<VisionEntry[]> {
  check.knownOptions("vision", options, OPTIONS);
  const channels = options.channels === undefined ? undefined : checkChannels(options.channels);
  const retina = options.retina === undefined ? undefined : checkImage("`retina`", options.retina);
  const every = check.whole("`every`", options.every ?? 1, 1);
  const backend = checkBackend(options.backend ?? CPU), shadows = options.shadows ?? false;
  const mipmaps = check.flag("`mipmaps`", options.mipmaps ?? false);
  const opticsFor = channels || retina
    ? memo((eye: Eye) => refitted(eye, channels, retina))
    : ownOptics;
  return bodySense("vision", body, (current, { body, first }) => {
    if (current.index % every !== 0) return [];
    const { kinematics } = current;
    return body.creature.eyes.flatMap((eye) => {
      const { grid, layers, wants } = opticsFor(eye), { width, height } = grid, { name, fov } = eye;
      const index = partIndex(body, eye.part), home = kinematics.bodyIndex.parts[first + index];
      const pose = compose(poseAt(kinematics, first + index), relativeTo(home.part, eye));
      const samples = backend.render(current, {
        pose,
        fov,
        grid,
        home: home.label,
        shadows,
        mipmaps,
        wants,
      });
      return valuesOf(layers, samples).map((values, i): VisionEntry => {
        const { channel, pixels, topology } = layers[i];
        const entry = { name, channel, width, height, pixels, topology, values };
        return channel === "label" ? { ...entry, labels: labelsOf(kinematics.bodyIndex) } : entry;
      });
    });
  });
}
