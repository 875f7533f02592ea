// Builds one part from its description.

import type { Collider, Part, Skin } from "./anatomy.ts";
import * as check from "../check.ts";
import { linearColor } from "../media/color.ts";
import { growFeelers } from "./feelers.ts";
import { checkLimit, LIMITS } from "../limits.ts";
import { checkImage, type Image } from "../media/media.ts";
import { type Material, type Mesh, PLAIN_MATERIAL } from "../scene/mesh.ts";
import { completeMesh, floats, perCorner } from "./mesh_spec.ts";
import { boxMesh, sphereMesh } from "../scene/primitives.ts";
import type { PartSpec } from "./spec.ts";
import { IDENTITY, type Vec3, ZERO } from "../math/vector.ts";

/** What the builders of one creature share. */
export interface BuildContext {
  readonly warn: (message: string) => void;
  /** Counts sensors, and refuses too many. */
  readonly spend: (sensors: number, owner: string) => void;
}

const FIELDS = ("name box sphere mesh position rotation mass concave color texture emissive " +
  "opacity friction restitution physical tags touch scale touchUvs").split(" ");

// Boxes and spheres come in thousands, so they share all but their positions with these.
let unitBox: Mesh | undefined;
let unitSphere: Mesh | undefined;

/** `value`, if it is true or false. */
export function flag(what: string, value: unknown): boolean {
  if (typeof value !== "boolean") throw check.invalid(what, "true or false", value);
  return value;
}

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

function stretched(unit: Mesh, size: Vec3, material: Material): Mesh {
  const positions = new Float32Array(unit.positions.length);
  for (let i = 0; i < positions.length; i++) positions[i] = unit.positions[i] * size[i % 3];
  return { ...unit, positions, groups: [{ ...unit.groups[0], material }] };
}

function shapeOf(owner: string, spec: PartSpec, mass: number): { mesh: Mesh; collider: Collider } {
  const given = (["box", "sphere", "mesh"] as const).filter((key) => spec[key] !== undefined);
  if (given.length !== 1) {
    throw check.invalid(`The shape of ${owner}`, "one of box, sphere and mesh", given);
  }
  const material = materialOf(owner, spec);
  const isConcave = flag(`"concave" of ${owner}`, spec.concave ?? false);
  if (spec.box !== undefined) {
    const size = check.vec3(`The size of ${owner}`, spec.box);
    for (const side of size) check.positive(`Each side of ${owner}`, side);
    const mesh = stretched(unitBox ??= boxMesh([1, 1, 1], PLAIN_MATERIAL), size, material);
    return { mesh, collider: { type: "box", size } };
  }
  if (spec.sphere !== undefined) {
    const radius = check.positive(`The radius of ${owner}`, spec.sphere);
    unitSphere ??= sphereMesh(1, PLAIN_MATERIAL);
    const mesh = stretched(unitSphere, [radius, radius, radius], material);
    return { mesh, collider: { type: "sphere", radius } };
  }
  const type = mass === 0 ? "triangles" : isConcave ? "decomposition" : "hull";
  return { mesh: completeMesh(owner, spec.mesh!, material), collider: { type } };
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

/** Checks a part and fills in its defaults. */
export function buildPart(owner: string, spec: PartSpec, context: BuildContext): Part {
  check.knownOptions(`The ${owner}`, spec, FIELDS);
  const the = (field: string): string => `The ${field} of ${owner}`;
  const mass = check.nonNegative(the("mass"), spec.mass ?? 1);
  const { tags = [] } = spec;
  if (!Array.isArray(tags)) throw check.invalid(the("tags"), "a list of words", tags);
  const { mesh, collider } = shapeOf(owner, spec, mass);
  return {
    name: spec.name,
    position: check.vec3(the("position"), spec.position ?? ZERO),
    rotation: check.quat(the("rotation"), spec.rotation ?? IDENTITY),
    mass,
    mesh,
    collider,
    friction: check.nonNegative(the("friction"), spec.friction ?? 0.5),
    restitution: check.between(the("restitution"), spec.restitution ?? 0, 0, 1),
    physical: flag(`"physical" of ${owner}`, spec.physical ?? true),
    tags: tags.map((tag) => check.name(`Each tag of ${owner}`, tag)),
    ...skinOf(owner, spec, mesh, context),
  };
}
