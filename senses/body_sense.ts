import type { Body } from "../model/scene/scene.ts";
import { nameOf } from "../physics/body.ts";
import { type SimulationState, simulationState } from "../physics/simulation_state.ts";
import type { IndexedBody } from "../physics/kinematics.ts";
import type { Sense, State } from "../physics/state.ts";

/** A sense of one body. It finds the body by name, so that it also reads forks of the world. */
export function bodySense<Entry>(
  sense: string,
  body: Body | string,
  read: (current: SimulationState, entry: IndexedBody) => Entry[],
): Sense<Entry[]> {
  const name = nameOf(`The first argument of ${sense}`, body);
  return (state: State): Entry[] => {
    const current = simulationState(state);
    const entry = current.sensed(name);
    return entry ? read(current, entry) : [];
  };
}
