// What each geom looks like, as MuJoCo's own renderer shows it.

import { THREE } from "../../deps.ts";
import { type Pose, scale, type Vec3, vectorAt } from "../../model/math/vector.ts";
import { toLinear } from "../../model/media/color.ts";
import type { Image } from "../../model/media/media.ts";
import { memo } from "../../model/memo.ts";
import { type Material, type Mesh, PLAIN_MATERIAL, type Wrap } from "../../model/scene/mesh.ts";
import { placedMesh } from "../meshes/join.ts";
import { meshPlacement } from "../meshes/z_up.ts";
import type { Piece } from "../scene.ts";
import type { CompiledModel } from "./compile.ts";
import { cubeFace } from "./cube_map.ts";
import { type Surface, surfaceOf } from "./geoms.ts";
import { GEOM } from "./model_arrays.ts";
import type { Faces, FacesOf } from "./textures.ts";

/** A geom's own colour holds over its material's unless it is this, the default. */
const DEFAULT_RGBA = [0.5, 0.5, 0.5, 1];
/** MuJoCo shows the groups up to this one. Authors put collision shapes in the others. */
const LAST_SHOWN_GROUP = 2;
/** A material has a texture for each of ten roles. These two, RGB and RGBA, are its colour. */
const ROLES = 10, COLOR_ROLES = [1, 8];

function materialOf(model: CompiledModel, id: number, own: CompiledModel["geom_rgba"]): Material {
  const isOwn = id < 0 || own.some((value, i) => value !== DEFAULT_RGBA[i]);
  const [r, g, b, opacity] = (isOwn ? own : model.mat_rgba.subarray(4 * id, 4 * id + 4))
    .map((value) => Math.min(Math.max(value, 0), 1));
  const color: Vec3 = [toLinear(r), toLinear(g), toLinear(b)];
  return {
    ...PLAIN_MATERIAL,
    color,
    opacity,
    alphaMode: opacity < 1 ? "blend" : "opaque",
    ...id >= 0 && { emissive: scale(color, toLinear(Math.max(model.mat_emission[id], 0))) },
  };
}

const isOneColor = memo(({ data }: Image) => data.every((value, i) => value === data[i & 3]));

/** The material with this image. One of a single colour becomes a plain colour, which is quicker to draw. */
export function textured(material: Material, image: Image, wrap: Wrap): Material {
  const { data } = image;
  if (isOneColor(image)) {
    const [r, g, b] = material.color.map((value, i) => value * toLinear(data[i] / 255));
    return { ...material, color: [r, g, b] };
  }
  const texture = { image, wrap: [wrap, wrap] as const, nearest: false };
  return {
    ...material,
    texture,
    ...material.emissive.some(Boolean) && { emissiveTexture: texture },
  };
}

/** What MuJoCo's renderer stretches its unit shape by, to make this geom. */
function stretchOf(model: CompiledModel, geom: number): Vec3 {
  const [x, y, z] = vectorAt(model.geom_size, geom);
  switch (model.geom_type[geom]) {
    case GEOM.sphere:
      return [x, x, x];
    case GEOM.capsule:
    case GEOM.cylinder:
      return [x, x, y];
    default:
      return [x || 1, y || 1, z || 1];
  }
}

/** A flat texture on a surface without UVs is projected along the geom's Z. */
function projectedUvs(model: CompiledModel, geom: number, { positions }: Surface): Float32Array {
  const id = model.geom_matid[geom];
  const [x, y] = model.mat_texuniform[id] ? [1, 1] : stretchOf(model, geom);
  const perMetre = [model.mat_texrepeat[2 * id] / x / 2, -model.mat_texrepeat[2 * id + 1] / y / 2];
  return new Float32Array(2 * positions.length / 3)
    .map((_, i) => perMetre[i % 2] * positions[3 * (i >> 1) + i % 2] - 0.5);
}

function piecesOf(model: CompiledModel, geom: number, material: Material, faces: Faces): Piece[] {
  const surface = surfaceOf(model, geom);
  if (faces.length === 0) return [{ ...surface, uvs: undefined, uvSets: [], material }];
  if (faces.length === 1) {
    const uvs = surface.uvs ?? projectedUvs(model, geom, surface);
    return [{ ...surface, uvs, uvSets: [], material: textured(material, faces[0], "repeat") }];
  }
  const isStretched = model.geom_type[geom] !== GEOM.mesh &&
    !model.mat_texuniform[model.geom_matid[geom]];
  const extents: Vec3 = isStretched ? stretchOf(model, geom) : [1, 1, 1];
  return faces.map((image, face) => ({
    ...cubeFace(surface, face, extents),
    uvSets: [],
    material: textured(material, image, "clamp"),
  })).filter(({ indices }) => indices.length > 0);
}

/** The material and the texture of a geom or skin, unless it is hidden. */
export async function appearanceOf(
  model: CompiledModel,
  kind: "geom" | "skin",
  index: number,
  facesOf: FacesOf,
): Promise<{ material: Material; faces: Faces } | undefined> {
  const id = model[`${kind}_matid`][index];
  const material = materialOf(model, id, model[`${kind}_rgba`].subarray(4 * index, 4 * index + 4));
  if (model[`${kind}_group`][index] > LAST_SHOWN_GROUP || material.opacity === 0) return undefined;
  const texture = COLOR_ROLES.map((role) => model.mat_texid[ROLES * id + role]).find((each) =>
    each >= 0
  );
  return { material, faces: texture === undefined ? [] : await facesOf(model.tex_width[texture]) };
}

/** The look of a geom placed at `pose` in its part, unless it is hidden. */
export async function lookOf(
  model: CompiledModel,
  geom: number,
  pose: Pose,
  facesOf: FacesOf,
): Promise<Mesh | undefined> {
  const appearance = await appearanceOf(model, "geom", geom, facesOf);
  const pieces = appearance ? piecesOf(model, geom, appearance.material, appearance.faces) : [];
  if (pieces.length === 0) return undefined;
  return placedMesh({ matrix: new THREE.Matrix4(), pieces }, meshPlacement(pose));
}
