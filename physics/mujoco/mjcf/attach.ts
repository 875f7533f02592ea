// Puts MJCF models into the model of our own bodies.

import { dot, rotate } from "../../../model/math/vector.ts";
import { poseFromZUp } from "../axes.ts";
import { MOVED_BODY } from "../build/body_xml.ts";
import { element, IMMOVABLE, poseAttributes } from "../build/xml.ts";
import type { MjcfInstance } from "../instance.ts";
import { type MjModel, type MjSpec, mujoco, parseSpec, withFiles } from "../library.ts";
import type { Group } from "../workspace.ts";
import { pin } from "./pin.ts";
import { compiledFrame } from "./source.ts";

/** What the names of a group's `index`th model start with. */
export function prefixOf(index: number): string {
  return `model${index}/`;
}

/** The frame that a model is attached to. That of a moved model is in a body of its own. */
export function frameXml(instance: MjcfInstance, index: number): string {
  const name = `frame${index}`;
  if (instance.state.isMoved) {
    return element("body", { name: prefixOf(index) }, MOVED_BODY + element("frame", { name }));
  }
  return element("frame", { name, ...poseAttributes(compiledFrame(instance)) });
}

const { mjDSBL_CONTACT, mjDSBL_GRAVITY, mjDSBL_SENSOR } = mujoco.mjtDisableBit;

/** Collision bits from this one up tell the models apart. Models themselves use the lowest few. */
const FIRST_OWN_BIT = 16;

/**
 * Makes each model's geoms that collide at all collide with those of every other model. Two bits
 * stand for each binary digit of a model's number, and match where two numbers differ.
 */
function letModelsCollide(model: MjModel, isContactless: readonly boolean[]): void {
  const { geom_contype, geom_conaffinity, body_contype, body_conaffinity, geom_bodyid } = model;
  for (let geom = 0; geom < geom_bodyid.length; geom++) {
    const index = modelOfGeom(model, geom), body = geom_bodyid[geom];
    if (index < 0 || (geom_contype[geom] | geom_conaffinity[geom]) === 0) continue;
    if (isContactless[index]) geom_contype[geom] = geom_conaffinity[geom] = 0;
    for (let digit = 0; digit < 7; digit++) {
      const bit = FIRST_OWN_BIT + 2 * digit, value = index >> digit & 1;
      body_contype[body] |= geom_contype[geom] |= 1 << bit + value;
      body_conaffinity[body] |= geom_conaffinity[geom] |= 1 << bit + 1 - value;
    }
  }
}

/** Of several models' floors in one plane, only the first collides. Two would be twice as stiff. */
function dropRepeatedPlanes(model: MjModel): void {
  const { geom_type, geom_bodyid, geom_pos, geom_quat, geom_contype, geom_conaffinity } = model;
  const owners = new Map<string, number>();
  for (let geom = 0; geom_bodyid[geom] === 0; geom++) {
    if (geom_type[geom] !== mujoco.mjtGeom.mjGEOM_PLANE.value) continue;
    if ((geom_contype[geom] | geom_conaffinity[geom]) === 0) continue;
    const { position, rotation } = poseFromZUp(geom_pos, geom_quat, geom);
    const normal = rotate(rotation, [0, 1, 0]), owner = modelOfGeom(model, geom);
    const plane = [...normal, dot(normal, position)].map((x) => Math.round(1e9 * x)).join();
    if (!owners.has(plane)) owners.set(plane, owner);
    if (owners.get(plane) !== owner) geom_contype[geom] = geom_conaffinity[geom] = 0;
  }
}

/** Which of a group's models a geom belongs to, or −1. */
export function modelOfGeom(model: MjModel, geom: number): number {
  const name = mujoco.mj_id2name(model, mujoco.mjtObj.mjOBJ_GEOM.value, geom);
  return Number(/^model(\d+)\//.exec(name)?.[1] ?? -1);
}

/** Names every geom, since only a name tells which model one of the world body's came from. */
function nameGeoms(spec: MjSpec): void {
  let geom = mujoco.mjs_firstElement(spec, mujoco.mjtObj.mjOBJ_GEOM);
  for (let i = 0; geom; i++) {
    if (mujoco.mjs_getName(geom) === "") mujoco.mjs_setName(geom, `unnamed geom ${i}`);
    const next = mujoco.mjs_nextElement(spec, geom);
    geom.delete();
    geom = next;
  }
}

/** Applies each model's `settotalmass`, which an attachment leaves out. It is positive where set. */
function scaleMasses(model: MjModel, totals: readonly number[]): void {
  if (totals.every((total) => total <= 0)) return;
  const data = new mujoco.MjData(model), { body_mass, body_inertia } = model;
  const nameOf = (body: number): string =>
    mujoco.mj_id2name(model, mujoco.mjtObj.mjOBJ_BODY.value, body);
  totals.forEach((total, index) => {
    const prefix = prefixOf(index);
    const bodies = [...body_mass.keys()].filter((body) =>
      total > 0 && nameOf(body).startsWith(prefix) && nameOf(body) !== prefix
    );
    const factor = total / bodies.reduce((sum, body) => sum + body_mass[body], 0);
    for (const body of bodies) {
      body_mass[body] *= factor;
      for (let i = 3 * body; i < 3 * body + 3; i++) body_inertia[i] *= factor;
    }
  });
  mujoco.mj_setConst(model, data);
  data.delete();
}

function attach(parent: MjSpec, child: MjSpec, index: number): void {
  const frame = mujoco.mjs_findFrame(parent, `frame${index}`)!;
  const attached = mujoco.mjs_attach(frame.element, child.element, prefixOf(index), "");
  frame.delete();
  if (!attached) throw new Error(mujoco.mjs_getError(parent));
  attached.delete();
}

/** Compiles `xml` with a group's models attached. The first model's options hold. */
export function attachModels(xml: string, { own, models }: Group): MjModel {
  const sources = models.map(({ body }) => body.creature.mjcf!), specs: MjSpec[] = [];
  const parse = (text: string): MjSpec => specs[specs.push(parseSpec(text)) - 1];
  try {
    return withFiles(Object.assign({}, ...sources.map(({ files }) => files)), () => {
      const parent = parse(xml), children = sources.map((source) => parse(source.xml));
      const isContactless = children.map(({ option }) =>
        (option.disableflags & mjDSBL_CONTACT.value) !== 0
      );
      const totalMasses = children.map(({ compiler }) => compiler.settotalmass);
      parent.option = children[0].option;
      children.forEach((child, i) => {
        if (models[i].body.fixed) pin(child, models[i].body.creature);
        nameGeoms(child);
        attach(parent, child, i);
      });
      const model = mujoco.mj_compile(parent), { opt } = model;
      scaleMasses(model, totalMasses);
      // The solver's tolerance is relative to the inertia, in which a moved link's must not count.
      if ([...own, ...models].some(({ state }) => state.isMoved)) opt.tolerance /= IMMOVABLE;
      // The world has the say on gravity, and our senses take the place of sensors.
      opt.disableflags = opt.disableflags & ~mjDSBL_GRAVITY.value | mjDSBL_SENSOR.value;
      // Which bodies sleep is state that a fork would have to carry.
      opt.enableflags &= ~mujoco.mjtEnableBit.mjENBL_SLEEP.value;
      if (own.length + models.length > 1) {
        opt.disableflags &= ~mjDSBL_CONTACT.value;
        dropRepeatedPlanes(model);
        letModelsCollide(model, isContactless);
      }
      return model;
    });
  } finally {
    for (const spec of specs) spec.delete();
  }
}
