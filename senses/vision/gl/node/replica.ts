// @ts-types="npm:@types/three@0.187.0"
import type * as Three from "npm:three@0.187.0";
import type { Material, Mesh } from "../../../../model/scene/mesh.ts";
import type { ThreeScene } from "../../../../model/scene/three_scene.ts";
import type { Request, SceneMessage, SentMaterial } from "../request.ts";

/** A three.js scene that follows the world's parts. */
export interface Replica {
  readonly scene: Three.Scene;
  /** Takes note of who has come and gone. */
  setScene(sceneMessage: SceneMessage): void;
  /** Readies the scene for a shot, and returns its meshes. */
  pose(request: Request): readonly Three.Mesh[];
}

/** An empty replica, in which `dress` makes the object for each part. */
export function replica(
  THREE: typeof Three,
  { place, release }: ThreeScene,
  dress: (mesh: Mesh, materials: Material[], label: number) => Three.Mesh,
): Replica {
  const scene = new THREE.Scene();
  let resources: SceneMessage["resources"] = {};
  let parts: SceneMessage["parts"] = [];
  let made: Map<string, Three.Mesh> = new Map();
  let objects: Three.Mesh[] | undefined;

  function setScene(sceneMessage: SceneMessage): void {
    for (const id in sceneMessage.resources) sceneMessage.resources[id] ??= resources[id];
    ({ resources, parts } = sceneMessage);
    objects = undefined;
  }

  function materialOf(id: number): Material {
    const { texture, emissiveTexture, ...rest } = resources[id] as SentMaterial;
    const maps = { texture: resources[texture!], emissiveTexture: resources[emissiveTexture!] };
    return { ...rest, ...maps } as Material;
  }

  function rebuild(): Three.Mesh[] {
    const before = made;
    made = new Map(parts.map(({ label, mesh, materials }) => {
      const key = [label, mesh, materials].join();
      const object = before.get(key) ??
        dress(resources[mesh] as Mesh, materials.map(materialOf), label);
      if (!before.delete(key)) scene.add(object);
      return [key, object];
    }));
    // Only now, so that what a newcomer shares with a leaver is kept.
    for (const object of before.values()) release(object.removeFromParent());
    return [...made.values()];
  }

  function pose({ motion, stride, home }: Request): Three.Mesh[] {
    objects ??= rebuild();
    objects.forEach((object, slot) => {
      const { surface, materials, bones } = parts[slot];
      place(object, motion, stride, slot, bones);
      (object.material as Three.Material[]).forEach((material, group) => {
        const { doubleSided } = resources[materials[group]] as SentMaterial;
        const side = doubleSided && surface !== home ? THREE.DoubleSide : THREE.FrontSide;
        if (material.side !== side) Object.assign(material, { side, needsUpdate: true });
      });
    });
    return objects;
  }

  return { scene, setScene, pose };
}
