// Compiles a workspace, and notes where each body lies in it.

import { ContactBuffer } from "../contacts/buffer.ts";
import type { OwnInstance } from "../instance.ts";
import { type MjModel, mujoco } from "../library.ts";
import { mjcfLayoutOf, partOfGeom } from "../mjcf/layout.ts";
import { viewsOf } from "../views.ts";
import type { GeomInfo, Group, MjcfLayout, Workspace } from "../workspace.ts";
import type { Blueprint } from "./blueprint.ts";
import { compileGroup } from "./compile.ts";

function membersOf(instances: readonly OwnInstance[]): Pick<Workspace, "members" | "own"> {
  const next = { body: 1, qpos: 0, dof: 0, joint: 0, mocap: 0, tendon: 0 };
  const own = { dofs: 0, joints: 0, equalities: 0 };
  const members = instances.map((instance) => {
    const member = { instance, ...next }, { blueprint } = instance;
    const still = blueprint.roots.filter(({ dof }) => dof < 0).length;
    next.body += blueprint.nodes.length;
    next.qpos += blueprint.nq;
    own.dofs = next.dof += blueprint.nv;
    next.mocap += still;
    next.tendon += blueprint.tendons.length;
    own.joints = next.joint += blueprint.nodes.length - still;
    own.equalities += blueprint.equalities;
    return member;
  });
  return { members, own };
}

function ownGeoms({ geoms, creature, model }: Blueprint, member: number): GeomInfo[] {
  return geoms.map(({ part, shape: { type }, thickness, radius }, shape) => ({
    member,
    part,
    shape,
    isOurs: true,
    isFixed: model.links[model.parts[part].link].isFixed,
    restitution: creature.parts[part].restitution,
    thickness,
    sweep: type === "sphere" ? 0 : radius,
  }));
}

function geomInfos(model: MjModel, group: Group, layouts: readonly MjcfLayout[]): GeomInfo[] {
  const { geom_aabb, geom_bodyid } = model;
  const own = group.own.flatMap(({ blueprint }, member) => ownGeoms(blueprint, member));
  const start = geom_bodyid.findIndex((body: number) => body > 0);
  return Array.from({ length: model.ngeom }, (_, geom) => {
    if (own[geom - start]) return own[geom - start];
    const [index, part] = partOfGeom(model, layouts, geom), body = group.models[index]?.model;
    return {
      member: group.own.length + index,
      part,
      shape: -1,
      isOurs: false,
      isFixed: body?.links[body.parts[part].link].isFixed ?? true,
      restitution: 0,
      thickness: 2 * Math.min(...geom_aabb.subarray(6 * geom + 3, 6 * geom + 6)),
      sweep: 0,
    };
  });
}

/** A load of more than so many times a link's mass is heavy. */
const HEAVY = 30;

function hasHeavyLoads({ body_mass, body_subtreemass, body_geomnum }: MjModel): boolean {
  let lightest = Infinity, heaviest = 0;
  for (let body = 1; body < body_mass.length; body++) {
    if (body_mass[body] > 0 && body_geomnum[body] > 0) {
      lightest = Math.min(lightest, body_mass[body]);
    }
    heaviest = Math.max(heaviest, body_subtreemass[body]);
  }
  return heaviest > HEAVY * lightest;
}

/** Compiles a workspace for a group, with an arena of so many bytes. */
export function createWorkspace(group: Group, arena: number): Workspace {
  const model = compileGroup(group, arena), data = new mujoco.MjData(model), options = model.opt;
  const models = group.models.map((instance, i) => mjcfLayoutOf(model, instance, i));
  const geoms = geomInfos(model, group, models), { members, own } = membersOf(group.own);
  const { integrator } = options;
  // Its stages cannot be called one by one. `advance` takes the models' step without our bodies.
  if (group.own.length > 0 && integrator === mujoco.mjtIntegrator.mjINT_DISCRETE.value) {
    options.integrator = 0;
  }
  const where = (test: (info: GeomInfo, geom: number) => unknown): number[] =>
    [...geoms.keys()].filter((geom) => test(geoms[geom], geom));
  const { geom_contype, geom_conaffinity, pair_geom1 } = model;
  const blueprintAt = (member: number): Blueprint => group.own[member].blueprint;
  const meshGeoms = where(({ isOurs, member, shape }) =>
    isOurs && blueprintAt(member).geoms[shape].mesh
  );
  return {
    model,
    data,
    options,
    members,
    models,
    own,
    tendonOwners: members.flatMap((member) => member.instance.blueprint.tendons.map(() => member)),
    tendonAngles: new Float64Array(4 * model.ntendon),
    geoms,
    movingGeoms: where(({ isOurs, member, part }) =>
      isOurs && !blueprintAt(member).parts[part].isStill
    ),
    visitors: where(({ isFixed }, geom) => !isFixed && geom_contype[geom] | geom_conaffinity[geom]),
    meshGeoms,
    pairs: [...pair_geom1.keys()].filter((pair) => geoms[pair_geom1[pair]].isOurs),
    hasSeams: meshGeoms.length > 0 || where(({ isOurs, isFixed }) => isOurs && isFixed).length > 1,
    hasHeavyLoads: hasHeavyLoads(model),
    firstMemory: Float64Array.from([0, ...data.history, ...data.plastic, ...data.plugin_state]),
    probe: mujoco.mj_name2id(model, mujoco.mjtObj.mjOBJ_GEOM.value, "probe"),
    isSparse: mujoco.mj_isSparse(model) !== 0,
    isPyramidal: mujoco.mj_isPyramidal(model) !== 0,
    isInMedium: options.density > 0 || options.viscosity > 0,
    integrator,
    bytes: Number(model.nbuffer) + Number(data.nbuffer) + arena,
    arena,
    views: viewsOf(model, data),
    contacts: new ContactBuffer(data.arena),
  };
}
