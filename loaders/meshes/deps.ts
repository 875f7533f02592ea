// three.js's readers of mesh files. Each is loaded when a file of its format is met.

import type { THREE } from "../../deps.ts";

/** What we use of three.js's STL reader. */
export interface StlModule {
  STLLoader: new () => { parse(data: ArrayBuffer): THREE.BufferGeometry };
}

/** What we use of three.js's OBJ reader. */
export interface ObjModule {
  OBJLoader: new () => { parse(text: string): THREE.Group & { materialLibraries?: string[] } };
}

/** What we use of three.js's MTL reader. */
export interface MtlModule {
  MTLLoader: new () => {
    parse(text: string, path: string): {
      materialsInfo: Record<string, unknown>;
      create(name: string): THREE.Material;
      loadTexture(reference: string): THREE.Texture;
    };
  };
}

/** The first half of three.js's COLLADA reader. The whole needs a browser for its textures. */
export interface ColladaParserModule {
  ColladaParser: new () => {
    parse(text: string): { library: unknown; collada: unknown; asset: { unit: number } };
  };
}

/** The second half. */
export interface ColladaComposerModule {
  ColladaComposer: new (
    library: unknown,
    collada: unknown,
    ...textureLoaders: { load(reference: string): THREE.Texture }[]
  ) => { compose(): { scene: THREE.Object3D }; fallbackMaterial: THREE.Material };
}

/** Reads STL. */
export const importStl = (): Promise<StlModule> =>
  import("npm:three@0.187.0/examples/jsm/loaders/STLLoader.js");

/** Reads OBJ and its materials. */
export const importObj = (): Promise<[ObjModule, MtlModule]> =>
  Promise.all([
    import("npm:three@0.187.0/examples/jsm/loaders/OBJLoader.js"),
    import("npm:three@0.187.0/examples/jsm/loaders/MTLLoader.js"),
  ]);

/** Reads COLLADA. */
export const importCollada = (): Promise<[ColladaParserModule, ColladaComposerModule]> =>
  Promise.all([
    import("npm:three@0.187.0/examples/jsm/loaders/collada/ColladaParser.js"),
    import("npm:three@0.187.0/examples/jsm/loaders/collada/ColladaComposer.js"),
  ]);
