// How a material lays an image out on a mesh.

import { THREE } from "../../../deps.ts";
import type { Wrap } from "../../../model/scene/mesh.ts";
import type { Struct } from "../struct.ts";
import { constantIn } from "./color_nodes.ts";
import { inputOf, type ShaderNode, sourceOf, titleOf } from "./graph.ts";

/** An image datablock as a material uses it. */
export interface Placement {
  readonly image: Struct | undefined;
  readonly wrap: Wrap;
  readonly nearest: boolean;
  /** The name of a UV map, or empty for the mesh's default. */
  readonly uvSet: string;
  /** From Blender's UVs to the image's. */
  readonly mapping: THREE.Matrix4;
}

type Coordinates = Pick<Placement, "uvSet" | "mapping">;

const NODE_WRAPS: readonly Wrap[] = ["repeat", "clamp", "clamp", "mirror"];
const [CLOSEST, CLIP] = [1, 2];
const [POINT, TEXTURE, NORMAL] = [0, 1, 3];
const [IMAGE_TEXTURE, MAPS_TO_COLOR, OLD_REPEAT, OLD_INTERPOLATES, OLD_UV] = [8, 1, 3, 1, 16];

/** A Mapping node's matrix. The type Texture moves the image, so it moves the UVs the other way. */
function mappingMatrix(type: number, settings: readonly (readonly number[])[]): THREE.Matrix4 {
  const [[x = 0, y = 0, z = 0], [a = 0, b = 0, c = 0], [width = 1, height = 1, depth = 1]] =
    settings;
  const turn = new THREE.Matrix4().makeRotationFromEuler(new THREE.Euler(a, b, c, "ZYX"));
  if (type !== TEXTURE) {
    const matrix = turn.scale(new THREE.Vector3(width, height, depth));
    return type === POINT ? matrix.setPosition(x, y, z) : matrix;
  }
  const inverse = (size: number): number => size === 0 ? 0 : 1 / size;
  return new THREE.Matrix4().makeScale(inverse(width), inverse(height), inverse(depth))
    .multiply(turn.transpose()).multiply(new THREE.Matrix4().makeTranslation(-x, -y, -z));
}

/** The matrix of a TexMapping: a texture node's own, or a Mapping node's until 2.80. */
function storedMapping(stored: Struct | undefined): THREE.Matrix4 {
  const settings = ["loc", "rot", "size"].map((field) => stored?.numbers(field) ?? []);
  return mappingMatrix(stored?.number("type") ?? POINT, settings);
}

function mappingOf(node: ShaderNode): THREE.Matrix4 {
  const [stored, type] = [node.struct.follow("storage"), node.struct.number("custom1")];
  if ((stored?.number("type") ?? type) === NORMAL) node.graph.omit(titleOf(node));
  if (stored) return storedMapping(stored);
  const inputs = ["Location", "Rotation", "Scale"].map((name) => inputOf(node, name));
  return mappingMatrix(type, inputs.map((input) => input ? constantIn(input) : []));
}

/** What goes into a node's Vector input. Anything but UVs is left out, and UVs are used instead. */
function coordinatesOf(user: ShaderNode): Coordinates {
  const input = inputOf(user, "Vector");
  const source = input && sourceOf(input);
  const plain = { uvSet: "", mapping: new THREE.Matrix4() };
  if (!source?.isOutput) {
    if (user.kind === "Mapping") user.graph.omit(`the unlinked Vector of ${titleOf(user)}`);
    return plain;
  }
  const { node, node: { kind, struct, graph } } = source;
  if (kind === "UVMap" || kind === "Attribute") {
    return {
      ...plain,
      uvSet: struct.follow("storage")?.text(kind === "UVMap" ? "uv_map" : "name") ?? "",
    };
  }
  if (kind === "TexCoord") {
    if (source.name !== "UV") graph.omit(`${source.name} texture coordinates`);
    return plain;
  }
  const { uvSet, mapping } = coordinatesOf(node);
  if (kind === "Mapping") mapping.premultiply(mappingOf(node));
  else graph.omit(titleOf(node));
  return { uvSet, mapping };
}

/** What an Image Texture node shows. */
export function nodePlacement(node: ShaderNode): Placement {
  const settings = node.struct.follow("storage");
  const extension = settings?.number("extension") ?? 0;
  if (extension === CLIP) node.graph.omit(`the Clip extension of ${titleOf(node)}`);
  if (settings?.number("projection")) node.graph.omit(`the projection of ${titleOf(node)}`);
  const { uvSet, mapping } = coordinatesOf(node);
  return {
    image: node.struct.follow("id"),
    wrap: NODE_WRAPS[extension] ?? "repeat",
    nearest: settings?.number("interpolation") === CLOSEST,
    uvSet,
    mapping: mapping.premultiply(storedMapping(settings?.inner("base")?.inner("tex_mapping"))),
  };
}

/** The first image that colours a material of Blender 2.79 or earlier. Other slots are left out. */
export function slotPlacement(
  material: Struct,
  omit: (what: string) => void,
): Placement | undefined {
  let found: Placement | undefined;
  const slots = Math.min(material.layout.fields.get("mtex")?.count ?? 0, 18);
  for (let i = 0; i < slots; i++) {
    const slot = material.follow("mtex", i);
    const texture = slot?.follow("tex");
    if (!slot || !texture?.number("type") || material.number("septex") >> i & 1) continue;
    if (
      found || !(slot.number("mapto") & MAPS_TO_COLOR) || texture.number("type") !== IMAGE_TEXTURE
    ) {
      omit(`the texture "${texture.name}"`);
      continue;
    }
    if (slot.number("texco") !== OLD_UV) omit(`the coordinates of the texture "${texture.name}"`);
    const [size, shift] = [slot.numbers("size"), slot.numbers("ofs")];
    const repeats = [texture.number("xrepeat") || 1, texture.number("yrepeat") || 1];
    // A slot scales about the middle of the image.
    const offset = repeats.map((times, k) => times * (shift[k] + (1 - size[k]) / 2));
    found = {
      image: texture.follow("ima"),
      wrap: texture.number("extend") === OLD_REPEAT ? "repeat" : "clamp",
      nearest: !(texture.number("imaflag") & OLD_INTERPOLATES),
      uvSet: slot.text("uvname"),
      mapping: mappingMatrix(POINT, [offset, [], repeats.map((times, k) => times * size[k])]),
    };
  }
  return found;
}

/** UVs, which count v from the top, after a mapping, which counts it from the bottom. */
export function mapped(uvs: Float32Array, { mapping }: Placement): Float32Array {
  if (mapping.equals(new THREE.Matrix4())) return uvs;
  const m = mapping.elements;
  return uvs.map((_, i) => {
    const [u, v] = [uvs[i & ~1], 1 - uvs[i | 1]];
    return i % 2 ? 1 - (m[1] * u + m[5] * v + m[13]) : m[0] * u + m[4] * v + m[12];
  });
}
