import { body, creature, loadCreature, loadEngine, simulate, world } from "../../mod.ts";
import { tempFolder } from "../tools.ts";

export const engine = await loadEngine("mujoco");
export const SPACE = { gravity: [0, 0, 0] };

/** The state of a world on MuJoCo after so many frames. `watch` sees each on the way. */
export function after(frames, bodies, { act, watch, ...options } = {}) {
  using simulation = simulate(world(bodies, { engine, ...options }));
  for (let i = 0; i < frames; i++) {
    simulation.step(act?.(i));
    watch?.(simulation.state, i);
  }
  return simulation.state;
}

/** A body of one part with the triangles of a three.js geometry. */
export function meshBody(name, geometry, part, options) {
  const mesh = { positions: geometry.attributes.position.array, indices: geometry.index.array };
  return body(creature({ name, parts: [{ name, mesh, ...part }] }), options);
}

/** The creature for what an MJCF file's `mujoco` element holds. */
export async function mjcf(name, contents) {
  await using folder = await tempFolder();
  await Deno.writeTextFile(`${folder.path}/${name}.xml`, `<mujoco>${contents}</mujoco>`);
  return await loadCreature(`${folder.path}/${name}.xml`);
}
