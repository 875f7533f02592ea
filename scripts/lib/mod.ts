/**
 * Flags, help and errors for a script of your own, and the `--record`, `--view` and `--replay`
 * that all of Cortex's simulations share. `mod.ts` never loads this.
 *
 * @module
 */

export type { RecordOptions } from "./film.ts";
export {
  type Flag,
  type Flags,
  type FlagValue,
  type Usage,
  UsageError,
  type Values,
} from "./flags.ts";
export { script } from "./script.ts";
export type { Show, ShowOptions } from "./show.ts";
export { simulationScript, type SimulationValues } from "./simulation.ts";
