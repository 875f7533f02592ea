// The images of one model. Each is read and decoded once, however many nodes use it.

import { basename } from "node:path";
import { budget, checkLimit, LimitError, LIMITS } from "../model/limits.ts";
import type { Image } from "../model/media/media.ts";
import { awaitAt, located, messageOf } from "./errors.ts";
import { decodeImage } from "./image.ts";
import { plainPath, readReference } from "./references.ts";
import { folded, type Location } from "./source.ts";

/** An image stored in the model's own file. */
export interface PackedImage {
  /** Its name, and the path that it was packed from. */
  readonly names: readonly string[];
  readonly bytes: () => Promise<Uint8Array> | Uint8Array;
}

/** Where a reader puts packed images, and where everything gets images from. */
export interface ModelImages {
  pack(image: PackedImage): void;
  /** The touch map, retina or muscle profile that a reference means, or an error. */
  load(reference: string | PackedImage): Promise<Image>;
  /** As `load`, but a model can do without a texture: that is only a warning. */
  texture(reference: string | PackedImage): Promise<Image | undefined>;
}

const exactly = (name: string): string => folded(plainPath(name));

/** Blender's glTF exporter names an image by its file's stem. */
const loosely = (name: string): string =>
  basename(exactly(name)).replace(/\.(png|jpe?g|webp)$/, "");

function nameOf(reference: string | PackedImage): string {
  const name = typeof reference === "string" ? reference : reference.names[0];
  return JSON.stringify(name.slice(0, 200));
}

/** An empty store for the model at `location`. */
export function modelImages(location: Location, warn: (message: string) => void): ModelImages {
  const [byPath, byStem] = [new Map<string, PackedImage>(), new Map<string, PackedImage>()];
  const loaded = new Map<string | PackedImage, Promise<Image>>();
  const spend = budget("The pixels of all images", LIMITS.modelPixels, "Scale them down.");

  async function bytesOf(reference: string | PackedImage): Promise<Uint8Array> {
    if (typeof reference !== "string") return reference.bytes();
    try {
      return await readReference(location, reference, warn);
    } catch (error) {
      const packed = byStem.get(loosely(reference));
      if (packed) return packed.bytes();
      throw error;
    }
  }

  function decoded(reference: string | PackedImage, most: number): Promise<Image> {
    const key = typeof reference === "string" && byPath.get(exactly(reference)) || reference;
    const admit = (pixels: number): void => {
      checkLimit("The image's count of pixels", pixels, most, "Scale it down.");
      spend(pixels);
    };
    if (!loaded.has(key)) loaded.set(key, bytesOf(key).then((bytes) => decodeImage(bytes, admit)));
    return loaded.get(key)!;
  }

  return {
    pack(image: PackedImage): void {
      for (const name of image.names) {
        byPath.set(exactly(name), image);
        byStem.set(loosely(name), image);
      }
    },
    load: (reference) =>
      awaitAt(`image ${nameOf(reference)}`, () => decoded(reference, LIMITS.sensorImagePixels)),
    texture: (reference) =>
      decoded(reference, LIMITS.imagePixels).catch((error) => {
        const texture = `texture ${nameOf(reference)}`;
        if (error instanceof LimitError || error instanceof Deno.errors.NotCapable) {
          throw located(texture, error);
        }
        warn(`The ${texture} is left out. ${messageOf(error)}`);
        return undefined;
      }),
  };
}
