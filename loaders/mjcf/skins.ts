// MuJoCo's skins: meshes that are only seen, and that bend with several bodies.

import type { PartSpec } from "../../model/creature/spec.ts";
import {
  add,
  type Pose,
  scale,
  toInner,
  toOuter,
  type Vec3,
  vectorAt,
  ZERO,
} from "../../model/math/vector.ts";
import type { Mesh } from "../../model/scene/mesh.ts";
import { joinMeshes } from "../meshes/join.ts";
import { fromZUp } from "../meshes/z_up.ts";
import type { CompiledModel } from "./compile.ts";
import { smoothNormals } from "./geoms.ts";
import { appearanceOf, textured } from "./looks.ts";
import { poseAt } from "./model_arrays.ts";
import type { FacesOf } from "./textures.ts";

/** How much one body carries a vertex, and where it would put it at rest. */
interface Influence {
  readonly body: number;
  readonly weight: number;
  readonly point: Vec3;
}

/** For each vertex of a skin, its influences from the strongest down. */
function influencesOf(model: CompiledModel, skin: number, poses: readonly Pose[]): Influence[][] {
  const all = Array.from({ length: model.skin_vertnum[skin] }, (): Influence[] => []);
  const firstBone = model.skin_boneadr[skin];
  for (let bone = firstBone; bone < firstBone + model.skin_bonenum[skin]; bone++) {
    const body = model.skin_bonebodyid[bone], first = model.skin_bonevertadr[bone];
    const bound = poseAt(model.skin_bonebindpos, model.skin_bonebindquat, bone);
    for (let i = first; i < first + model.skin_bonevertnum[bone]; i++) {
      const vertex = model.skin_bonevertid[i];
      const stored = fromZUp(vectorAt(model.skin_vert, model.skin_vertadr[skin] + vertex));
      const point = toOuter(poses[body], toInner(bound, stored));
      all[vertex].push({ body, weight: model.skin_bonevertweight[i], point });
    }
  }
  return all.map((each) => each.sort((a, b) => b.weight - a.weight));
}

/** A skin's shape at rest, in the frame at `pose`. */
function restShape(
  model: CompiledModel,
  skin: number,
  influences: Influence[][],
  pose: Pose,
): Omit<Mesh, "groups"> {
  const positions = Float32Array.from(
    influences.flatMap((each) =>
      toInner(pose, each.reduce((sum, { weight, point }) => add(sum, scale(point, weight)), ZERO))
    ),
  );
  const [face, uv] = [model.skin_faceadr[skin], model.skin_texcoordadr[skin]];
  const indices = Uint32Array.from(
    model.skin_face.subarray(3 * face, 3 * (face + model.skin_facenum[skin])),
  );
  const normals = smoothNormals(positions, indices);
  return {
    positions: positions.map((value, i) => value + model.skin_inflate[skin] * normals[i]),
    normals,
    indices,
    ...uv >= 0 &&
      {
        uvs: Float32Array.from(model.skin_texcoord.subarray(2 * uv, 2 * (uv + influences.length))),
      },
  };
}

/** The parts, which are in the order of the bodies, with each skin in the look of its first bone. */
export async function withSkins(
  parts: readonly PartSpec[],
  model: CompiledModel,
  poses: readonly Pose[],
  facesOf: FacesOf,
): Promise<PartSpec[]> {
  const result = [...parts];
  for (const skin of model.skin_matid.keys()) {
    const appearance = await appearanceOf(model, "skin", skin, facesOf);
    if (!appearance) continue;
    const body = model.skin_bonebodyid[model.skin_boneadr[skin]], own = result[body].mesh as Mesh;
    const influences = influencesOf(model, skin, poses);
    const shape = restShape(model, skin, influences, poses[body]);
    const { material: plain, faces: [image] } = appearance;
    const material = image && shape.uvs ? textured(plain, image, "repeat") : plain;
    const mesh = joinMeshes([own, {
      ...shape,
      groups: [{ start: 0, count: shape.indices.length / 3, material }],
    }]);

    // The part's own geoms go with it alone.
    const slots = 4 * mesh.positions.length / 3, first = slots - 4 * influences.length;
    const indices = new Uint16Array(slots).fill(body);
    const weights = new Float32Array(slots).map((_, i) => Number(i % 4 === 0));
    indices.set(own.skinning?.indices ?? []);
    weights.set(own.skinning?.weights ?? []);
    influences.forEach((all, vertex) => {
      const strongest = all.slice(0, 4),
        total = strongest.reduce((sum, { weight }) => sum + weight, 0);
      indices.set(strongest.map((each) => each.body), first + 4 * vertex);
      weights.set(strongest.map(({ weight }) => weight / total), first + 4 * vertex);
    });
    result[body] = {
      ...result[body],
      mesh: { ...mesh, skinning: { parts: model.names.body, indices, weights } },
    };
  }
  return result;
}
