// A compiled model for some bodies, with the data to step it in. It keeps nothing of theirs from
// one substep to the next, so all runs, and all like groups in a crowd, share it.

import type { Blueprint } from "./build/blueprint.ts";
import { compileGroup } from "./build/compile.ts";
import { ContactBuffer } from "./contacts/buffer.ts";
import type { Instance, MjcfInstance, OwnInstance } from "./instance.ts";
import { type MjData, type MjModel, type MjOption, mujoco } from "./library.ts";
import { type MjcfLayout, mjcfLayoutOf, partOfGeom } from "./mjcf/layout.ts";
import { type Views, viewsOf } from "./views.ts";

/** Bodies that are stepped together. */
export interface Group {
  readonly own: readonly OwnInstance[];
  readonly models: readonly MjcfInstance[];
}

/** Where one of our bodies starts in each of MuJoCo's lists. */
export interface Member {
  /** The body that is in this place for the present substep. */
  instance: OwnInstance;
  readonly body: number;
  readonly qpos: number;
  readonly dof: number;
  readonly mocap: number;
  readonly tendon: number;
}

/** What we know of a geom. */
export interface GeomInfo {
  /** Its body's place in the group, our own coming first, and its part. */
  readonly member: number;
  readonly part: number;
  /** Its place among its blueprint's geoms, if it is ours. */
  readonly shape: number;
  readonly isOurs: boolean;
  readonly isFixed: boolean;
  readonly restitution: number;
  readonly thickness: number;
  /** How far its surface moves as it turns by a radian. */
  readonly sweep: number;
}

/** A compiled model and its data. */
export interface Workspace {
  readonly model: MjModel;
  readonly data: MjData;
  readonly options: MjOption;
  views: Views;
  contacts: ContactBuffer;
  readonly members: readonly Member[];
  readonly models: readonly MjcfLayout[];
  /** Ours come first in each of these lists, and there are so many. */
  readonly own: { dofs: number; joints: number; equalities: number };
  /** The member of each of our tendons. */
  readonly tendonOwners: readonly Member[];
  readonly geoms: readonly GeomInfo[];
  /** Our geoms that can move, all that can fall on scenery, and those that stand for meshes. */
  readonly movingGeoms: readonly number[];
  readonly visitors: readonly number[];
  readonly meshGeoms: readonly number[];
  /** Our explicit pairs of geoms. */
  readonly pairs: readonly number[];
  /** Whether there are fixed shapes that could lie flush. */
  readonly hasSeams: boolean;
  /** A geom for questions of distance. */
  readonly probe: number;
  readonly isSparse: boolean;
  readonly isPyramidal: boolean;
  readonly integrator: number;
  /** About how much of MuJoCo's memory it takes, and how much of that is for contacts and rows. */
  readonly bytes: number;
  readonly arena: number;
}

/** The body at a place in a group. */
export function memberOf({ own, models }: Group, member: number): Instance {
  return member < own.length ? own[member] : models[member - own.length];
}

function membersOf(instances: readonly OwnInstance[]): Pick<Workspace, "members" | "own"> {
  const next = { body: 1, qpos: 0, dof: 0, mocap: 0, tendon: 0 };
  const own = { dofs: 0, joints: 0, equalities: 0 };
  const members = instances.map((instance) => {
    const member = { instance, ...next }, { blueprint } = instance;
    const still = blueprint.roots.filter(({ dof }) => dof < 0).length;
    next.body += blueprint.nodes.length;
    next.qpos += blueprint.nq;
    own.dofs = next.dof += blueprint.nv;
    next.mocap += still;
    next.tendon += blueprint.tendons.length;
    own.joints += blueprint.nodes.length - still;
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

/** Compiles a workspace for a group, with an arena of so many bytes. */
export function createWorkspace(group: Group, arena: number): Workspace {
  const model = compileGroup(group, arena), data = new mujoco.MjData(model), options = model.opt;
  const models = group.models.map((instance, i) => mjcfLayoutOf(model, instance, i));
  const geoms = geomInfos(model, group, models), { members, own } = membersOf(group.own);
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
    geoms,
    movingGeoms: where(({ isOurs, member, part }) =>
      isOurs && !blueprintAt(member).parts[part].isStill
    ),
    visitors: where(({ isFixed }, geom) => !isFixed && geom_contype[geom] | geom_conaffinity[geom]),
    meshGeoms,
    pairs: [...pair_geom1.keys()].filter((pair) => geoms[pair_geom1[pair]].isOurs),
    hasSeams: meshGeoms.length > 0 || where(({ isOurs, isFixed }) => isOurs && isFixed).length > 1,
    probe: mujoco.mj_name2id(model, mujoco.mjtObj.mjOBJ_GEOM.value, "probe"),
    isSparse: mujoco.mj_isSparse(model) !== 0,
    isPyramidal: mujoco.mj_isPyramidal(model) !== 0,
    integrator: options.integrator,
    bytes: Number(model.nbuffer) + Number(data.nbuffer) + arena,
    arena,
    views: viewsOf(model, data),
    contacts: new ContactBuffer(data.arena),
  };
}

/** Whether MuJoCo's memory has grown since a workspace's views were taken. */
export function isStale({ views }: Workspace): boolean {
  return views.xpos.length === 0;
}

/** Takes a workspace's views anew if they are stale. */
export function refresh(workspace: Workspace): void {
  if (!isStale(workspace)) return;
  workspace.views = viewsOf(workspace.model, workspace.data);
  workspace.contacts = new ContactBuffer(workspace.data.arena);
}

/** Gives a workspace's memory back. */
export function freeWorkspace({ data, model }: Workspace): void {
  data.delete();
  model.delete();
}
