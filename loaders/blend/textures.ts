// A file's images, packed or on disk, and how materials lay them out.

import type { Texture, Wrap } from "../../model/scene/mesh.ts";
import type { PackedImage } from "../model_images.ts";
import type { LoadContext } from "../scene.ts";
import type { BlendFile, Block } from "./blocks.ts";
import { isLinked } from "./objects.ts";
import { broken } from "./sdna.ts";
import { type Graph, kindOf } from "./shader_nodes.ts";
import { datablocks, type Struct } from "./struct.ts";

/** An image datablock as a material uses it. */
export interface Placement {
  readonly image: Struct | undefined;
  readonly wrap: Wrap;
  readonly nearest: boolean;
  /** The name of a UV map, if not the mesh's default. */
  readonly uvSet?: string;
  /** Applied to Blender's UVs, as scale, then angle, then offset. */
  readonly mapping?: {
    readonly scale: readonly number[];
    readonly angle: number;
    readonly offset: readonly number[];
  };
}

const NODE_WRAPS: readonly Wrap[] = ["repeat", "clamp", "clamp", "mirror"];
const [CLOSEST, GENERATED] = [1, 4];
const [IMAGE_TEXTURE, MAPS_TO_COLOR, OLD_REPEAT, OLD_INTERPOLATES] = [8, 1, 3, 1];

/** What an Image Texture node shows. */
export function nodePlacement(graph: Graph, node: Struct): Placement {
  const [settings, fed] = [node.follow("storage"), graph.source(node, "Vector")];
  const mapping = kindOf(fed) === "Mapping" ? fed : undefined;
  const coordinates = mapping ? graph.source(mapping, "Vector") : fed;
  // Until 2.80 the mapping was in the node, and not in its sockets.
  const setting = (socket: string, field: string): number[] =>
    mapping!.follow("storage")?.numbers(field) ?? graph.typed(mapping!, socket);
  return {
    image: node.follow("id"),
    wrap: NODE_WRAPS[settings?.number("extension") ?? 0] ?? "repeat",
    nearest: settings?.number("interpolation") === CLOSEST,
    uvSet: coordinates?.follow("storage")?.text("uv_map"),
    mapping: mapping && {
      scale: setting("Scale", "size"),
      angle: setting("Rotation", "rot")[2] ?? 0,
      offset: setting("Location", "loc"),
    },
  };
}

/** The first image that colours a material of Blender 2.79 or earlier. */
export function slotPlacement(material: Struct): Placement | undefined {
  const slots = Math.min(material.layout.fields.get("mtex")?.count ?? 0, 18);
  for (let i = 0; i < slots; i++) {
    const slot = material.follow("mtex", i);
    const texture = slot?.follow("tex");
    const isOn = slot && slot.number("mapto") & MAPS_TO_COLOR &&
      !(material.number("septex") >> i & 1);
    if (!isOn || texture?.number("type") !== IMAGE_TEXTURE) continue;
    const [size, shift] = [slot.numbers("size"), slot.numbers("ofs")];
    const repeats = [texture.number("xrepeat") || 1, texture.number("yrepeat") || 1];
    return {
      image: texture.follow("ima"),
      wrap: texture.number("extend") === OLD_REPEAT ? "repeat" : "clamp",
      nearest: !(texture.number("imaflag") & OLD_INTERPOLATES),
      uvSet: slot.text("uvname"),
      // A slot scales about the middle of the image.
      mapping: {
        scale: repeats.map((times, k) => times * size[k]),
        angle: 0,
        offset: repeats.map((times, k) => times * (shift[k] + (1 - size[k]) / 2)),
      },
    };
  }
}

/** UVs, which count v from the top, after a mapping, which counts it from the bottom. */
export function mapped(uvs: Float32Array, { mapping }: Placement): Float32Array {
  if (!mapping) return uvs;
  const { scale: [width = 1, height = 1], angle, offset: [right = 0, up = 0] } = mapping;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return uvs.map((_, i) => {
    const [u, v] = [uvs[i & ~1] * width, (1 - uvs[i | 1]) * height];
    return i % 2 ? 1 - (up + sin * u + cos * v) : right + cos * u - sin * v;
  });
}

function packedIn(image: Struct): PackedImage | undefined {
  const packed = image.list("packedfiles")[0]?.follow("packedfile") ?? image.follow("packedfile");
  return packed && {
    names: [image.name, image.text("name")].filter(Boolean),
    bytes(): Uint8Array {
      const data = packed.follow("data");
      if (!data) throw broken("a packed image has no data");
      return data.bytes().subarray(0, packed.count("size"));
    },
  };
}

/** Makes a file's packed images known by name, and gives a function that loads a texture. */
export function textureReader(
  file: BlendFile,
  { images, warn }: LoadContext,
): (placement?: Placement) => Promise<Texture | undefined> {
  const packed = new Map<Block, PackedImage>();
  for (const image of datablocks(file, "IM")) {
    const inside = packedIn(image);
    if (inside) images.pack(packed.set(image.block, inside).get(image.block)!);
  }
  return async (placement?: Placement): Promise<Texture | undefined> => {
    if (!placement?.image) return undefined;
    const { image: source, wrap, nearest } = placement;
    const isSaved = !isLinked(source) && source.number("source") !== GENERATED;
    const reference = packed.get(source.block) ?? (isSaved && source.text("name"));
    if (!reference) warn(`The texture "${source.name}" is left out. Save it as a PNG, or pack it.`);
    const image = reference ? await images.texture(reference) : undefined;
    return image && { image, wrap: [wrap, wrap], nearest };
  };
}
