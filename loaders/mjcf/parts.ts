// A part for each body of a compiled model, and for each piece of its scenery.

import type { PartSpec } from "../../model/creature/spec.ts";
import { compose, ORIGIN, type Pose, vectorAt } from "../../model/math/vector.ts";
import { EMPTY_MESH, type Mesh } from "../../model/scene/mesh.ts";
import { joinMeshes } from "../meshes/join.ts";
import { inertiaFromZUp } from "../meshes/z_up.ts";
import { triangleBudget } from "../scene.ts";
import type { CompiledModel } from "./compile.ts";
import { collides, shapeOf } from "./geoms.ts";
import { lookOf } from "./looks.ts";
import { GEOM, poseAt } from "./model_arrays.ts";
import { withSkins } from "./skins.ts";
import type { FacesOf } from "./textures.ts";

/** A mass of 0 would fix a part in space. MuJoCo itself goes by the model's own masses. */
const MIN_MASS = 1e-12;

/** Whether a body hangs from the world by no joint. */
export function isAnchored(model: CompiledModel, body: number): boolean {
  return model.body_parentid[body] === 0 && model.body_jntnum[body] === 0;
}

function massOf(model: CompiledModel, body: number): Partial<PartSpec> {
  if (isAnchored(model, body)) return { mass: 0 };
  const { position, rotation } = poseAt(model.body_ipos, model.body_iquat, body);
  const moments = vectorAt(model.body_inertia, body), least = 1e-6 * Math.max(...moments, MIN_MASS);
  const [x, y, z] = moments.map((moment) => Math.max(moment, least));
  return {
    mass: Math.max(model.body_mass[body], MIN_MASS),
    centreOfMass: position,
    inertia: inertiaFromZUp([x, y, z, 0, 0, 0], rotation),
  };
}

/** The model's parts, and the names of those that are solid planes, which a spec cannot say. */
export async function partsOf(
  model: CompiledModel,
  poses: readonly Pose[],
  facesOf: FacesOf,
): Promise<{ parts: PartSpec[]; planes: Set<string> }> {
  const spend = triangleBudget();
  const localPose = (geom: number): Pose => poseAt(model.geom_pos, model.geom_quat, geom);
  const isPlane = (geom: number): boolean => model.geom_type[geom] === GEOM.plane;

  async function solidOf(
    geoms: readonly number[],
    poseOf: (geom: number) => Pose,
  ): Promise<Partial<PartSpec>> {
    const looks: Mesh[] = [];
    for (const geom of geoms) {
      const look = await lookOf(model, geom, poseOf(geom), facesOf);
      if (!look) continue;
      spend(look.indices.length / 3);
      looks.push(look);
    }
    const solid = geoms.filter((geom) => collides(model, geom));
    return {
      mesh: looks.length > 0 ? joinMeshes(looks) : EMPTY_MESH,
      shapes: solid.filter((geom) => !isPlane(geom)).map((geom) =>
        shapeOf(model, geom, poseOf(geom))
      ),
      friction: model.geom_friction[3 * solid[0]],
    };
  }

  const geomsOf = Map.groupBy(
    model.names.geom.keys(),
    (geom) => model.geom_bodyid[geom] === 0 || isPlane(geom) ? "scenery" : model.geom_bodyid[geom],
  );
  const parts: PartSpec[] = [], planes = new Set<string>();
  for (const [body, name] of model.names.body.entries()) {
    const solid = await solidOf(geomsOf.get(body) ?? [], localPose);
    parts.push({ name, ...poses[body], ...solid, ...massOf(model, body) });
  }
  const bodyNames = new Set(model.names.body);
  for (const geom of geomsOf.get("scenery") ?? []) {
    const own = model.names.geom[geom], name = bodyNames.has(own) ? `${own}-geom` : own;
    const pose = compose(poses[model.geom_bodyid[geom]], localPose(geom));
    parts.push({ name, ...pose, ...await solidOf([geom], () => ORIGIN), mass: 0 });
    if (isPlane(geom) && collides(model, geom)) planes.add(name);
  }
  return { parts: await withSkins(parts, model, poses, facesOf), planes };
}
