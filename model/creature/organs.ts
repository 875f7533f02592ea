// Builds muscles, eyes and ears from their descriptions.

import type { Ear, Eye, Muscle, Retina } from "./anatomy.ts";
import type { Binder } from "./binding.ts";
import * as check from "../check.ts";
import { LIMITS } from "../limits.ts";
import type { Image } from "../media/media.ts";
import { type BuildContext, sensorImage } from "./part.ts";
import { brightness, byChannel, canonicalChannel, sensorPixels } from "./retina.ts";
import type { EarSpec, EyeSpec, MuscleSpec } from "./spec.ts";
import { IDENTITY, type Vec3 } from "../math/vector.ts";

/** The name, part and position that every organ has. */
function attachment(
  owner: string,
  spec: { name: string; part?: string; position?: Vec3 },
  bind: Binder,
) {
  const named = spec.part === undefined ? undefined : bind.named(owner, spec.part);
  const position = check.vec3(`The position of ${owner}`, spec.position ?? named?.position);
  return { name: spec.name, part: (named ?? bind.nearest(owner, position)).name, position };
}

function weights(what: string, pool: NonNullable<MuscleSpec["pool"]>): number[] {
  if (typeof pool === "number") return Array(check.whole(what, pool, 1, LIMITS.neurons)).fill(1);
  if (Array.isArray(pool)) return pool.map((weight) => check.nonNegative(what, weight));
  const { width, data } = sensorImage(what, pool as Image);
  return Array.from({ length: width }, (_, neuron) => 255 - data[4 * neuron + 2]);
}

/** Checks a muscle, fills in its defaults and binds it. */
export function buildMuscle(owner: string, spec: MuscleSpec, bind: Binder): Muscle {
  const fields = ["name", "part", "position", "against", "axis", "strength", "pool"];
  check.knownOptions(`The ${owner}`, spec, fields);
  const place = attachment(owner, spec, bind);
  const pool = weights(`The pool of ${owner}`, spec.pool ?? 40);
  if (!pool.some((weight) => weight > 0)) {
    throw new Error(
      `The neurons of ${owner} all weigh 0, so it could never pull. In a profile image a ` +
        "neuron weighs 255 − blue: paint the first row red, not white.",
    );
  }
  if (spec.against === place.part) {
    const other = `another part than the one that it turns (set "part" to turn another)`;
    throw check.invalid(`"against" of ${owner}`, other, spec.against);
  }
  return {
    ...place,
    ...spec.against !== undefined && { against: bind.named(owner, spec.against).name },
    axis: check.direction(`The axis of ${owner}`, spec.axis),
    strength: check.finite(`The strength of ${owner}`, spec.strength ?? 1),
    pool,
  };
}

function countSensors(image: Image): number {
  let count = 0;
  const total = image.width * image.height;
  for (let i = 0; i < total && count <= LIMITS.sensors; i++) {
    if (brightness(image, i) > 0.5) count++;
  }
  return count;
}

/** Checks an eye, fills in its defaults and binds it. */
export function buildEye(owner: string, spec: EyeSpec, bind: Binder, context: BuildContext): Eye {
  const fields = ["name", "part", "position", "rotation", "fov", "retinas"];
  check.knownOptions(`The ${owner}`, spec, fields);
  const images = Object.entries(spec.retinas ?? {});
  if (images.length === 0) {
    const form = "an image for each channel, such as { all: image }";
    throw check.invalid(`The retinas of ${owner}`, form, spec.retinas);
  }
  const retinas: Retina[] = [];
  for (const [key, image] of images) {
    const channel = canonicalChannel(`The ${owner}`, key);
    const what = `The ${channel} retina of ${owner}`;
    const { width, height } = sensorImage(what, image);
    const [first, size] = images[0];
    if (width !== size.width || height !== size.height) {
      throw new Error(
        `${what} is ${width} × ${height}, but its ${first} retina is ${size.width} × ` +
          `${size.height}. Make them one size, or use two eyes.`,
      );
    }
    if (retinas.some((retina) => retina.channel === channel)) {
      throw new Error(`${what} is given twice, once as ${key}. Remove one.`);
    }
    const count = countSensors(image);
    if (count === 0) context.warn(`${what} has no sensors: no pixel is brighter than half.`);
    context.spend(count, owner);
    retinas.push({ channel, pixels: sensorPixels(image) });
  }
  const fov = check.positive(`The fov of ${owner}`, spec.fov ?? Math.PI / 4);
  if (fov >= Math.PI) {
    const required = `below π radians (in a property, degrees are written ${fov}deg)`;
    throw check.invalid(`The fov of ${owner}`, required, fov);
  }
  return {
    ...attachment(owner, spec, bind),
    rotation: check.quat(`The rotation of ${owner}`, spec.rotation ?? IDENTITY),
    fov,
    width: images[0][1].width,
    height: images[0][1].height,
    retinas: retinas.sort(byChannel),
  };
}

/** Checks an ear and binds it. */
export function buildEar(owner: string, spec: EarSpec, bind: Binder): Ear {
  check.knownOptions(`The ${owner}`, spec, ["name", "part", "position"]);
  return attachment(owner, spec, bind);
}
