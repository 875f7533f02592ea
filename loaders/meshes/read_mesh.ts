import { THREE } from "../../deps.ts";
import type { Image } from "../../model/media/media.ts";
import { startsWith, wrongFormat } from "../errors.ts";
import type { ModelImages, PackedImage } from "../model_images.ts";
import { readReference } from "../references.ts";
import type { LoadContext } from "../scene.ts";
import { describe, type Location } from "../source.ts";
import type { MeshContext, MeshNode } from "./mesh_file.ts";

/** The model's images, with references taken from the mesh file at `location`. */
function imagesBeside(location: Location, { images, warn }: LoadContext): ModelImages {
  const files = new Map<string, PackedImage>();
  const beside = (reference: string | PackedImage): PackedImage => {
    if (typeof reference !== "string") return reference;
    const bytes = (): Promise<Uint8Array> => readReference(location, reference, warn);
    if (!files.has(reference)) files.set(reference, { names: [reference], bytes });
    return files.get(reference)!;
  };
  return { ...images, pack: () => {}, texture: (reference) => images.texture(beside(reference)) };
}

/** glTF has Y up, and the robot that uses it has Z up. */
async function readGltfMesh(bytes: Uint8Array, context: LoadContext): Promise<MeshNode[]> {
  const { readGltf } = await import("../gltf/read_gltf.ts");
  const upright = new THREE.Matrix4().makeRotationX(Math.PI / 2);
  return (await readGltf(bytes, context)).nodes.flatMap(({ matrix, pieces }) =>
    pieces?.length ? [{ matrix: upright.clone().multiply(matrix), pieces }] : []
  );
}

/**
 * The triangles of an STL, OBJ, COLLADA or glTF file that a robot names. Unless `isSeen`, the files
 * of its materials are left unread.
 */
export async function readMesh(
  { location, bytes }: { location: Location; bytes: Uint8Array },
  model: LoadContext,
  isSeen: boolean,
): Promise<MeshNode[]> {
  const warn = (message: string): void => model.warn(`${describe(location)}: ${message}`);
  const images = imagesBeside(location, model);
  const context: MeshContext = !isSeen ? { warn } : {
    warn,
    read: (reference) => readReference(location, reference, warn),
    texture: (reference): Promise<Image | undefined> => images.texture(reference),
  };
  const isPointer = startsWith(bytes, "version https://git-lfs");
  const extension = /\.(\w+)$/.exec(describe(location))?.[1].toLowerCase();
  switch (bytes.length === 0 || isPointer ? undefined : extension) {
    case "stl":
    case "stlb":
      return (await import("./stl.ts")).readStl(bytes, context);
    case "obj":
      return (await import("./obj.ts")).readObj(bytes, context);
    case "dae":
      return (await import("./collada.ts")).readCollada(bytes, context);
    case "glb":
    case "gltf":
      return readGltfMesh(bytes, { ...model, location, images, warn });
    default:
      throw wrongFormat("an STL, OBJ, COLLADA or glTF mesh", bytes, "Convert it in Blender.");
  }
}
