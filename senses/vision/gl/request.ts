// What the child process is told for each shot. Meshes, materials and textures go only once.

import type { Light } from "../../../model/scene/light.ts";
import type { Material, Mesh, Texture } from "../../../model/scene/mesh.ts";
import type { Pose, Vec3 } from "../../../model/math/vector.ts";
import { FAR, NEAR, type Samples, type Shot } from "../backend.ts";
import type { Scene } from "../scene.ts";
import { type Binding, bindingsOf, surfaceOf } from "../skins.ts";

/** A material whose textures are ids. */
export type SentMaterial = Omit<Material, "texture" | "emissiveTexture"> & {
  readonly texture?: number;
  readonly emissiveTexture?: number;
};

/** Who is in the world. */
export interface SceneMessage {
  /** By id, all that the parts use: `null` for what the scene message before used too. */
  readonly resources: Record<number, object | null>;
  readonly parts: readonly (Binding & { label: number; mesh: number; materials: number[] })[];
}

/** The reply is an RGBA picture for each of `passes`, with the bottom row first. */
export interface Request {
  /** Only when it has changed. */
  readonly sceneMessage?: SceneMessage;
  /** A position and a rotation for each part, `stride` numbers apart. */
  readonly motion: Float32Array;
  readonly stride: number;
  readonly lights: readonly Light[];
  readonly background: Vec3;
  readonly eye: Pose & { fov: number; width: number; height: number; near: number; far: number };
  /** The surface whose back faces are not seen. */
  readonly home: number;
  readonly shadows: boolean;
  readonly passes: readonly (keyof Samples)[];
}

const PASSES = ["color", "depth", "label"] as const;

/** Writes the requests for one child process, which must be sent every one of them, in order. */
export function requester(): (scene: Scene, shot: Shot) => Request {
  let shown: Scene["parts"] | undefined;
  let sent = new Map<object, number>();
  let nextId = 0;

  function sceneMessageOf(sceneParts: Scene["parts"]): SceneMessage {
    const ids = new Map<object, number>(), resources: SceneMessage["resources"] = {};
    function idOf(key: object, data: object = key): number {
      const id = ids.get(key) ?? sent.get(key) ?? nextId++;
      ids.set(key, id);
      resources[id] = sent.has(key) ? null : data;
      return id;
    }
    const textureId = (texture?: Texture) => texture && idOf(texture);
    const materialId = (material: Material) =>
      idOf(material, {
        ...material,
        texture: textureId(material.texture),
        emissiveTexture: textureId(material.emissiveTexture),
      });
    const meshId = (mesh: Mesh) =>
      idOf(mesh, { ...mesh, groups: mesh.groups.map(({ start, count }) => ({ start, count })) });
    const parts = sceneParts.map(({ label, part, materials }, slot) => ({
      label,
      mesh: meshId(part.mesh),
      materials: materials.map(materialId),
      ...bindingsOf(sceneParts)[slot],
    }));
    sent = ids;
    shown = sceneParts;
    return { resources, parts };
  }

  return (scene, { pose, fov, grid: { width, height }, home, shadows, wants }) => {
    const { parts, poses, stride, lights, background } = scene;
    return {
      sceneMessage: parts === shown ? undefined : sceneMessageOf(parts),
      motion: Float32Array.from(poses),
      stride,
      lights,
      background,
      eye: { ...pose, fov, width, height, near: NEAR, far: FAR },
      home: surfaceOf(parts, home),
      shadows,
      passes: PASSES.filter((pass) => wants[pass]),
    };
  };
}
