// What the child process is told for each shot. Meshes, materials and textures go only once.

import type { Light } from "../../../model/light.ts";
import type { Material, Mesh, Texture } from "../../../model/mesh.ts";
import type { Pose, Vec3 } from "../../../model/vector.ts";
import { momentOf } from "../../../physics/moment.ts";
import { MOTION, type Roster } from "../../../physics/stage.ts";
import type { State } from "../../../physics/state.ts";
import { FAR, NEAR, type Samples, type Shot } from "../backend.ts";

/** A material whose textures are ids. */
export type SentMaterial = Omit<Material, "texture" | "emissiveTexture"> & {
  readonly texture?: number;
  readonly emissiveTexture?: number;
};

/** Who is in the world. */
export interface Cast {
  /** By id, all that the parts use: `null` for what the cast before used too. */
  readonly resources: Record<number, object | null>;
  readonly parts: readonly { label: number; mesh: number; materials: number[] }[];
}

/** The reply is an RGBA picture for each of `passes`, with the bottom row first. */
export interface Request {
  /** Only when it has changed. */
  readonly cast?: Cast;
  /** A position and a rotation for each part, `stride` numbers apart. */
  readonly motion: Float32Array;
  readonly stride: number;
  readonly lights: readonly Light[];
  readonly background: Vec3;
  readonly eye: Pose & { fov: number; width: number; height: number; near: number; far: number };
  readonly home: number;
  readonly shadows: boolean;
  readonly passes: readonly (keyof Samples)[];
}

const PASSES = ["color", "depth", "label"] as const;

/** Writes the requests for one child process, which must be sent every one of them, in order. */
export function requester(): (state: State, shot: Shot) => Request {
  let shown: Roster | undefined;
  let sent = new Map<object, number>();
  let nextId = 0;

  function castOf(roster: Roster): Cast {
    const ids = new Map<object, number>(), resources: Cast["resources"] = {};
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
    const parts = roster.parts.map(({ label, part, materials }) => (
      { label, mesh: meshId(part.mesh), materials: materials.map(materialId) }
    ));
    sent = ids;
    shown = roster;
    return { resources, parts };
  }

  return (state, { pose, fov, grid: { width, height }, home, shadows, wants }) => {
    const { roster, motion } = momentOf(state).stage;
    return {
      cast: roster === shown ? undefined : castOf(roster),
      motion: Float32Array.from(motion),
      stride: MOTION,
      lights: state.lights,
      background: state.background,
      eye: { ...pose, fov, width, height, near: NEAR, far: FAR },
      home,
      shadows,
      passes: PASSES.filter((pass) => wants[pass]),
    };
  };
}
