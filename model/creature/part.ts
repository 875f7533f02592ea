// Builds one part from its description.

import type { Inertia, Part, Skin } from "./anatomy.ts";
import * as check from "../check.ts";
import { linearColor } from "../media/color.ts";
import { growFeelers } from "./feelers.ts";
import { impossibleInertia, isPositive, isPossible } from "./inertia.ts";
import { checkLimit, LIMITS } from "../limits.ts";
import { checkImage, type Image } from "../media/media.ts";
import { type Material, type Mesh, PLAIN_MATERIAL } from "../scene/mesh.ts";
import { floats, perCorner } from "./mesh_spec.ts";
import { geometryOf, SHAPE_FIELDS } from "./shapes.ts";
import type { PartSpec } from "./spec.ts";
import { IDENTITY, ZERO } from "../math/vector.ts";

/** What the builders of one creature share. */
export interface BuildContext {
  readonly warn: (message: string) => void;
  /** Counts sensors, and refuses too many. */
  readonly spend: (sensors: number, owner: string) => void;
}

const FIELDS = [
  ...SHAPE_FIELDS,
  ...("name shapes mass centreOfMass inertia color texture emissive opacity friction restitution " +
    "physical tags touch scale touchUvs").split(" "),
];

/** `image`, if sensors can be laid out by it. */
export function sensorImage(what: string, image: Image): Image {
  const { width, height } = checkImage(what, image);
  checkLimit(`${what}: its side`, Math.max(width, height), LIMITS.imageSide, "Scale it down.");
  return image;
}

function materialOf(owner: string, spec: PartSpec): Material {
  const { color = spec.texture && "white", texture, emissive, opacity } = spec;
  if ([color, texture, emissive, opacity].every((each) => each === undefined)) {
    return PLAIN_MATERIAL;
  }
  const the = (field: string): string => `The ${field} of ${owner}`;
  const image = texture === undefined ? undefined : checkImage(the("texture"), texture);
  return {
    ...PLAIN_MATERIAL,
    ...color !== undefined && { color: linearColor(the("color"), color) },
    ...emissive !== undefined && { emissive: linearColor(the("emissive colour"), emissive) },
    ...image && { texture: { image, wrap: ["repeat", "repeat"], nearest: false } },
    opacity: check.between(the("opacity"), opacity ?? 1, 0, 1),
    alphaMode: (opacity ?? 1) < 1 ? "blend" : "opaque",
  };
}

function touchUvs(owner: string, spec: PartSpec, mesh: Mesh): Float32Array {
  if (spec.touchUvs) {
    const vertices = (spec.mesh ?? mesh).positions.length / 3;
    const uvs = floats(`The touchUvs of ${owner}`, spec.touchUvs, 2 * vertices);
    const isFlat = spec.mesh && !spec.mesh.normals;
    return isFlat ? perCorner(uvs, 2, Uint32Array.from(spec.mesh.indices)) : uvs;
  }
  if (!mesh.uvs) {
    throw new Error(
      `The ${owner} has a touch map, but its mesh has no UVs. Unwrap it (in Blender, U in ` +
        'Edit Mode), and tick "UVs" when exporting.',
    );
  }
  if (!spec.box) return mesh.uvs;
  return mesh.uvs.map((value, i) => {
    const face = i >> 3;
    return i % 2 ? (value + Math.floor(face / 3)) / 2 : (value + face % 3) / 3;
  });
}

function skinOf(owner: string, spec: PartSpec, mesh: Mesh, context: BuildContext): { skin?: Skin } {
  const scale = check.positive(`The scale of ${owner}`, spec.scale ?? 0.1);
  if (spec.touch === undefined) return {};
  const image = sensorImage(`The touch map of ${owner}`, spec.touch);
  const surface = { ...mesh, uvs: touchUvs(owner, spec, mesh) };
  const skin = growFeelers(owner, surface, image, scale, (count) => context.spend(count, owner));
  if (skin.lengths.length > 0) return { skin };
  context.warn(`The ${owner} has no feelers: its touch map is black wherever its UVs lie.`);
  return {};
}

function inertiaOf(what: string, given: readonly number[], { warn }: BuildContext): Inertia {
  if (given?.length !== 3 && given?.length !== 6) {
    throw check.invalid(what, "[xx, yy, zz] or [xx, yy, zz, xy, xz, yz]", given);
  }
  const [xx, yy, zz, xy = 0, xz = 0, yz = 0] = Array.from(
    given,
    (entry) => check.finite(what, entry),
  );
  const inertia: Inertia = [xx, yy, zz, xy, xz, yz];
  if (!isPositive(inertia)) throw check.invalid(what, "above 0 about every axis", given);
  if (!isPossible(inertia)) warn(impossibleInertia(what));
  return inertia;
}

/** Checks a part and fills in its defaults. */
export function buildPart(owner: string, spec: PartSpec, context: BuildContext): Part {
  check.knownOptions(`The ${owner}`, spec, FIELDS);
  const the = (field: string): string => `The ${field} of ${owner}`;
  const mass = check.nonNegative(the("mass"), spec.mass ?? 1);
  const { tags = [] } = spec;
  if (!Array.isArray(tags)) throw check.invalid(the("tags"), "a list of words", tags);
  const { mesh, collider } = geometryOf(owner, spec, materialOf(owner, spec), mass === 0);
  return {
    name: spec.name,
    position: check.vec3(the("position"), spec.position ?? ZERO),
    rotation: check.quat(the("rotation"), spec.rotation ?? IDENTITY),
    mass,
    ...spec.centreOfMass !== undefined &&
      { centreOfMass: check.vec3(the("centreOfMass"), spec.centreOfMass) },
    ...spec.inertia !== undefined && { inertia: inertiaOf(the("inertia"), spec.inertia, context) },
    mesh,
    collider,
    friction: check.nonNegative(the("friction"), spec.friction ?? 0.5),
    restitution: check.between(the("restitution"), spec.restitution ?? 0, 0, 1),
    physical: check.flag(`"physical" of ${owner}`, spec.physical ?? true),
    tags: tags.map((tag) => check.name(`Each tag of ${owner}`, tag)),
    ...skinOf(owner, spec, mesh, context),
  };
}
