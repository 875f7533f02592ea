// An instance of MuJoCo that Cortex never touches, which reads a model's own files.

import loadMujoco from "npm:@mujoco/mujoco@4.1.0";
import { dirname } from "node:path";
import { body, drive, jointState, run, world } from "../../mod.ts";

export const mujoco = await loadMujoco();

/** Copies a folder into MuJoCo's memory, at the same path. */
export function mount(folder) {
  mujoco.FS.mkdirTree(folder);
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    const path = `${folder}/${name}`;
    if (isDirectory) mount(path);
    else mujoco.FS.writeFile(path, Deno.readFileSync(path));
  }
}

/** The model at `path`, and its data. Its files are below `folder`, or are mounted already. */
export function openPlain(path, folder = dirname(path)) {
  if (folder) mount(folder);
  const model = mujoco.MjModel.from_xml_path(path), data = new mujoco.MjData(model);
  function nameOf(kind, id) {
    const type = mujoco.mjtObj[`mjOBJ_${kind}`].value, name = mujoco.mj_id2name(model, type, id);
    // For a thing with no name, that gives whatever text lies at address 0.
    return mujoco.mj_name2id(model, type, name) === id ? name : "";
  }
  return { model, data, nameOf, [Symbol.dispose]: () => [data, model].map((it) => it.delete()) };
}

/**
 * Drives a creature and the plain model alike for a second, with controls that change each frame.
 * Gives the greatest difference in a joint's position, and the furthest that any joint moved.
 */
export function compareRuns(creature, { model, data, nameOf }, others = [], senses = {}) {
  const { timestep } = model.opt, substeps = Math.max(1, Math.round(0.02 / timestep));
  const frames = Math.round(1 / (timestep * substeps));
  const names = Array.from(
    { length: model.nu },
    (_, id) => nameOf("ACTUATOR", id) || nameOf("JOINT", model.actuator_trnid[2 * id]),
  );
  const controlsAt = (frame) =>
    names.map((_, id) => {
      const [low, high] = model.actuator_ctrllimited[id]
        ? model.actuator_ctrlrange.slice(2 * id)
        : [-1, 1];
      return (low + high) / 2 + 0.4 * (high - low) * Math.sin(0.2 * frame + 1.7 * id);
    });
  const robot = body(creature);
  const { senses: { joints } } = [
    ...run(world([robot, ...others], { fps: 1 / (timestep * substeps), substeps }), {
      frames: frames + 1,
      senses: { ...senses, joints: jointState(robot) },
      act: ({ index }) =>
        drive(robot, Object.fromEntries(controlsAt(index).map((value, id) => [names[id], value]))),
    }),
  ].at(-1);

  mujoco.mj_resetData(model, data);
  for (let frame = 0; frame < frames; frame++) {
    data.ctrl.set(controlsAt(frame));
    for (let step = 0; step < substeps; step++) mujoco.mj_step(model, data);
  }
  const scalars = [...model.jnt_type.keys()].filter((id) => model.jnt_type[id] >= 2);
  const ours = new Map(joints.map(({ name, position }) => [name, position]));
  const largest = (measure) =>
    Math.max(0, ...scalars.map((id) => Math.abs(measure(id, model.jnt_qposadr[id]))));
  return {
    error: largest((id, at) => ours.get(nameOf("JOINT", id) || `joint-${id}`) - data.qpos[at]),
    travel: largest((_, at) => data.qpos[at] - model.qpos0[at]),
  };
}
