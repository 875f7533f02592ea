// A compiled model for some bodies, with the data to step it in. It keeps nothing of theirs from
// one substep to the next, so all runs, and all like groups in a crowd, share it.

import { ContactBuffer } from "./contacts/buffer.ts";
import type { Instance, MjcfInstance, OwnInstance } from "./instance.ts";
import type { MjData, MjModel, MjOption } from "./library.ts";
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
  readonly joint: number;
  readonly mocap: number;
  readonly tendon: number;
}

/** One of a model's own joints. Addresses count from the model's first. */
export interface MjcfJoint {
  readonly type: number;
  readonly qpos: number;
  readonly dof: number;
  /** The part that it moves, and its place among the creature's joints, or −1. */
  readonly part: number;
  readonly index: number;
}

/** A model within a compiled one. */
export interface MjcfLayout {
  /** Where its coordinates start, and how many there are. */
  readonly qpos: number;
  readonly dof: number;
  readonly nq: number;
  readonly nv: number;
  readonly joints: readonly MjcfJoint[];
  /** The body of each part, or −1 for one that belongs to the model's world body. */
  readonly bodies: readonly number[];
  /** The body that `move` drives it by, or −1. */
  readonly carrier: number;
  readonly partNames: readonly string[];
  /** The control of each motor. */
  readonly controls: readonly number[];
  /** Where its activations are. */
  readonly activations: readonly number[];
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
  /** What `measureTendons` found in the present substep. */
  readonly tendonAngles: Float64Array;
  readonly geoms: readonly GeomInfo[];
  /** Our geoms that can move, all that can fall on scenery, and those that stand for meshes. */
  readonly movingGeoms: readonly number[];
  readonly visitors: readonly number[];
  readonly meshGeoms: readonly number[];
  /** Our explicit pairs of geoms. */
  readonly pairs: readonly number[];
  /** Whether there are fixed shapes that could lie flush. */
  readonly hasSeams: boolean;
  /** Whether some body is far heavier than some link that it could rest on. */
  readonly hasHeavyLoads: boolean;
  /** The time, delayed signals, plastic strains and plugins' state that MJCF models start with. */
  readonly firstMemory: Float64Array;
  /** A geom for questions of distance. */
  readonly probe: number;
  readonly isSparse: boolean;
  readonly isPyramidal: boolean;
  /** Whether an MJCF model fills the world with a fluid. */
  readonly isInMedium: boolean;
  readonly integrator: number;
  /** About how much of MuJoCo's memory it takes, and how much of that is for contacts and rows. */
  readonly bytes: number;
  readonly arena: number;
}

/** The body at a place in a group. */
export function memberOf({ own, models }: Group, member: number): Instance {
  return member < own.length ? own[member] : models[member - own.length];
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
