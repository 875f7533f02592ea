// A file's images, packed or on disk, as the textures of its materials.

import { budget, LIMITS } from "../../../model/limits.ts";
import type { Image } from "../../../model/media/media.ts";
import type { Texture } from "../../../model/scene/mesh.ts";
import type { PackedImage } from "../../model_images.ts";
import type { LoadContext } from "../../scene.ts";
import type { BlendFile, Block } from "../blocks.ts";
import { isLinked } from "../objects.ts";
import { broken } from "../sdna.ts";
import { datablocks, type Struct } from "../struct.ts";
import { bakedImage, readyImage } from "./bake.ts";
import type { ShaderNode } from "./graph.ts";
import type { Pattern } from "./paint.ts";
import { nodePlacement, type Placement } from "./placement.ts";

/** A texture, and how its first image is laid out. */
export interface PlacedTexture {
  readonly texture: Texture;
  readonly placement: Placement;
}

/** Each function gives nothing, after a warning, if an image is missing. */
export interface TextureReader {
  fromSlot(placement: Placement): Promise<PlacedTexture | undefined>;
  /** `alpha` is null for a texture whose alpha is ignored. */
  fromPatterns(color?: Pattern, alpha?: Pattern | null): Promise<PlacedTexture | undefined>;
}

const GENERATED = 4;

/** What a warning says of images that a material lays out in more than one way. */
export const MIXED_LAYOUTS = "images with different UV maps or mappings";

/** Whether two images lie alike on a mesh. */
export function lieAlike(a: Placement, b: Placement): boolean {
  return a.uvSet === b.uvSet && a.mapping.equals(b.mapping);
}

function placed(image: Image, placement: Placement): PlacedTexture {
  const { wrap, nearest } = placement;
  return { texture: { image, wrap: [wrap, wrap], nearest }, placement };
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

/** Makes a file's packed images known by name, and gives the means to load its textures. */
export function textureReader(file: BlendFile, { images, warn }: LoadContext): TextureReader {
  const packed = new Map<Block, PackedImage>();
  for (const image of datablocks(file, "IM")) {
    const inside = packedIn(image);
    if (inside) images.pack(packed.set(image.block, inside).get(image.block)!);
  }
  const spend = budget("The pixels of all mixed images", LIMITS.modelPixels, "Scale them down.");

  async function imageOf({ image: source }: Placement): Promise<Image | undefined> {
    if (!source) return undefined;
    const isSaved = !isLinked(source) && source.number("source") !== GENERATED;
    const reference = packed.get(source.block) ?? (isSaved && source.text("name"));
    if (reference) return await images.texture(reference);
    warn(`The texture "${source.name}" is left out. Save it as a PNG, or pack it.`);
  }

  async function fromPatterns(
    color?: Pattern,
    alpha?: Pattern | null,
  ): Promise<PlacedTexture | undefined> {
    const sources = new Map<ShaderNode, Image>();
    let first: Placement | undefined;
    for (const node of new Set([...color?.images ?? [], ...alpha?.images ?? []])) {
      const placement = nodePlacement(node);
      const image = await imageOf(placement);
      // A colour can do without the image that would have cut it out.
      if (!image) return color && !color.images.includes(node) ? fromPatterns(color) : undefined;
      if (!lieAlike(first ??= placement, placement)) node.graph.omit(MIXED_LAYOUTS);
      sources.set(node, image);
    }
    if (!first) return undefined;
    return placed(
      readyImage(color, alpha, sources) ?? bakedImage(color, alpha, sources, spend),
      first,
    );
  }

  return {
    fromPatterns,
    async fromSlot(placement: Placement): Promise<PlacedTexture | undefined> {
      const image = await imageOf(placement);
      return image && placed(image, placement);
    },
  };
}
