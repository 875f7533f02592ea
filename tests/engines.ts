import { loadEngine } from "../mod.ts";

/** One build of each engine. */
export const ENGINES = ["default", await loadEngine("mujoco")];
